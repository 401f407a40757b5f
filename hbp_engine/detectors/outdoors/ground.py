"""The ground that the person is known to cover, and at which hours."""

from dataclasses import dataclass, field
from math import dist, inf

import numpy as np

from hbp_engine.findings.outdoors import Point
from hbp_engine.numerics.geo import distance, point_in_space, to_space

_SPACING = 80.0
"""Metres between spots. Those of a ride are as far apart as its fixes, up to `_WIDEST_SPACING`."""
_WIDEST_SPACING = 1000.0
"""The greatest spacing of remembered spots, on a fast ride, in metres."""
_MOST_SPOTS = 600
_SEASON = 56
"""Days. An hour at a spot is remembered for the rest of this season, and all of the next."""
_HOURS = 24
_ALL_DAY = (1 << _HOURS) - 1
_NEARBY = 50.0
"""Metres that the person may move before all spots are measured again. It only affects speed."""

_Vector = tuple[float, ...]
Spot = tuple[float, float, int]
"""Latitude, longitude, and a bit for each hour of this season; above those, of the last."""


@dataclass(slots=True)
class Ground:
    """Spots, the least recently visited first."""

    spots: list[Spot] = field(default_factory=list)

    def add(self, point: Point, hours: int, speed: float = 0.0) -> None:
        """Note a visit in these hours, passing at this speed."""
        spacing = min(max(_SPACING, 40 * speed), _WIDEST_SPACING)
        for index in reversed(range(len(self.spots))):
            north, east, before = self.spots[index]
            if abs(north - point[0]) < 0.01 and distance((north, east), point) <= spacing:
                del self.spots[index]
                self.spots.append((north, east, before | hours))
                return
        self.spots.append((round(point[0], 4), round(point[1], 4), hours))
        del self.spots[:-_MOST_SPOTS]

    def age(self, days: int) -> None:
        """Begin a new season, if one ends with this many days of learning."""
        if days % _SEASON == 0:
            self.spots = [
                (north, east, (hours & _ALL_DAY) << _HOURS)
                for north, east, hours in self.spots
                if hours & _ALL_DAY
            ]


class Survey:
    """Measures distances to the ground as it was when this was made."""

    def __init__(self, ground: Ground) -> None:
        rows = np.array(ground.spots).reshape(-1, 3)
        hours = rows[:, 2].astype(np.int64)
        self._space, self._hours = to_space(rows[:, :2]), hours | hours >> _HOURS
        self._centre: _Vector = ()
        self._hour: int | None = None
        self._candidates: list[list[_Vector]] = []

    def distances(self, point: Point, hour: int) -> tuple[float, float]:
        """Give the metres to the nearest spot, and to the nearest within an hour of `hour`."""
        here = point_in_space(point)
        if hour != self._hour or dist(here, self._centre) > _NEARBY:
            self._narrow(here, hour)
        anywhen, then = self._candidates
        return _nearest(here, anywhen), _nearest(here, then)

    def _narrow(self, here: _Vector, hour: int) -> None:
        """Keep the few spots that can be the nearest to any point within `_NEARBY` of here."""
        apart = np.linalg.norm(self._space - here, axis=1)
        usual = self._hours & sum(1 << (hour + shift) % _HOURS for shift in (-1, 0, 1)) > 0
        self._centre, self._hour, self._candidates = here, hour, []
        for among in (np.ones_like(usual), usual):
            reach = apart[among].min(initial=np.inf) + 2 * _NEARBY
            self._candidates.append([*map(tuple, self._space[among & (apart <= reach)].tolist())])


def _nearest(here: _Vector, spots: list[_Vector]) -> float:
    return min([dist(here, spot) for spot in spots]) if spots else inf
