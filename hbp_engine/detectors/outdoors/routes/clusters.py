"""Whole walks, compared by DTW and clustered by HDBSCAN (Fernandes 2019, 3.2.2.1 and 3.3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from hbp_engine.findings.routes import UsualRoute
from hbp_engine.numerics import dtw
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.geo import to_degrees, to_metres, to_space
from hbp_engine.numerics.hdbscan import NOISE, hdbscan

from .paths import corners, resample, unpack

_LEAST_WALKS = 3
"""The smallest cluster of walks that HDBSCAN may form."""
_MARGIN = 1.1
"""A walk is unusual beyond this multiple of the greatest distance within its cluster."""
_POINTS = 32
"""Every walk is given this many, so that no distance depends on the rate of fixes."""
_SAME = 40.0
"""Walks that keep within this many metres on average take the same streets."""


@dataclass(frozen=True, slots=True)
class PastWalk:
    """A walk, with its path packed."""

    start: float
    path: str
    flagged: bool = False
    accepted: bool = False


@dataclass(frozen=True, eq=False)
class Comparison:
    """The distances between walks, and what follows from them for the newest."""

    walks: Sequence[PastWalk] = ()
    distances: Array = field(default_factory=lambda: np.empty((0, 0)))
    routes: tuple[UsualRoute, ...] = ()
    fault: str = ""
    """Completes "a walk that ...", if the newest is an anomaly."""


def compare(walks: Sequence[PastWalk], before: Comparison) -> Comparison:
    """Cluster the walks and judge the last, warping only the pairs that `before` lacks."""
    distances = _distances(walks, before)
    labels = hdbscan(distances, _LEAST_WALKS)
    routes = []
    for label in range(labels.max() + 1):
        members = np.flatnonzero(labels == label)
        typical = members[distances[np.ix_(members, members)].sum(axis=1).argmin()]
        routes.append(UsualRoute(corners(unpack(walks[typical].path)), len(members)))
    routes.sort(key=lambda route: -route.walks)

    fault, newest = "", distances[-1]
    peers = [n for n, walk in enumerate(walks[:-1]) if labels[n] == labels[-1] and not walk.flagged]
    if labels[-1] == NOISE:
        fault = "fits none of the usual routes"
    elif len(peers) > 1 and newest[peers].max() > _MARGIN * distances[np.ix_(peers, peers)].max():
        fault = "strayed from its usual route"
    if any(walk.accepted and far < _SAME for walk, far in zip(walks, newest, strict=True)):
        fault = ""
    return Comparison(walks, distances, tuple(routes), fault)


def _distances(walks: Sequence[PastWalk], before: Comparison) -> Array:
    rows = {walk.start: row for row, walk in enumerate(before.walks)}
    known = next((n for n, walk in enumerate(walks) if walk.start not in rows), len(walks))
    old = [rows[walk.start] for walk in walks[:known]]
    distances = np.zeros((len(walks), len(walks)))
    distances[:known, :known] = before.distances[np.ix_(old, old)]
    shapes = [_shape(walk.path) for walk in walks]
    for row in range(known, len(walks)):
        apart = dtw.distances(shapes[row], shapes[:row]) / _POINTS
        distances[row, :row] = distances[:row, row] = apart
    return distances


@lru_cache(maxsize=512)
def _shape(path: str) -> Array:
    points = unpack(path)
    origin = (points[0, 0], points[0, 1])
    return to_space(to_degrees(resample(to_metres(points, origin), _POINTS), origin))
