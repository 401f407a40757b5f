"""Day features from the home: activity, kitchen use, rooms and outings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    DayEnded,
    DayFeature,
    Feature,
    Finding,
    Room,
    SignOfLife,
    Whereabouts,
)
from hbp_engine.observations import HOME_ROLES
from hbp_engine.units import DAY, MINUTE

ACTIVE = Feature(
    "active", "moving about", "% of the daytime at home", "down", group="activity", least_change=10
)
KITCHEN_USE = Feature(
    "kitchen_use",
    "kitchen use",
    "% of the daytime at home",
    "down",
    group="kitchen",
    least_change=7,
)
KITCHEN_SHARE = Feature("kitchen_share", "kitchen use", "% of all movement", "down", 0.5, "kitchen")
"""Weighs less, because visitors in other rooms lower it too."""
OUTINGS = Feature(
    "outings", "outings", "a day", "down", 0.6, "outings", least_change=0.5, counted=True
)
TIME_OUT = Feature(
    "time_out", "time out of the home", "minutes", "down", 0.6, "outings", least_change=30
)

_ROOM_WEIGHT = 0.5
"""Rooms are many and visitors sway them, so only a stark change in one raises an alert."""
_ACTIVE_FOR = 20
"""Minutes after a sign of life that count as moving about."""
_KITCHEN_FOR = 30
"""Minutes that one sign vouches for. A carer's bustle then counts no more than pottering."""
_LONGEST_REST = 5 * 60
"""Minutes. A longer silence is an unnoticed outing or outage, or the silence detector's case."""
_LEAST_AT_HOME = 1 / 3
"""With less of the daytime spent at home, shares of it say little."""
_KITCHEN_MEMORY = 28 * DAY
"""A kitchen that is not used counts as 0 for this long, and is then taken to have no sensor."""

_Values = Iterator[tuple[Feature, float]]


@dataclass(frozen=True)
class HomeDayOptions:
    """The local hours that count as daytime."""

    start_hour: int = 7
    end_hour: int = 22

    def __post_init__(self) -> None:
        if not 0 <= self.start_hour < self.end_hour <= 23:
            raise ValueError("start_hour must come before end_hour, both from 0 to 23")


@dataclass(slots=True)
class _Stay:
    seconds: float = 0.0
    entries: int = 0


@dataclass(slots=True)
class _State:
    active: list[int] = field(default_factory=list)
    """Today's epoch minutes with a sign of life in the home."""
    kitchen: list[int] = field(default_factory=list)
    kitchen_used: float | None = None
    rooms: dict[str, _Stay] = field(default_factory=dict)
    room: str = UNKNOWN
    entered: float = 0.0
    outings: list[tuple[float, float]] = field(default_factory=list)
    left: float | None = None
    goes_out: bool = False
    """Something in this home can tell an outing."""


class HomeDayDetector(Detector[HomeDayOptions, _State]):
    """Gives the routine each day's activity, kitchen use, rooms and outings.

    It gives only the features that the home's sensors allow, and cannot tell who moved.

    Time in each room and entries to it are those of Fernandes (2019, 3.1.2.1). Activity and kitchen
    use are shares of the daytime at home, so that a day out is not a day of doing less.
    """

    name = "home_day"
    watches = "daily activity, kitchen use and outings"
    consumes = (SignOfLife, Room, Whereabouts, DayEnded)
    produces = (DayFeature,)

    def observe(self, event: Event) -> Iterable[Finding]:
        if isinstance(event, SignOfLife):
            if event.role in HOME_ROLES:
                self._sign(event)
        elif isinstance(event, Room):
            self._enter(event.time, event.value)
        elif isinstance(event, Whereabouts):
            self._come_or_go(event)
        elif isinstance(event, DayEnded):
            return self._end(event)
        return ()

    def _sign(self, sign: SignOfLife) -> None:
        state, minute = self.state, int(sign.time // MINUTE)
        if not state.active or state.active[-1] != minute:
            state.active.append(minute)
        if sign.room and self.profile.room_kind(sign.room) == "kitchen":
            state.kitchen_used = sign.time
            if not state.kitchen or state.kitchen[-1] != minute:
                state.kitchen.append(minute)

    def _enter(self, now: float, room: str) -> None:
        state = self.state
        if stay := state.rooms.get(state.room):
            stay.seconds += max(now - state.entered, 0.0)
        if room not in (state.room, UNKNOWN):
            if room not in state.rooms:
                state.rooms[room] = _Stay()
            state.rooms[room].entries += 1
        state.room, state.entered = room, now

    def _come_or_go(self, event: Whereabouts) -> None:
        state = self.state
        state.goes_out = True
        if event.value == "out":
            state.left = event.since if state.left is None else state.left
        elif state.left is not None:
            state.outings.append((state.left, event.since))
            state.left = None

    def _end(self, day: DayEnded) -> list[DayFeature]:
        state = self.state
        self._enter(day.end, state.room)
        if state.left is not None:
            state.outings.append((state.left, day.end))
        values = list(self._describe(day)) if day.usable else []
        state.active, state.kitchen, state.outings, state.entered = [], [], [], day.time
        state.rooms = {} if state.room == UNKNOWN else {state.room: _Stay()}
        return [DayFeature(day.time, day.date, feature, value) for feature, value in values]

    def _describe(self, day: DayEnded) -> _Values:
        state = self.state
        minutes = np.arange(day.start // MINUTE, day.end // MINUTE)
        out = np.zeros(len(minutes), dtype=bool)
        for left, back in state.outings:
            out |= (minutes > left // MINUTE) & (minutes < back // MINUTE)
        if state.goes_out:
            yield OUTINGS, len(state.outings)
            yield TIME_OUT, int(out.sum())

        start, end = (
            self._minute(day, hour) for hour in (self.options.start_hour, self.options.end_hour)
        )
        watched = (minutes >= start) & (minutes < end) & ~out
        edges = np.array([start, *(minute for minute in state.active if start < minute < end), end])
        for at in np.flatnonzero(np.diff(edges) > _LONGEST_REST):
            watched &= (minutes <= edges[at]) | (minutes >= edges[at + 1])
        if state.active and watched.sum() >= _LEAST_AT_HOME * (end - start):
            yield from self._movement(day, minutes[watched])
            yield from self._rooms()
        elif not state.active:
            # The rooms come from something other than the home's sensors, such as a tag.
            yield from self._rooms()

    def _movement(self, day: DayEnded, watched: NDArray[np.float64]) -> _Values:
        state = self.state
        active, kitchen = _since(state.active, watched), _since(state.kitchen, watched)
        yield ACTIVE, 100 * float(np.mean(active < _ACTIVE_FOR))
        if any(self.profile.room_kind(room) == "kitchen" for room in day.dark_rooms):
            return
        if state.kitchen_used is not None and day.end - state.kitchen_used < _KITCHEN_MEMORY:
            yield KITCHEN_USE, 100 * float(np.mean(kitchen < _KITCHEN_FOR))
            if len(state.rooms) > 1 and (moving := int(np.sum(active == 0))):
                yield KITCHEN_SHARE, 100 * int(np.sum(kitchen == 0)) / moving

    def _rooms(self) -> _Values:
        """Describe the rooms that were used. One that was not may only have a flat battery."""
        if len(self.state.rooms) < 2:
            return
        for room, stay in self.state.rooms.items():
            spent, entries = _room_features(room, self.profile.room_name(room))
            yield spent, stay.seconds / MINUTE
            yield entries, stay.entries

    def _minute(self, day: DayEnded, hour: int) -> float:
        moment = datetime.combine(date.fromisoformat(day.date), time(hour), self.profile.zone)
        return moment.timestamp() // MINUTE


def _room_features(room: str, name: str) -> tuple[Feature, Feature]:
    feature = partial(Feature, weight=_ROOM_WEIGHT, group=f"room:{room}")
    return (
        feature(f"time:{room}", f"time in the {name}", "minutes", least_change=30),
        feature(f"entries:{room}", f"visits to the {name}", "a day", least_change=2, counted=True),
    )


def _since(signs: list[int], minutes: NDArray[np.float64]) -> NDArray[np.float64]:
    """Give, for each of the minutes, how many have passed since the last sign."""
    times = np.array([-np.inf, *signs])
    last: NDArray[np.float64] = times[np.searchsorted(times, minutes, side="right") - 1]
    return minutes - last
