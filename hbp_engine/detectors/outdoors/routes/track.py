"""The stretch that is being walked, without jitter, spikes or rides."""

from dataclasses import dataclass, field
from math import hypot
from typing import Literal

import numpy as np

from hbp_engine.findings.outdoors import Point, Position
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.geo import distance
from hbp_engine.units import MINUTE

GAP = 15 * MINUTE
"""After this long without a position, the way between is not known."""
_REST = 6 * MINUTE
"""Staying in one spot for this long ends a stretch."""
_STRIDE = 30.0
"""The least spacing of a track's points, in metres."""
_ON_FOOT = 2.5
"""In m/s."""
_NEXT_DOOR = 300.0
"""So few metres were walked, however long the phone was silent."""
_MOST_POINTS = 300

Move = Literal["none", "rest", "step", "restart", "leap"]


@dataclass(slots=True)
class Track:
    """The positions of the walk under way.

    With one point, the person is at rest there.
    """

    points: list[tuple[float, float, float]] = field(default_factory=list)
    """Time, latitude and longitude."""
    accuracy: float = 0.0
    seen: float = 0.0
    """When they were last at the last point."""
    jumped: bool = False
    """The last position was too far for a walker. The next tells a spike from a ride."""

    @property
    def here(self) -> Point:
        """The last point."""
        return self.points[-1][1:]

    def path(self, since: float = 0.0) -> Array:
        """Give the latitudes and longitudes from a time on."""
        return np.array([point[1:] for point in self.points if point[0] >= since])

    def sees(self, at: Position) -> Move:
        """Say what a position means. A `restart` is on foot, and a `leap` is by unknown means."""
        if not self.points:
            return "leap"
        gone, error = distance(self.here, at.point), hypot(at.accuracy, self.accuracy)
        silent = at.taken - self.seen
        stride = max(_STRIDE, 2 * error)
        # Between close fixes a bus goes little more than a stride, so look two points back too.
        then, north, east = self.points[-2:][0]
        hurried = distance((north, east), at.point) - _ON_FOOT * (at.taken - then)
        if max(gone - _ON_FOOT * silent, hurried) > stride + error:
            self.jumped, again = True, self.jumped
            return "leap" if again else "none"
        self.jumped = False
        if gone < stride:
            self.seen = at.taken
            return "rest" if at.taken - self.points[-1][0] > _REST else "none"
        if silent > GAP:
            return "restart" if gone < _NEXT_DOOR else "leap"
        return "step"

    def add(self, at: Position) -> None:
        """Go on to a position."""
        if len(self.points) == 1:
            self.points = [(max(self.seen, at.taken - GAP), *self.here)]
        elif len(self.points) >= _MOST_POINTS:
            del self.points[1 : _MOST_POINTS // 2 : 2]
        self.points.append((at.taken, round(at.latitude, 5), round(at.longitude, 5)))
        self.accuracy, self.seen, self.jumped = at.accuracy, at.taken, False
