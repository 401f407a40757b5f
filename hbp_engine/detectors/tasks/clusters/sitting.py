"""Adds up active and sedentary time, and notices a long spell of sitting."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import Away, DayEnded, DayFeature, Feature, Finding, Sleep
from hbp_engine.findings.discovery import ActiveTime, ProlongedSitting, TimeSpent
from hbp_engine.units import HOUR, MINUTE, NEVER

ACTIVE = Feature("active_time", "active time", "minutes", "down", group="steps", least_change=10)
SEDENTARY = Feature("sedentary_time", "sedentary time", "minutes", "up", 0.5, "sitting", 60)

ENOUGH_WEAR = 8 * HOUR
"""A day with less says more about the device than about the person."""
_SHOWN_EVERY = 10 * MINUTE
"""The time between reports of the day's totals."""
_UNSEEN = 2 * MINUTE
_BRIDGED = 10 * MINUTE
"""A spell of sitting outlasts a gap as long as this, such as a restart."""
_BREAK = MINUTE
"""The time on one's feet that ends a spell of sitting."""
_LIFELESS = 45 * MINUTE
"""A watch that has not stirred for so long is on its charger, or its wearer asleep."""


@dataclass(frozen=True)
class Options:
    """See docs/how/tasks.md."""

    minutes: float = 60
    night_from: float = 22
    night_until: float = 7

    def __post_init__(self) -> None:
        if not self.minutes >= 1:
            raise ValueError(f"minutes must be at least 1, not {self.minutes}")
        if not (0 <= self.night_from <= 24 and 0 <= self.night_until <= 24):
            raise ValueError("night_from and night_until must be hours from 0 to 24")


@dataclass(slots=True)
class _Day:
    worn: int = 0
    active: int = 0
    sedentary: int = 0


@dataclass(slots=True)
class _State:
    day: _Day = field(default_factory=_Day)
    minutes: tuple[int, int] | None = None
    shown_at: float = 0.0
    heard: float = 0.0
    stirred: float = 0.0
    sat: float | None = None
    up: float = 0.0
    """Seconds on their feet, less those of sitting since."""
    prolonged: bool | None = None
    asleep: bool = False


class SittingDetector(Detector[Options, _State]):
    """Adds up active and sedentary time, and notices prolonged sitting.

    Rest counts as sedentary unless the person is asleep, or it is night. Without a sleep sensor a
    nap counts, and a watch takes all rest for sedentary. It raises no alert, and follows no paper.
    """

    name = "sitting"
    watches = "active time and sitting"
    consumes = (TimeSpent, Sleep, Away, DayEnded)
    context = (Sleep, Away, DayEnded)
    produces = (ActiveTime, ProlongedSitting, DayFeature)

    def observe(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        match event:
            case TimeSpent():
                yield from self._count(event)
            case Sleep():
                state.asleep = event.value
                if state.asleep and state.prolonged:
                    state.sat = None
                    yield from self._judge(now, prolonged=False)
            case Away(value=True):
                state.sat, self.deadline = None, NEVER
                yield from self.advance(now)
            case DayEnded() if state.minutes is not None:
                day, state.day = state.day, _Day()
                if event.usable and day.worn >= ENOUGH_WEAR:
                    yield DayFeature(now, event.date, ACTIVE, round(day.active / MINUTE))
                    yield DayFeature(now, event.date, SEDENTARY, round(day.sedentary / MINUTE))
                yield from self._show(now)

    def advance(self, now: float) -> Iterator[Finding]:
        yield from self._judge(now, prolonged=None)
        if self.state.minutes is not None:
            yield from self._show(now)

    def _count(self, spent: TimeSpent) -> Iterator[Finding]:
        state, now = self.state, spent.time
        if now - state.heard > _BRIDGED:
            state.sat, state.stirred = None, now
        if spent.stirred:
            state.stirred = now
        state.heard, self.deadline = now, now + _UNSEEN
        state.day.active += spent.active
        state.up = min(max(state.up + spent.seconds - 2 * spent.sedentary, 0), _BREAK)
        if state.asleep or self._night(now):
            state.sat = None
            yield from self._judge(now, prolonged=False)
        elif now - state.stirred > _LIFELESS:
            state.sat = None
            yield from self._judge(now, prolonged=None)
        else:
            state.day.worn += spent.seconds
            state.day.sedentary += spent.sedentary
            if state.up >= _BREAK:
                state.sat = None
            elif state.sat is None and spent.sedentary:
                state.sat, state.up = now - spent.sedentary, 0
            long = state.sat is not None and now - state.sat >= self.options.minutes * MINUTE
            yield from self._judge(now, prolonged=long)
        if now - state.shown_at >= _SHOWN_EVERY:
            yield from self._show(now)

    def _night(self, now: float) -> bool:
        start, end = self.options.night_from, self.options.night_until
        return (self.profile.clock(now) / HOUR - start) % 24 < (end - start) % 24

    def _judge(self, now: float, *, prolonged: bool | None) -> Iterator[Finding]:
        if prolonged != self.state.prolonged:
            self.state.prolonged = prolonged
            yield ProlongedSitting(now, prolonged, self.state.sat if prolonged else None)

    def _show(self, now: float) -> Iterator[Finding]:
        state = self.state
        minutes = round(state.day.active / MINUTE), round(state.day.sedentary / MINUTE)
        if minutes != state.minutes:
            state.minutes, state.shown_at = minutes, now
            yield ActiveTime(now, *minutes)
