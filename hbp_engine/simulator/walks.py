"""A person's trips through a made-up town, and the fixes that a phone gives of them.

Places are metres east and north of the home, and corners are counted in streets from it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import pairwise
from math import cos, sin
from random import Random
from typing import Literal, get_args

import numpy as np

from ..detector import Event
from ..numerics.arrays import Array
from ..numerics.geo import to_degrees
from ..observations import Fix
from ..profile import Profile, Zone
from ..units import DAY, HOUR, MINUTE

Corner = tuple[int, int]
Lost = Literal["wrong_turn", "wandering", "circling", "doubling_back"]
LOST_KINDS: tuple[Lost, ...] = get_args(Lost)

_DEFAULT_HOME = Zone("Home", 41.16, -8.63, 100.0, home=True)
_HOME: Corner = (0, 0)
_STEPS: tuple[Corner, ...] = ((1, 0), (0, 1), (-1, 0), (0, -1))
_STREETS = 60
"""On each side of the home."""
_BUS_SPEED = 9.0


@dataclass(frozen=True)
class Phone:
    """How often a phone gives a fix, in seconds, and how well."""

    moving: tuple[float, float]
    resting: tuple[float, float] = (10 * MINUTE, 30 * MINUTE)
    """At home."""
    least_move: float = 0.0
    """On a trip it says nothing until it has moved so many metres, or left or reached the home."""
    error: float = 7.0
    """The deviation of each coordinate's error, which drifts over about a minute."""
    outliers: float = 0.01
    """The share of fixes that are 100 to 1,000 m out. Half of them claim to be good."""


LOGGER = Phone((5, 5))
ANDROID = Phone((MINUTE, 3 * MINUTE))
IPHONE = Phone((30, MINUTE), resting=(HOUR, 4 * HOUR), least_move=500)


@dataclass(frozen=True, eq=False)
class Trip:
    """Where the person truly was. They move in a straight line from each place to the next."""

    kind: str
    times: Array
    places: Array
    strayed: float | None = None
    """When they left the route, if they got lost."""

    @property
    def start(self) -> float:
        """When they left the home."""
        return float(self.times[0])

    @property
    def end(self) -> float:
        """When they were back."""
        return float(self.times[-1])

    def at(self, times: Array) -> Array:
        """Give the places at these times."""
        return np.column_stack([np.interp(times, self.times, axis) for axis in self.places.T])


class Town:
    """An uneven grid of streets round the home, and one person's habits in it."""

    def __init__(self, profile: Profile, seed: int = 0) -> None:
        self.profile = profile
        self.home = next((zone for zone in profile.zones if zone.home), _DEFAULT_HOME)
        self._random = Random(seed)
        self._noise = noise = np.random.default_rng(seed)
        count = 2 * _STREETS + 1
        lines = np.cumsum(noise.uniform(70, 130, (2, count)), axis=1)
        grid = np.stack(np.meshgrid(*lines, indexing="ij"), -1) + noise.normal(
            0, 8, (count, count, 2)
        )
        turn = noise.uniform(-0.6, 0.6)
        rotation = np.array([[cos(turn), sin(turn)], [-sin(turn), cos(turn)]])
        self._grid: Array = (grid - grid[_STREETS, _STREETS]) @ rotation
        self._pace = noise.uniform(0.85, 1.3)
        self.routes = {
            name: self._ways(east, north)
            for name, east, north in (("shop", 1, 1), ("park", -1, 1), ("friend", 1, -1))
        }
        """Two ways to each destination, the favourite first."""

    def degrees(self, places: Array) -> Array:
        """Give the latitudes and longitudes of places."""
        home = self.home.latitude, self.home.longitude
        return to_degrees(places, home).reshape(places.shape)

    def place(self, corner: Corner) -> Array:
        """Give the place of a corner."""
        return np.array(self._grid[corner[0] + _STREETS, corner[1] + _STREETS])

    def days(self, start: float, end: float) -> list[Trip]:
        """Give the usual trips that lie wholly in a period: most mornings, and some afternoons."""
        trips: list[Trip] = []
        day = self.profile.local(start).date()
        while (midnight := self.profile.midnight(day)) < end:
            for hour, chance in ((10, 0.9), (16, 0.55)):
                if self._random.random() < chance:
                    trips.append(self.usual(midnight + HOUR * self._random.gauss(hour, 0.5)))
            day += timedelta(days=1)
        return [trip for trip in trips if start <= trip.start and trip.end <= end]

    def usual(self, start: float) -> Trip:
        """Go somewhere familiar and come back, seldom quite as before."""
        random = self._random
        (name,) = random.choices(list(self.routes), (5, 3, 2))
        out, back = random.choices(self.routes[name], (3, 1), k=2)
        legs = self._legs(start)
        luck = random.random()
        if luck < 0.06:
            return self._by_bus(legs)
        if luck < 0.16:
            out = out[: random.randint(4, len(out) - 1)]
            return legs.walk(out).walk(out[::-1]).trip("there_and_back")
        if luck < 0.2:
            # Something was dropped, or a neighbour was seen: back a block, then on again.
            at = random.randint(2, len(out) - 2)
            legs.walk([*out[: at + 1], *out[at - 1 :]])
        else:
            legs.walk(self._detour(out))
        legs.stay(random.uniform(8, 45) * MINUTE)
        return legs.walk(self._detour(back)[::-1]).trip(name)

    def errand(self, start: float, corner: Corner, stay: float = 20 * MINUTE) -> Trip:
        """Walk to any corner, always by the same way, and back."""
        way = _way(corner, Random(0))
        return self._legs(start).walk(way).stay(stay).walk(way[::-1]).trip("errand")

    def lost(self, start: float, kind: Lost, seconds: float = 40 * MINUTE) -> Trip:
        """Set out as usual, be lost for about so long, and be led home."""
        random = self._random
        route = random.choice(random.choice(list(self.routes.values())))
        way = route[: random.randint(4, len(route) - 1)]
        legs = self._legs(start).walk(way)
        strayed, here = legs.times[-1], way[-1]
        for corner in self._astray(kind, way, route):
            if legs.times[-1] > strayed + seconds:
                break
            legs.walk([here := corner])
        return legs.walk(_way(here, random)[::-1]).trip(kind, strayed)

    def fixes(
        self, trips: Sequence[Trip], start: float, end: float, phone: Phone = ANDROID
    ) -> list[Fix]:
        """Give a period's fixes, at home and on the trips, which must not overlap."""
        found: list[Fix] = []
        since = start
        for trip in trips:
            found += self._resting(since, trip.start, phone) + self.trip_fixes(trip, phone)
            since = trip.end + phone.moving[1]
        return [fix for fix in found + self._resting(since, end, phone) if fix.time <= end]

    def trip_fixes(self, trip: Trip, phone: Phone = ANDROID) -> list[Fix]:
        """Give the fixes of one trip, up to the first at home again."""
        times = self._times(trip.start, trip.end + phone.moving[1], phone.moving)
        places = trip.at(times)
        if phone.least_move:
            inside = np.hypot(*places.T) < self.home.radius
            kept = [0]
            for index, place in enumerate(places):
                moved = np.hypot(*(place - places[kept[-1]]))
                if moved > phone.least_move or inside[index] != inside[kept[-1]]:
                    kept.append(index)
            times, places = times[kept], places[kept]
        return self._measure(times, places, phone)

    def _resting(self, start: float, end: float, phone: Phone) -> list[Fix]:
        times = self._times(start, end, phone.resting)
        return self._measure(times, np.zeros((len(times), 2)), phone, indoors=2.0)

    def _times(self, start: float, end: float, gaps: tuple[float, float]) -> Array:
        times = start + np.cumsum(self._noise.uniform(*gaps, max(int((end - start) / gaps[0]), 0)))
        return times[times < end]

    def _measure(self, times: Array, places: Array, phone: Phone, indoors: float = 1) -> list[Fix]:
        noise, count = self._noise, len(times)
        errors = noise.normal(size=(count, 2))
        for index, memory in enumerate(np.exp(-np.diff(times) / MINUTE), 1):
            errors[index] = memory * errors[index - 1] + (1 - memory**2) ** 0.5 * errors[index]
        spread = indoors * phone.error * noise.lognormal(0, 0.3, count)
        errors *= spread[:, None]
        accuracy = 1.5 * spread
        for index in np.flatnonzero(noise.random(count) < phone.outliers):
            size, bearing = 10 ** noise.uniform(2, 3), noise.uniform(0, 2 * np.pi)
            errors[index] = size * cos(bearing), size * sin(bearing)
            if noise.random() < 0.5:
                accuracy[index] = size
        altitude = 80 + 15 * np.sin(places / 400).sum(axis=1) + noise.normal(0, 3, count)
        rows = np.column_stack([self.degrees(places + errors), accuracy.round(), altitude.round(1)])
        return [
            Fix(time, time, *row) for time, row in zip(times.tolist(), rows.tolist(), strict=True)
        ]

    def _legs(self, start: float) -> "_Legs":
        return _Legs(self, self._random, start, self._pace * self._random.uniform(0.9, 1.1))

    def _ways(self, east: int, north: int) -> list[list[Corner]]:
        goal = (east * self._random.randint(3, 6), north * self._random.randint(3, 6))
        return [_way(goal, self._random) for _ in range(2)]

    def _detour(self, way: list[Corner]) -> list[Corner]:
        """Now and then, go round a block instead of along it."""
        if self._random.random() > 0.12:
            return way
        at = self._random.randrange(1, len(way) - 1)
        (x, y), (u, v) = way[at : at + 2]
        side = self._random.choice((-1, 1))
        aside = (side * (v - y), side * (u - x))
        around = [_add(way[at], aside), _add(way[at + 1], aside)]
        if around[0] == way[at - 1]:
            return [*way[:at], around[1], *way[at + 1 :]]
        if at + 2 < len(way) and around[1] == way[at + 2]:
            return [*way[: at + 1], around[0], *way[at + 2 :]]
        return [*way[: at + 1], *around, *way[at + 1 :]]

    def _by_bus(self, legs: "_Legs") -> Trip:
        to_stop = _way((-2, -1), Random(0))
        line = [(-2 - 5 * stop, -1 - stop) for stop in range(7)]
        in_town = [_add(line[-1], (0, -block)) for block in range(3)]
        legs.walk(to_stop).stay(self._random.uniform(2, 10) * MINUTE).ride(line).walk(in_town)
        legs.stay(self._random.uniform(30, 70) * MINUTE).walk(in_town[::-1])
        return legs.stay(5 * MINUTE).ride(line[::-1]).walk(to_stop[::-1]).trip("bus")

    def _astray(self, kind: Lost, way: list[Corner], route: list[Corner]) -> Iterator[Corner]:
        random, here = self._random, way[-1]
        while kind == "doubling_back":
            stretch = way[-random.randint(2, 3) :]
            yield from (*stretch[-2::-1], *stretch[1:])
        known = {
            frozenset(street)
            for ways in self.routes.values()
            for each in ways
            for street in pairwise(each)
        }
        turns = [n for n in range(4) if _add(here, _STEPS[n]) not in route]
        strange = [n for n in turns if frozenset((here, _add(here, _STEPS[n]))) not in known]
        heading, hand = random.choice(strange or turns), random.choice((-1, 1))
        chances = {"wrong_turn": (1, 8, 1), "wandering": (3, 4, 3)}.get(kind)
        while True:
            yield (here := _add(here, _STEPS[heading % 4]))
            heading += random.choices((-1, 0, 1), chances)[0] if chances else hand


class _Legs:
    """A trip in the making."""

    def __init__(self, town: Town, random: Random, start: float, pace: float) -> None:
        self._town, self._random, self._pace = town, random, pace
        self.times = [start]
        self._places = [town.place(_HOME)]
        self._corner = _HOME

    def walk(self, corners: Sequence[Corner]) -> "_Legs":
        """Walk on either pavement, waiting at some crossings and resting now and then."""
        for corner in corners:
            if corner != self._corner:
                self._go(corner, self._pace * self._random.uniform(0.9, 1.1))
                if (luck := self._random.random()) < 0.2:
                    self.stay(self._random.uniform(*((60, 300) if luck < 0.03 else (5, 30))))
        return self

    def ride(self, stops: Sequence[Corner]) -> "_Legs":
        """Take the bus from the first stop to the last."""
        for stop in stops[1:]:
            self._go(stop, _BUS_SPEED)
            self.stay(self._random.uniform(10, 40))
        return self

    def stay(self, seconds: float) -> "_Legs":
        """Stay in one place."""
        self.times.append(self.times[-1] + seconds)
        self._places.append(self._places[-1])
        return self

    def trip(self, kind: str, strayed: float | None = None) -> Trip:
        """Give the finished trip."""
        return Trip(kind, np.array(self.times), np.array(self._places), strayed)

    def _go(self, corner: Corner, speed: float) -> None:
        place = self._town.place(corner) + [self._random.uniform(-6, 6) for _ in range(2)]
        self.times.append(self.times[-1] + float(np.hypot(*(place - self._places[-1]))) / speed)
        self._places.append(place)
        self._corner = corner


def _add(corner: Corner, step: Corner) -> Corner:
    return corner[0] + step[0], corner[1] + step[1]


def _way(goal: Corner, random: Random) -> list[Corner]:
    """Give one of the shortest ways from the home to a corner."""
    east, north = goal
    steps = [(1 if east > 0 else -1, 0)] * abs(east) + [(0, 1 if north > 0 else -1)] * abs(north)
    random.shuffle(steps)
    way = [_HOME]
    for step in steps:
        way.append(_add(way[-1], step))
    return way


def story(profile: Profile, end: float, *, trouble: bool, seed: int = 0) -> list[Event]:
    """Give six weeks of a phone's fixes. With `trouble`, they end after a wrong turn."""
    town, start = Town(profile, seed), end - 42 * DAY
    trips = town.days(start, end - 2 * HOUR)
    if trouble:
        # Of several wrong turns, take the one that has led furthest from every earlier trip.
        known = np.vstack([trip.places for trip in trips])
        tries = [town.lost(0.0, "wrong_turn") for _ in range(8)]
        moments = [(trip.strayed or 0.0) + 20 * MINUTE for trip in tries]
        trip, moment = max(
            zip(tries, moments, strict=True),
            key=lambda each: np.hypot(*(known - each[0].at(np.array([each[1]]))).T).min(),
        )
        trips.append(Trip(trip.kind, trip.times + end - moment, trip.places))
    return list(town.fixes(trips, start, end, Phone((30, 90))))
