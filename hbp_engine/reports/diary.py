"""Where each day went, to the minute: the summary that the dashboard and the report are made of."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ..findings import UNKNOWN, DayEnded, DayFeature, Finding
from ..profile import Profile
from ..units import MINUTE

Span = tuple[float, float, str]

_RESTART = 2 * MINUTE
"""A shorter break in monitoring leaves no gap."""


@dataclass(slots=True)
class Page:
    """One local day. Its `tracks` list changes: a minute of the day, and the value from then on."""

    date: str
    start: float
    end: float
    seen: float
    """It is written up to this time."""
    tracks: dict[str, list[tuple[int, str]]] = field(default_factory=dict)
    features: dict[str, float] = field(default_factory=dict)
    """Those of a day that was seen well enough to be compared."""

    @classmethod
    def read(cls, saved: Mapping[str, Any]) -> "Page":
        """Rebuild a saved page. Decoding every change by its type hint would be slow."""
        tracks = {name: list(map(tuple, changes)) for name, changes in saved["tracks"].items()}
        return cls(**{**saved, "tracks": tracks})

    def change(self, track: str, moment: float, value: str) -> None:
        """Note a value from a moment on. Of the changes in one minute, the last is kept."""
        minute = max(int((moment - self.start) // MINUTE), 0)
        changes = self.tracks.setdefault(track, [])
        while changes and changes[-1][0] >= minute:
            changes.pop()
        if value != (changes[-1][1] if changes else UNKNOWN):
            changes.append((minute, value))

    def spans(self, track: str) -> Iterator[Span]:
        """Give each stretch in which a track's value was known."""
        changes = [(self.start + at * MINUTE, value) for at, value in self.tracks.get(track, ())]
        for (since, value), (until, _) in pairwise([*changes, (self.seen, UNKNOWN)]):
            if value != UNKNOWN and since < until:
                yield since, until, value


class Diary:
    """Writes the `charted` findings and the day features into pages, going on from `last`."""

    def __init__(self, profile: Profile, last: Page | None = None) -> None:
        self.pages = [last] if last else []
        """Those that may have changed since `saved` was called, oldest first."""
        self._profile = profile
        self._values: dict[str, str] = {}
        self._resuming = False
        self._usable = ""

    def resume(self, standing: Iterable[Finding]) -> None:
        """Take what still holds after a restart. Nothing was seen until the next `note`."""
        self._values = {each.kind: _value(each) for each in standing if each.charted}
        self._resuming = True

    def note(self, findings: Iterable[Finding], now: float) -> None:
        """Take findings in order of time, up to `now`."""
        for finding in findings:
            if finding.charted:
                since, value = getattr(finding, "since", finding.time), _value(finding)
                self._page_at(finding.time).change(finding.kind, since, value)
                self._values[finding.kind] = value
            elif isinstance(finding, DayEnded):
                self._page_at(finding.time)
                self._usable = finding.date if finding.usable else ""
            elif isinstance(finding, DayFeature) and finding.date == self._usable:
                for page in reversed(self.pages):
                    if page.date == finding.date:
                        page.features[finding.feature.key] = float(f"{finding.value:.5g}")
                        break
        self._page_at(now)

    def saved(self) -> None:
        """Let go of the pages that are finished."""
        del self.pages[:-1]

    def _page_at(self, now: float) -> Page:
        if self._resuming or not self.pages:
            self._begin(now)
        while now >= (page := self.pages[-1]).end:
            page.seen = page.end
            self._turn(page.end, page.end)
        page.seen = max(page.seen, now)
        return page

    def _begin(self, now: float) -> None:
        self._resuming = False
        page = self.pages[-1] if self.pages else None
        if page and now - page.seen < _RESTART:
            return
        if page is None or not page.start <= now < page.end:
            self._turn(self._profile.midnight(self._profile.local(now).date()), now)
            return
        for track, value in self._values.items():
            page.change(track, page.seen, UNKNOWN)
            page.change(track, now, value)

    def _turn(self, start: float, now: float) -> None:
        """Open the next page. After a change of time zone, a day may begin at any hour."""
        profile = self._profile
        date = profile.local(now).date().isoformat()
        if self.pages and self.pages[-1].date >= date and self.pages[-1].start <= now:
            self.pages[-1].end = profile.next_midnight(now)
            return
        self.pages.append(page := Page(date, start, profile.next_midnight(now), now))
        for track, value in self._values.items():
            page.change(track, now, value)


def _value(finding: Finding) -> str:
    value = getattr(finding, "value")  # noqa: B009 - the base class has none
    return str(value).lower() if isinstance(value, bool) else str(value)
