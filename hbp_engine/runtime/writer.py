"""What a runner has yet to save, and getting it onto the disk. Every method blocks."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import CorruptStoreError, StoreError
from ..findings import Alert, Finding
from ..monitor import Snapshot
from ..observations import Observation
from ..profile import Profile
from ..reports.diary import Diary
from ..store import Store
from ..store.codec import decode, encode
from ..units import DAY
from .freshness import Freshness

_FRESHNESS = "freshness"
_BEFORE_LEAP = "before_leap"
_LEAP_REMEMBERED = 14 * DAY
"""How long the state from before a jump of the clock is kept. A judgement."""


class Leap(NamedTuple):
    """A jump of the clock, and the monitor's state before it."""

    left: float
    landed: float
    snapshot: Snapshot


class StateWriter:
    """Buffers state and writes it to SQLite, retrying failed writes."""

    def __init__(self, store: Store, profile: Profile, keep_days: int | None) -> None:
        self.snapshot: Snapshot = {}
        """The monitor's state at the last save, whether or not that reached the disk."""
        self.diary, self.freshness = Diary(profile), Freshness()
        self.error: StoreError | None = None
        self.set_aside: Path | None = None
        """Where the store went, if it was found damaged while in use."""
        self.vanished = False
        """Whether the store was deleted while in use."""
        self.leap: Leap | None = None
        """The last jump ahead, in case it proves wrong."""
        self._store, self._profile, self._keep_days = store, profile, keep_days
        self._journal: list[Finding] = []
        self._states: Snapshot = {}
        self._tidied_at = 0.0

    def load(self) -> None:
        """Read the store."""
        self.snapshot = self._store.load()
        try:
            self.diary = Diary(self._profile, self._store.last_page())
            self.freshness = decode(Freshness, self.snapshot.get(_FRESHNESS, {}))
            if leap := self.snapshot.pop(_BEFORE_LEAP, None):
                self.leap = Leap(*leap)
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            raise CorruptStoreError(f"{self._store.path} is damaged: {error!r}") from error

    def note(
        self,
        observations: Iterable[Observation],
        found: Sequence[Finding],
        journal: Iterable[Finding],
        now: float,
    ) -> None:
        """Take in one step of the monitor."""
        self.freshness = self.freshness.noting(observations, now)
        self.diary.note(found, now)
        self._journal += journal

    def save(self, snapshot: Snapshot, now: float, alerts: Sequence[Alert], *, last: bool) -> None:
        """Write. A damaged store is set aside, and a new one begun from what is in memory.

        Damage is looked for daily, and before the `last` save, after which it would cost all that
        was learned. The `alerts` that are open go into a new store's journal again.
        """
        self.snapshot, store = snapshot, self._store
        # The first save is not yet due a check: the load has just made one.
        due = self._tidied_at and abs(now - self._tidied_at) >= DAY
        try:
            try:
                if last or store.suspect or due:
                    store.check()
                self._write(now)
            except CorruptStoreError:
                self.set_aside = store.set_aside()
                self._write(now)
                self._journal_again(alerts)
            if store.vanished:
                self.vanished, store.vanished = True, False
                self._journal_again(alerts)
        except StoreError as error:
            self.error = error
        else:
            self.error = None

    def mark_leap(self, leap: Leap) -> None:
        """Keep the state from before a jump of the clock."""
        self.leap = self._states[_BEFORE_LEAP] = leap

    def rewind(self, now: float) -> None:
        """Go back to the state before the jump, and forget what was dated after the present."""
        assert self.leap is not None
        self.snapshot, self.leap = self.leap.snapshot, None
        self._states[_BEFORE_LEAP] = None
        self._journal = [finding for finding in self._journal if finding.time <= now]
        self.freshness, self.diary = Freshness(), Diary(self._profile)
        try:
            self._store.forget_after(now, self._profile.local(now).date())
            if page := self._store.last_page():
                page.seen = min(page.seen, now)
                self.diary = Diary(self._profile, page)
        except StoreError as error:
            self.error = error

    def _write(self, now: float) -> None:
        states = self.snapshot | self._states | {_FRESHNESS: encode(self.freshness)}
        self._store.write(states, self._journal, self.diary.pages)
        self._journal, self._states = [], {}
        self.diary.saved()
        if abs(now - self._tidied_at) >= DAY:
            self._tidy(now)

    def _journal_again(self, alerts: Sequence[Alert]) -> None:
        known = {each.id for each in self._store.findings(Alert)}
        self._store.write({}, (each for each in alerts if each.id not in known))

    def _tidy(self, now: float) -> None:
        """While a jump of the clock may yet prove wrong, age is counted from before it."""
        self._tidied_at = now
        if self.leap and now - self.leap.landed > _LEAP_REMEMBERED:
            self.leap = self._states[_BEFORE_LEAP] = None
        if self._keep_days:
            oldest = (self.leap.left if self.leap else now) - self._keep_days * DAY
            self._store.forget_before(oldest, self._profile.local(oldest).date())
