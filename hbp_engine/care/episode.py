"""The life of one alert: ask the person, tell the caregivers in turn, until one answers."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from ..findings import Alert, Level, Notify, Progress
from ..profile import Profile
from ..units import HOUR, MINUTE
from .options import CareOptions

_RETRY_TIME = MINUTE
"""The pause after nobody could be reached, as when the internet is down."""
_WARNING_ANSWER_TIME = 10 * MINUTE
"""How long the person has to answer a warning before the family is told. A judgement."""
_WARNING_TURN_TIME = 30 * MINUTE
_WARNING_ROUND_TIME = 4 * HOUR
"""A warning that everybody has let pass comes round again this much later."""


@dataclass(slots=True)
class AlertCase:
    """An open alert, and how far telling people of it has got."""

    alert: Alert
    causes: set[str]
    lasting: set[str] = field(default_factory=set)
    """The causes that no answer settles."""
    stage: Literal["new", "asked", "telling", "acknowledged"] = "new"
    due: float | None = None
    """When the next step is."""
    turn: int = 0
    """How many times a caregiver has been told."""
    failures: int = 0
    """How many of the latest of those could not be sent."""
    unconfirmed: str | None = None
    """Whom a message is on its way to."""
    told: list[str] = field(default_factory=list)
    reached: list[str] | None = None
    """Those of `told` to whom a message went out. None where that was not kept."""
    note: str = ""

    @property
    def urgent(self) -> bool:
        """It may disturb people at any hour."""
        return self.alert.level is Level.URGENT

    def progress(self) -> Progress:
        """Say how far it has got. A message that is on its way counts as sent."""
        reached = self.told if self.reached is None else [*self.reached, self.unconfirmed]
        told = tuple((to, to in reached) for to in self.told)
        return Progress(self.alert, self.stage, self.note, self.due, bool(self.lasting), told)

    def step(self, now: float, profile: Profile, options: CareOptions) -> Iterator[Notify]:
        """Take the step that is due."""
        self.due = None
        if self.alert.level is Level.NOTICE or self.stage == "acknowledged":
            return
        if not self.urgent and (morning := options.quiet_ends(profile, now)):
            self.due = morning
        elif self.stage == "new" and options.ask:
            self.stage = "asked"
            self.due = now + (options.answer_time if self.urgent else _WARNING_ANSWER_TIME)
            yield self._send(now, "ask", Notify.PERSON)
        elif caregivers := options.caregivers:
            if self.stage == "asked" and not self.note:
                self.note = f"{profile.name} was asked, and has not answered."
            self.stage = "telling"
            to = caregivers[self.turn % len(caregivers)]
            self.turn += 1
            last = self.turn % len(caregivers) == 0
            patience = _WARNING_ROUND_TIME if last else _WARNING_TURN_TIME
            self.due = now + (options.turn_time if self.urgent else patience)
            yield self._send(now, "tell", to)

    def hurry(self, now: float) -> None:
        """The alert has got worse: repeat this stage from its start, even if it was in hand."""
        if self.stage == "asked":
            self.stage = "new"
        elif self.stage == "acknowledged":
            self.stage = "telling"
        self.turn, self.due = 0, now

    def tell_now(self, now: float, note: str) -> None:
        """Stop waiting for the person."""
        self.stage, self.note, self.turn, self.due = "telling", note, 0, now

    def delivered(self, now: float, to: str, options: CareOptions, *, sent: bool) -> None:
        """Go straight on to the next contact if a message could not be sent."""
        if sent and self.reached is not None and to not in self.reached:
            self.reached.append(to)
        if to != self.unconfirmed:
            return
        self.unconfirmed = None
        if sent:
            self.failures = 0
        elif self.stage == "asked":
            self.tell_now(now, "The question to them could not be sent.")
        elif self.stage == "telling":
            self.failures += 1
            self.due = now
            if self.failures % max(len(options.caregivers), 1) == 0:
                self.due += _RETRY_TIME if self.urgent else _WARNING_TURN_TIME

    def resume(self, now: float) -> None:
        """After a restart, send again what may not have gone out, and see any new contacts."""
        if self.unconfirmed is not None and self.stage == "asked":
            self.stage, self.due = "new", now
        elif self.unconfirmed is not None and self.stage == "telling":
            self.turn, self.due = max(self.turn - 1, 0), now
        elif self.due is None:
            self.due = now
        self.unconfirmed = None

    def inform(
        self, now: float, news: Literal["acknowledged", "ended"], note: str
    ) -> Iterator[Notify]:
        """Tell everybody who has heard of the alert."""
        return (Notify(now, news, to, self.alert, note) for to in self.told)

    def _send(self, now: float, purpose: Literal["ask", "tell"], to: str) -> Notify:
        self.unconfirmed = to
        if to not in self.told:
            self.told.append(to)
        return Notify(now, purpose, to, self.alert, self.note)
