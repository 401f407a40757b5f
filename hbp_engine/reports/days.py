"""Days as spans of rooms, activities and outings, and the usual day."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from math import ceil

from ..findings import UNKNOWN, Alert, Condition, DayMarked, DayScore, Level, Status
from ..profile import Profile
from ..store import Store
from ..units import DAY, MINUTE
from .diary import Page, Span

Tracks = dict[str, list[Span]]

_SLOT = 10 * MINUTE
_USUAL_REACH = timedelta(weeks=4)
"""How far back the days are taken that make up the usual day. A judgement."""
_FEWEST_USUAL = 3
"""Ordinary days that are needed to show a usual day. A judgement."""
_SAVE_LAG = 2 * MINUTE
"""Today's page is a little behind the present, and that is no gap."""


@dataclass(frozen=True, slots=True)
class AlertMark:
    """Where an alert falls in a day."""

    id: str
    kind: str
    level: Level
    time: float


@dataclass(slots=True)
class Day:
    """One local day. `gaps` are when nothing was watching, and no track has a span in them."""

    date: str
    start: float
    end: float
    tracks: Tracks = field(default_factory=dict)
    gaps: list[tuple[float, float]] = field(default_factory=list)
    features: dict[str, float] = field(default_factory=dict)
    score: float | None = None
    threshold: float | None = None
    reasons: tuple[str, ...] = ()
    unusual: str | None = None
    alerts: list[AlertMark] = field(default_factory=list)

    @property
    def compared(self) -> bool:
        """It has a score, and was not marked as unusual."""
        return self.score is not None and self.unusual is None

    @property
    def changed(self) -> bool:
        """It was compared, and its deviation from the routine was over the threshold."""
        return self.compared and (self.score or 0) > (self.threshold or 0)


def read_days(store: Store, profile: Profile, first: date, last: date, now: float) -> list[Day]:
    """Give every day of a period, whether or not anything is known of it."""
    pages = {page.date: page for page in store.pages(first, last)}
    dates = (first + timedelta(days=number) for number in range((last - first).days + 1))
    days = {str(each): _day(each, pages.get(str(each)), profile, now) for each in dates}
    start, end = profile.midnight(first), profile.midnight(last + timedelta(days=1))
    # A day is scored when it ends, and again if one of the days before it is marked.
    for score in store.findings(DayScore, start, end + 14 * DAY):
        if day := days.get(score.date):
            day.score, day.threshold, day.reasons = score.value, score.threshold, score.reasons
    for mark in store.findings(DayMarked):
        if day := days.get(mark.date):
            day.unusual = mark.value
    for alert in store.findings(Alert, start, end):
        day = days[str(profile.local(alert.time).date())]
        day.alerts.append(AlertMark(alert.id, alert.value, alert.level, alert.time))
    return list(days.values())


def usual_day(store: Store, profile: Profile, day: Day, now: float) -> tuple[Tracks, int]:
    """Give the commonest value at each time of day, and the number of days behind it.

    They are the ordinary days of the four weeks before, matched by the wall clock.
    """
    eve = date.fromisoformat(day.date) - timedelta(days=1)
    before = read_days(store, profile, eve - _USUAL_REACH + timedelta(days=1), eve, now)
    ordinary = [each for each in before if each.features and each.unusual is None]
    ordinary = [each for each in ordinary if not each.changed]
    if len(ordinary) < _FEWEST_USUAL:
        return {}, len(ordinary)
    votes: dict[str, dict[float, Counter[str]]] = defaultdict(lambda: defaultdict(Counter))
    for each in ordinary:
        clocks = [profile.clock(start) for start in _slots(each)]
        for track in {track for other in ordinary for track in other.tracks} - {Status.kind}:
            for clock, value in zip(clocks, _by_slot(each, track), strict=True):
                votes[track][clock][value] += 1

    clocks = [profile.clock(start) for start in _slots(day)]
    return {
        track: _joined(day, (_commonest(by_clock[clock]) for clock in clocks))
        for track, by_clock in votes.items()
    }, len(ordinary)


def coarse(day: Day, track: str) -> list[Span]:
    """Give a track for drawing small: passing through is left out, but a trip at night is not."""
    spans: list[Span] = []
    for since, until, value in day.tracks.get(track, ()):
        if spans and spans[-1][1] == since and (until - since <= MINUTE or spans[-1][2] == value):
            spans[-1] = (spans[-1][0], until, spans[-1][2])
        else:
            spans.append((since, until, value))
    return spans


def _day(on: date, page: Page | None, profile: Profile, now: float) -> Day:
    if page is None:
        start, end = profile.midnight(on), profile.midnight(on + timedelta(days=1))
        return Day(str(on), start, end, gaps=[(start, min(end, now))] if start < now else [])
    gaps, covered = [], page.start
    watched = [span for span in page.spans(Status.kind) if span[2] != Condition.NO_DATA]
    for since, until, _ in watched:
        if since > covered:
            gaps.append((covered, since))
        covered = until
    if min(page.end, now) - covered > _SAVE_LAG:
        gaps.append((covered, min(page.end, now)))
    tracks = {track: list(_outside(page.spans(track), gaps)) for track in page.tracks}
    return Day(page.date, page.start, page.end, tracks, gaps, page.features)


def _outside(spans: Iterable[Span], gaps: Sequence[tuple[float, float]]) -> Iterator[Span]:
    for since, until, value in spans:
        rest = since
        for start, end in gaps:
            if start < until and end > rest:
                if start > rest:
                    yield rest, start, value
                rest = end
        if rest < until:
            yield rest, until, value


def _slots(day: Day) -> list[float]:
    return [day.start + slot * _SLOT for slot in range(ceil((day.end - day.start) / _SLOT))]


def _by_slot(day: Day, track: str) -> list[str]:
    """Give the value that held longest in each slot."""
    slots: list[dict[str, float]] = [{} for _ in _slots(day)]
    for since, until, value in day.tracks.get(track, ()):
        for slot in range(int((since - day.start) // _SLOT), ceil((until - day.start) / _SLOT)):
            start = day.start + slot * _SLOT
            held = min(until, start + _SLOT) - max(since, start)
            slots[slot][value] = slots[slot].get(value, 0.0) + held
    return [
        max(held, key=held.__getitem__) if sum(held.values()) >= _SLOT / 2 else UNKNOWN
        for held in slots
    ]


def _commonest(votes: Counter[str]) -> str:
    return votes.most_common(1)[0][0] if votes else UNKNOWN


def _joined(day: Day, values: Iterable[str]) -> list[Span]:
    spans: list[Span] = []
    for start, value in zip(_slots(day), values, strict=True):
        if spans and spans[-1][1:] == (start, value):
            spans[-1] = (spans[-1][0], start + _SLOT, value)
        elif value != UNKNOWN:
            spans.append((start, start + _SLOT, value))
    return spans
