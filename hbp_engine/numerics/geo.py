"""Distances and paths on the Earth, taken as a sphere. Points are latitude and longitude."""

from math import asin, cos, radians, sin, sqrt

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array

EARTH_RADIUS = 6_371_008.8
METRES_PER_DEGREE = radians(EARTH_RADIUS)
_DIAMETER = 2 * EARTH_RADIUS
_DEGREE = radians(1)
_HALF_DEGREE = _DEGREE / 2


def distance(a: tuple[float, float], b: tuple[float, float]) -> float:
    """Give the metres between two points, by the haversine formula."""
    north, east = sin((b[0] - a[0]) * _HALF_DEGREE), sin((b[1] - a[1]) * _HALF_DEGREE)
    half = north * north + cos(a[0] * _DEGREE) * cos(b[0] * _DEGREE) * (east * east)
    return _DIAMETER * asin(sqrt(half) if half < 1.0 else 1.0)


def point_in_space(point: tuple[float, float]) -> tuple[float, float, float]:
    """Do `to_space` for one point, without the cost of arrays."""
    north, east = point[0] * _DEGREE, point[1] * _DEGREE
    ring = cos(north)
    x, y, z = ring * cos(east), ring * sin(east), sin(north)
    return EARTH_RADIUS * x, EARTH_RADIUS * y, EARTH_RADIUS * z


def to_space(points: ArrayLike) -> Array:
    """Give points as x, y and z in metres, in which near ones are their true distance apart."""
    north, east = np.radians(np.asarray(points, dtype=float).reshape(-1, 2)).T
    ring = np.cos(north)
    return EARTH_RADIUS * np.column_stack([ring * np.cos(east), ring * np.sin(east), np.sin(north)])


def to_metres(points: ArrayLike, origin: tuple[float, float]) -> Array:
    """Give points as metres east and north of `origin`, a row each. It holds across a town."""
    offset = np.asarray(points, dtype=float).reshape(-1, 2) - origin
    east = _wrapped(offset[:, 1]) * cos(radians(origin[0]))
    return METRES_PER_DEGREE * np.column_stack([east, offset[:, 0]])


def to_degrees(metres: ArrayLike, origin: tuple[float, float]) -> Array:
    """Undo `to_metres`."""
    east, north = np.asarray(metres, dtype=float).reshape(-1, 2).T / METRES_PER_DEGREE
    return np.column_stack(
        [origin[0] + north, _wrapped(origin[1] + east / cos(radians(origin[0])))]
    )


def simplify(metres: Array, tolerance: float) -> list[int]:
    """Give the rows that keep a path within `tolerance` of itself, by Douglas and Peucker."""
    if len(metres) < 3:
        return list(range(len(metres)))
    kept, spans = [0, len(metres) - 1], [(0, len(metres) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first < 2:
            continue
        inner, chord = metres[first + 1 : last] - metres[first], metres[last] - metres[first]
        along = np.clip(inner @ chord / max(chord @ chord, 1e-12), 0, 1)
        off = np.hypot(*(inner - along[:, None] * chord).T)
        if off.max() > tolerance:
            middle = first + 1 + int(off.argmax())
            kept.append(middle)
            spans += [(first, middle), (middle, last)]
    return sorted(kept)


def _wrapped(longitude: Array) -> Array:
    return (longitude + 180) % 360 - 180
