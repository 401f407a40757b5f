"""Stays, and the places that they add up to (Fernandes 2019, 3.2.2.2 and 3.2.2.3)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import hypot

import numpy as np

from hbp_engine.findings.outdoors import Point, Position
from hbp_engine.numerics.dbscan import dbscan
from hbp_engine.numerics.geo import distance, to_degrees, to_metres, to_space
from hbp_engine.units import HOUR, MINUTE

RADIUS = 50.0
"""DBSCAN's neighbourhood, in metres."""
_LEAST_DAYS = 3
"""Different days with a stay that make a place."""
_LEAST_STAY = MINUTE
_LEAST_SPREAD = 15.0
"""The least distance, in metres, over which a stay's positions may scatter."""
_SLOWEST_WALK = 0.25
"""In m/s. A stay must last longer than it would take to cross it at this speed."""
_SILENT_REST = 20 * MINUTE
"""A phone at rest sends nothing, so a lone position with this long a silence after it is a stay."""
_LONGEST_SILENCE = 16 * HOUR
"""The most time without a position that is counted into a stay."""
_MEMORY_DAYS = 90
_MOST_VISITS = 400

Visit = tuple[float, float, int, int]
"""Latitude, longitude, the day's ordinal, and the minutes of night that were spent there."""


@dataclass(slots=True)
class Stay:
    """Positions in a row that agree, and their mean."""

    point: Point
    accuracy: float
    start: float
    end: float
    count: int = 1

    @classmethod
    def at(cls, position: Position) -> "Stay":
        """Begin one."""
        return cls(position.point, position.accuracy, position.taken, position.taken)

    def take(self, position: Position) -> bool:
        """Add a position if it agrees, and say whether it did."""
        spread = min(max(hypot(self.accuracy, position.accuracy), _LEAST_SPREAD), 2 * RADIUS)
        if distance(self.point, position.point) > spread:
            return False
        self.count, self.end = self.count + 1, position.taken
        self.accuracy += (position.accuracy - self.accuracy) / self.count
        east = (position.longitude - self.point[1] + 180) % 360 - 180
        north = position.latitude - self.point[0]
        self.point = (self.point[0] + north / self.count, self.point[1] + east / self.count)
        return True

    def lasted(self, until: float, gone: float = 0.0) -> float | None:
        """Give its end, or None if too short. The next position is `gone` m off, at `until`."""
        left = min(until - gone / _SLOWEST_WALK, self.end + _LONGEST_SILENCE)
        if left - self.end >= _SILENT_REST:
            return left
        least = max(_LEAST_STAY, self.accuracy / _SLOWEST_WALK)
        return self.end if self.end - self.start >= least else None


@dataclass(frozen=True, slots=True)
class Cluster:
    """Visits on enough days to be a place."""

    point: Point
    radius: float
    days: int
    nights: float
    """The minutes of night that were spent there, the recent ones counting most."""


@dataclass(slots=True)
class Visits:
    """Where something happened, once for each day and spot."""

    rows: list[Visit] = field(default_factory=list)

    def add(self, point: Point, day: int, night: int = 0) -> None:
        """Note a visit. When there are too many, the oldest goes."""
        for index in reversed(range(len(self.rows))):
            north, east, then, before = self.rows[index]
            if then != day:
                break
            if distance((north, east), point) <= RADIUS / 2:
                self.rows[index] = (north, east, day, before + night)
                return
        self.rows.append((round(point[0], 5), round(point[1], 5), day, night))
        del self.rows[:-_MOST_VISITS]

    def clusters(self, today: int) -> list[Cluster]:
        """Forget old visits, and cluster the others."""
        self.rows = [row for row in self.rows if today - row[2] < _MEMORY_DAYS]
        return list(_clusters(self.rows, today)) if self.rows else []


def _clusters(visits: Sequence[Visit], today: int) -> Iterator[Cluster]:
    rows = np.array(visits)
    labels = dbscan(to_space(rows[:, :2]), RADIUS, _LEAST_DAYS)
    for label in range(labels.max() + 1):
        own = rows[labels == label]
        if (days := len(set(own[:, 2]))) >= _LEAST_DAYS:
            origin = (own[0, 0], own[0, 1])
            metres = to_metres(own[:, :2], origin)
            nights = own[:, 3] * 0.5 ** ((today - own[:, 2]) / 14)
            # Stops along the street can chain on to a home, which is where the nights are.
            centre = np.average(metres, axis=0, weights=1 + nights)
            reach = float(np.median(np.hypot(*(metres - centre).T)))
            north, east = to_degrees(centre, origin)[0].round(5).tolist()
            yield Cluster((north, east), round(RADIUS + reach), days, float(nights.sum()))
