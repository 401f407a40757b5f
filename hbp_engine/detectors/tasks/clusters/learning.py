"""Finds the clusters in a memory, and which of yesterday's they are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kmeans import Labels, kmeans, silhouette
from hbp_engine.numerics.mixture import fit_mixture
from hbp_engine.numerics.ward import ward

from .description import BODY, WIDTH, WRIST
from .memory import STEP, Memory, points_of

Method = Literal["kmeans", "ward", "mixture"]

MOST_CLUSTERS = 8
_TOGETHER = 0.5
"""Both devices are used if they were worn together for this share of the more worn one's time."""
_WARD_POINTS = 800
"""About how many points Ward's linkage is given, as its cost is quadratic."""
_SAME = 0.6
"""A cluster that has moved by less is the same one."""
_DISTINCT = 0.4
"""Centres that are closer are one kind of movement, however well the silhouette parts them."""
_LOYALTY = 0.05
"""How much better a silhouette must be to change the number of clusters."""
_FLOOR = STEP**2


@dataclass(frozen=True, slots=True)
class Shape:
    """A cluster. The centre is None for a device that was not used."""

    centre: tuple[float | None, ...]
    typical: tuple[float | None, ...]
    """The median of its seconds, by which it is described."""
    share: float
    weight: float = 1.0
    covariance: tuple[float, ...] = ()
    """With `weight`, a mixture's component over all the columns. The other methods have none."""

    @property
    def point(self) -> Array:
        """The centre, with NaN for None."""
        return np.array(self.centre, dtype=np.float64)


def learn(
    memory: Memory,
    method: Method,
    *,
    balance: bool,
    named: Sequence[Shape] = (),
    before: int = 0,
) -> list[Shape]:
    """Cluster with the best silhouette among the numbers that keep the `named` clusters.

    `before` is the number in use. With `balance`, a cell weighs the root of its seconds, so that
    hours of sitting do not draw every centre to themselves.
    """
    points, seconds = points_of(memory), np.array(list(memory.values()))
    used = _columns(points, seconds)
    seen = ~np.isnan(points[:, used]).any(axis=1)
    points, rows = np.unique(points[seen][:, used], axis=0, return_inverse=True)
    seconds = np.bincount(rows.ravel(), seconds[seen]).astype(np.float64)
    weights = np.maximum(np.sqrt(seconds) if balance else seconds, 1.0)

    shares = seconds / seconds.sum()

    def rated(labels: Labels) -> tuple[tuple[bool, int, float], list[Shape]]:
        members = [labels == label for label in np.unique(labels)]
        shapes = [
            _shape(points[each], weights[each], shares[each], used, method) for each in members
        ]
        apart = _distances(shapes, shapes) + np.diag(np.full(len(shapes), np.inf))
        score = silhouette(points, labels, weights) if len(shapes) > 1 else -1.0
        loyal = score + _LOYALTY * (len(shapes) == before)
        return (bool(apart.min() >= _DISTINCT), len(match(shapes, named)), loyal), shapes

    best = max(map(rated, _partitions(points, weights, method)), key=lambda each: each[0])[1]
    return sorted(best, key=lambda shape: -shape.share)


def match(new: Sequence[Shape], old: Sequence[Shape]) -> dict[int, int]:
    """Give the index in `old` of each new cluster that is one of them."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    costs = np.minimum(_distances(new, old), _SAME)
    # The same in `scipy.optimize` would take 14 MB more. A weight of 0 would be no edge.
    pairs = zip(*min_weight_full_bipartite_matching(csr_array(costs + 1)), strict=True)
    return {int(row): int(column) for row, column in pairs if costs[row, column] < _SAME}


def _distances(first: Sequence[Shape], second: Sequence[Shape]) -> Array:
    """Measure over the devices that two clusters share. With none, they are infinitely far."""
    rows, columns = (
        np.reshape([s.point for s in each], (-1, 2 * WIDTH)) for each in (first, second)
    )
    gaps = rows[:, None] - columns
    return np.where(np.isnan(gaps).all(axis=2), np.inf, np.sqrt(np.nansum(gaps**2, axis=2)))


def _columns(points: Array, seconds: Array) -> slice:
    body, wrist = (~np.isnan(points[:, side.start]) for side in (BODY, WRIST))
    if seconds @ (body & wrist) >= _TOGETHER * max(seconds @ body, seconds @ wrist):
        return slice(None)
    return BODY if seconds @ body >= _TOGETHER * (seconds @ wrist) else WRIST


def _partitions(points: Array, weights: Array, method: Method) -> Iterator[Labels]:
    yield np.zeros(len(points), dtype=np.intp)
    ks = range(2, min(MOST_CLUSTERS, len(points)) + 1)
    if method == "ward":
        # scipy's linkage takes no weights, so heavy cells are repeated.
        copies = np.ceil(weights * min(_WARD_POINTS / weights.sum(), 1.0)).astype(np.intp)
        for labels in ward(points.repeat(copies, axis=0), ks):
            yield labels[copies.cumsum() - 1]
    elif method == "mixture":
        for k in ks:
            yield fit_mixture(points, k, weights=weights, floor=_FLOOR).predict(points)
    else:
        for k in ks:
            yield kmeans(points, k, weights=weights).labels


def _shape(points: Array, weights: Array, shares: Array, used: slice, method: Method) -> Shape:
    def padded(values: Array) -> tuple[float | None, ...]:
        row: list[float | None] = [None] * (2 * WIDTH)
        row[used] = values.round(3).tolist()
        return tuple(row)

    order = points.argsort(axis=0)
    middle = (shares[order].cumsum(axis=0) < shares.sum() / 2).sum(axis=0)
    typical = np.sort(points, axis=0)[middle, np.arange(points.shape[1])]
    centre = np.average(points, axis=0, weights=weights)
    shape = Shape(padded(centre), padded(typical), round(float(shares.sum()), 3))
    if method != "mixture":
        return shape
    covariance = _FLOOR * np.eye(2 * WIDTH)
    covariance[used, used] += np.cov(points.T, aweights=weights, bias=True)
    spread = tuple(covariance.round(4).ravel().tolist())
    return replace(shape, weight=round(float(weights.sum()), 1), covariance=spread)
