"""Day features from the night: getting up in it, bedtime and waking time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

import numpy as np
from numpy.typing import NDArray

from hbp_engine.care.night import SMALL_HOURS
from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    DayEnded,
    DayFeature,
    Feature,
    Finding,
    Room,
    SignOfLife,
    Sleep,
    Whereabouts,
)
from hbp_engine.observations import HOME_ROLES, Role
from hbp_engine.profile import PASSAGES
from hbp_engine.units import HOUR, MINUTE

BATHROOM_TRIPS = Feature(
    "night_trips", "trips to the bathroom at night", "a night", "up", least_change=1, counted=True
)
MOVES = Feature(
    "night_moves",
    "moves between rooms at night",
    "a night",
    "up",
    group="night",
    least_change=4,
    counted=True,
)
TIME_UP = Feature("night_up", "time up at night", "minutes", "up", group="night", least_change=20)
BEDTIME = Feature("bedtime", "bedtime", "clock", weight=0.6, least_change=60)
WAKING = Feature("waking", "getting up", "clock", weight=0.6, least_change=60)

_EVENING_HOUR = 18
_NOON_HOUR = 12
"""The night's rest is looked for between these local hours."""
_SLOT = 10 * MINUTE
"""Time up at night is counted in slots of this length."""
_SAME_TRIP = 10 * MINUTE
"""Signs in the bathroom that are closer than this belong to one trip."""
_UP_COST = 3
"""A slot spent up outweighs this many quiet ones: a drink doesn't end the night, breakfast does."""
_TRIP_COST = 0.5
"""A slot with only a trip to the bathroom: however many there are, the night goes on."""
_SHORTEST_REST = 3 * HOUR
"""A shorter rest gives no bedtime and no waking time."""

_Spans = list[tuple[float, float | None]]
_Values = Iterator[tuple[Feature, float]]


@dataclass(frozen=True)
class NightOptions:
    """The local hours in which being up counts as a restless night."""

    start_hour: int = round(SMALL_HOURS.start / HOUR)
    end_hour: int = round(SMALL_HOURS.end / HOUR)

    def __post_init__(self) -> None:
        evening = _EVENING_HOUR <= self.start_hour <= 23
        if not (
            0 < self.end_hour <= _NOON_HOUR and (evening or 0 <= self.start_hour < self.end_hour)
        ):
            raise ValueError("the night must lie between 18:00 and 12:00")


@dataclass(slots=True)
class _State:
    """What has happened since yesterday evening."""

    up: list[int] = field(default_factory=list)
    """Epoch slots with a sign of life away from the bed."""
    about: list[int] | None = None
    """Those of `up` with a sign outside the bathroom and the hall. None where it was not kept."""
    moves: list[int] = field(default_factory=list)
    """Epoch minutes with a change of room, so that two sensors that overlap count once."""
    trips: list[float] = field(default_factory=list)
    in_bathroom: float = 0.0
    out: _Spans = field(default_factory=list)
    asleep: _Spans = field(default_factory=list)
    evening_seen: bool = False


class NightDetector(Detector[NightOptions, _State]):
    """Gives the routine each night's bedtime, waking time and trips out of bed.

    They are features of the day on which the night ends. Without a bed sensor or a device that
    reports sleep, the night's rest is the stretch with the least movement outside the bedroom, so
    reading in bed counts as rest. It follows no paper.
    """

    name = "night"
    watches = "nights"
    consumes = (SignOfLife, Room, Sleep, Whereabouts, DayEnded)
    produces = (DayFeature,)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, SignOfLife):
            self._sign(event)
        elif isinstance(event, Room):
            minute = int(event.time // MINUTE)
            if event.value != UNKNOWN and (not state.moves or state.moves[-1] != minute):
                state.moves.append(minute)
        elif isinstance(event, Sleep):
            _switch(state.asleep, event.time, on=event.value)
        elif isinstance(event, Whereabouts):
            _switch(state.out, event.since, on=event.value == "out")
        elif isinstance(event, DayEnded):
            values = list(self._describe(event)) if event.usable else []
            self._forget(self._moment(event, _EVENING_HOUR))
            state.evening_seen = event.usable
            return [DayFeature(event.time, event.date, *each) for each in values]
        return ()

    def _sign(self, sign: SignOfLife) -> None:
        state, now = self.state, sign.time
        # A phone reports the steps of a trip some minutes after it.
        passing = sign.role not in HOME_ROLES and now - state.in_bathroom < 2 * _SAME_TRIP
        if sign.room:
            kind = self.profile.room_kind(sign.room)
            passing = kind in PASSAGES and sign.role is not Role.ENTRANCE
            if kind == "bedroom":
                return
            if kind == "bathroom":
                if now - state.in_bathroom > _SAME_TRIP:
                    state.trips.append(now)
                state.in_bathroom = now
        elif sign.role in HOME_ROLES and sign.role is not Role.ENTRANCE:
            return
        slot = int(now // _SLOT)
        if (not state.up or state.up[-1] != slot) and sign.role is not Role.BED:
            state.up.append(slot)
        if state.about is None:
            state.about = state.up[:-1]
        if not passing and sign.role is not Role.BED and state.about[-1:] != [slot]:
            state.about.append(slot)

    def _describe(self, day: DayEnded) -> _Values:
        state, first = self.state, self.options.start_hour
        start = self._moment(day, first, eve=first >= _EVENING_HOUR)
        end = self._moment(day, self.options.end_hour)
        if sum(b - a for a, b in _within(state.out, start, end)) > (end - start) / 2:
            return
        if state.up:
            yield TIME_UP, sum(start <= slot * _SLOT < end for slot in state.up) * _SLOT / MINUTE
        if state.moves:
            yield MOVES, sum(start <= minute * MINUTE < end for minute in state.moves)
        if state.trips:
            yield BATHROOM_TRIPS, sum(start <= trip < end for trip in state.trips)

        evening, noon = self._moment(day, _EVENING_HOUR, eve=True), self._moment(day, _NOON_HOUR)
        down, up = self._rest(evening, noon)
        if up - down < _SHORTEST_REST:
            return
        # A rest that runs to the edge of the search has no known beginning, or end.
        if down > evening and state.evening_seen:
            clock = self.profile.clock(down) / MINUTE
            yield BEDTIME, clock - 24 * 60 if down < day.start else clock
        if up < noon:
            yield WAKING, self.profile.clock(up) / MINUTE

    def _rest(self, evening: float, noon: float) -> tuple[float, float]:
        """Find the run of slots in which rest most outweighs being up."""
        state = self.state
        slots = np.arange(evening // _SLOT, noon // _SLOT)
        times = (slots + 0.5) * _SLOT
        up = _among(slots, state.up if state.about is None else state.about)
        for left, back in _within(state.out, evening, noon):
            up |= (times > left) & (times < back)
        asleep = _within(state.asleep, evening, noon)
        if sum(woke - slept for slept, woke in asleep) >= _SHORTEST_REST:
            # A sensor knows better than the quiet does; a wakeful spell only has to be outweighed.
            resting = np.any([(times > slept) & (times < woke) for slept, woke in asleep], axis=0)
            gains = np.where(resting, 1, -1)
        else:
            gains = np.where(up, -_UP_COST, np.where(_among(slots, state.up), -_TRIP_COST, 1))
        total = np.concatenate([[0], np.cumsum(gains)])
        last = int(np.argmax(total - np.minimum.accumulate(total)))
        first = int(np.argmin(total[: last + 1]))
        return evening + first * _SLOT, evening + last * _SLOT

    def _forget(self, before: float) -> None:
        state = self.state
        state.up = [slot for slot in state.up if slot * _SLOT >= before]
        state.about = state.about and [slot for slot in state.about if slot * _SLOT >= before]
        state.moves = [minute for minute in state.moves if minute * MINUTE >= before]
        state.trips = [trip for trip in state.trips if trip >= before]
        for spans in (state.out, state.asleep):
            spans[:] = [(start, end) for start, end in spans if end is None or end > before]

    def _moment(self, day: DayEnded, hour: int, *, eve: bool = False) -> float:
        on = date.fromisoformat(day.date) - timedelta(days=eve)
        return datetime.combine(on, time(hour), self.profile.zone).timestamp()


def _switch(spans: _Spans, now: float, *, on: bool) -> None:
    running = bool(spans) and spans[-1][1] is None
    if on and not running:
        spans.append((now, None))
    elif running and not on:
        spans[-1] = (spans[-1][0], now)


def _within(spans: _Spans, start: float, end: float) -> list[tuple[float, float]]:
    clipped = ((max(a, start), end if b is None else min(b, end)) for a, b in spans)
    return [(a, b) for a, b in clipped if a < b]


def _among(slots: NDArray[np.floating], some: list[int]) -> NDArray[np.bool_]:
    """`np.isin`, which is slow for so few."""
    return np.fromiter(map(set(some).__contains__, slots.tolist()), np.bool_)
