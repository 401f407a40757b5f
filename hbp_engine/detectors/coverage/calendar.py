"""Ends each local day, and says whether it can be compared and learned."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import (
    Alert,
    AlertEscalated,
    AlertEvent,
    Away,
    Coverage,
    DayEnded,
    Finding,
    Level,
    SignOfLife,
)
from hbp_engine.findings.outdoors import Position
from hbp_engine.observations import Role, Started
from hbp_engine.units import DAY, HOUR, NEVER

_MOST_UNSEEN = 2 * HOUR
"""With more of a day missing, it would look like a day of doing less."""
_TIME_TO_MEND = 3 * DAY
"""After this, a room with no working sensor is how the home is, and days count again.
A judgement: a weekend and a day."""


@dataclass(slots=True)
class _State:
    start: float = 0.0
    unseen: float = 0.0
    """Seconds of this day that were missed or spent in away mode, up to `counted`."""
    counted: float = 0.0
    impaired: bool = False
    """Some room has no working sensor."""
    dark: dict[str, float] = field(default_factory=dict)
    """Since when each has had none."""
    blind: bool = False
    """No room has one."""
    away: bool = False
    active: bool = False
    emergency: bool = False
    sensed: bool = False
    """There is more to go by than positions, so a day of nothing else is no day at home."""
    located: bool = False
    lost: bool = False
    """Nothing is watching."""


class CalendarDetector(Detector[NoOptions, _State]):
    """Ends each local day, and says whether it can be compared and learned.

    Marks as unusable the first, partial day, and days of outage, holiday or no sign of life. A
    shorter outage goes unmarked, and can make a day look quieter. It follows no paper.
    """

    name = "calendar"
    watches = "the daily routine"
    consumes = (Started, Coverage, Away, SignOfLife, Position, Alert, AlertEscalated)
    produces = (DayEnded,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, SignOfLife):
            state.active = True
            state.sensed = state.sensed or event.role is not Role.TRACKER
        elif isinstance(event, Position):
            state.active, state.located = state.active or not state.sensed, True
        elif isinstance(event, Started):
            return self._start(event)
        elif isinstance(event, Coverage):
            self._count(event.time)
            state.impaired = bool(event.dark_rooms)
            state.blind = state.impaired and not event.home
            if event.home:
                state.dark = {room: state.dark.get(room, event.time) for room in event.dark_rooms}
            state.sensed, state.lost = state.sensed or event.home, not event.value
        elif isinstance(event, Away):
            self._count(event.time)
            state.away = event.value
        elif isinstance(event, AlertEvent) and event.level is Level.URGENT:
            state.emergency = True
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        state = self.state
        end = self.profile.next_midnight(state.start)
        if end <= now:
            self._count(end)
            usable = state.active and state.unseen <= _MOST_UNSEEN
            date = self.profile.local(state.start).date().isoformat()
            learnable = usable and not state.emergency
            yield DayEnded(now, date, state.start, end, usable, learnable, tuple(state.dark))
            self._begin(now)
        self.deadline = self.profile.next_midnight(now)

    def _start(self, event: Started) -> Iterable[Finding]:
        state = self.state
        if event.since is None or not state.counted:
            self._begin(event.time)
        else:
            self._count(event.since)
            state.counted = min(event.time, self.profile.next_midnight(state.start))
            state.unseen += state.counted - event.since
        return self.advance(event.time)

    def _begin(self, now: float) -> None:
        state = self.state
        start = self.profile.midnight(self.profile.local(now).date())
        state.start, state.unseen, state.counted = start, now - start, now
        state.active = state.emergency = False

    def _count(self, now: float) -> None:
        state = self.state
        if state.blind or state.away or (state.lost and state.located and not state.sensed):
            state.unseen += max(now - state.counted, 0.0)
        elif state.impaired:
            accepted = max(state.dark.values(), default=NEVER) + _TIME_TO_MEND
            state.unseen += max(min(now, accepted) - state.counted, 0.0)
        state.counted = now
