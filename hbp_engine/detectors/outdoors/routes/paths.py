"""Paths: as short text for the state, and as evenly spaced points."""

from functools import lru_cache

import numpy as np

from hbp_engine.findings.outdoors import Point
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.geo import simplify, to_metres

_PER_DEGREE = 1e5
"""Stored units in a degree, so that one is about a metre."""
_TOLERANCE = 10.0
"""How far a simplified path may lie from the true one at first, in metres."""
_MOST_CORNERS = 40


def corners(points: Array) -> tuple[Point, ...]:
    """Give the few latitudes and longitudes that keep a path's shape."""
    metres, tolerance = to_metres(points, tuple(points[0])), _TOLERANCE
    while len(kept := simplify(metres, tolerance)) > _MOST_CORNERS:
        tolerance *= 1.5
    return tuple((north, east) for north, east in points[kept].round(5).tolist())


def pack(points: Array) -> str:
    """Write a path's corners as differences, to about a metre."""
    whole = np.rint(np.array(corners(points)) * _PER_DEGREE).astype(int)
    return " ".join(map(str, np.diff(whole, axis=0, prepend=0).ravel()))


@lru_cache(maxsize=1024)
def unpack(text: str) -> Array:
    """Undo `pack`. The result is shared, and so cannot be written to."""
    points = np.array(text.split(), dtype=float).reshape(-1, 2).cumsum(axis=0) / _PER_DEGREE
    points.flags.writeable = False
    return points


def along(metres: Array) -> Array:
    """Give how far along a path each of its points lies."""
    return np.concatenate([[0.0], np.hypot(*np.diff(metres, axis=0).T).cumsum()])


def resample(metres: Array, count: int) -> Array:
    """Give so many points, evenly spaced from one end of a path to the other."""
    known = along(metres)
    wanted = np.linspace(0, known[-1], count)
    return np.column_stack([np.interp(wanted, known, axis) for axis in metres.T])
