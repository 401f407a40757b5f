"""Usual whereabouts as published: k-means for each hour (Figueiredo et al., III.B and IV.B)."""

from dataclasses import dataclass, field

import numpy as np

from hbp_engine.findings.outdoors import Point
from hbp_engine.numerics.geo import distance, to_degrees, to_metres
from hbp_engine.numerics.kmeans import kmeans, nearest

REACH = 200.0
"""In metres from a centroid, as in Figueiredo et al. (III.B and IV.B)."""
_SHARE_IN_REACH = 0.9
"""The share of an hour's positions that its centroids must hold, from the same paper."""
_WINDOW = 300_000
"""Points of an hour. When it is full, half of their weight is dropped."""
_CELL = 2000
"""Points are counted in cells of which this many make a degree, to keep the state small."""
_MOST_CELLS = 80
"""Cells that are kept for each hour, which bounds the state."""

Cells = dict[str, float]


@dataclass(slots=True)
class Hourly:
    """Each hour's points and centroids, by the hour's number."""

    cells: dict[str, Cells] = field(default_factory=dict)
    centres: dict[str, list[Point]] = field(default_factory=dict)

    def add(self, point: Point, hour: int) -> None:
        """Count a position."""
        cells = self.cells.setdefault(str(hour), {})
        key = f"{round(point[0] * _CELL)} {round(point[1] * _CELL)}"
        if key not in cells and len(cells) >= _MOST_CELLS:
            del cells[min(cells, key=cells.__getitem__)]
        cells[key] = cells.get(key, 0) + 1
        if sum(cells.values()) > _WINDOW:
            cells.update({each: count / 2 for each, count in cells.items()})

    def strayed(self, point: Point, hour: int) -> float:
        """Give the metres to the hour's nearest centroid, or 0 if it has none."""
        return min((distance(point, each) for each in self.centres.get(str(hour), ())), default=0.0)


def centroids(hours: dict[str, Cells]) -> dict[str, list[Point]]:
    """Give each hour the fewest centroids that have 90% of its points within 200 m."""
    return {hour: _cover(cells) for hour, cells in hours.items()}


def _cover(cells: Cells) -> list[Point]:
    points = np.array([key.split() for key in cells], dtype=float) / _CELL
    origin, weights = (points[0, 0], points[0, 1]), np.array(list(cells.values()), dtype=float)
    metres = centres = to_metres(points, origin)
    for k in range(1, len(points) + 1):
        centres = kmeans(metres, k, weights=weights, starts=1).centres
        if weights[nearest(metres, centres)[1] < REACH].sum() >= _SHARE_IN_REACH * weights.sum():
            break
    return [(north, east) for north, east in to_degrees(centres, origin).round(5).tolist()]
