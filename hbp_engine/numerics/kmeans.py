"""K-means with k-means++ seeding, and three ways of choosing the number of clusters.

Points are rows. Weights count how often each row occurs, so a histogram clusters as its samples.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .arrays import Array
from .distances import cdist

Labels = NDArray[np.intp]
Criterion = Literal["davies_bouldin", "calinski_harabasz", "silhouette"]

_MOST_ROUNDS = 100
_ROWS_AT_ONCE = 512
"""Bounds the silhouette's table of distances."""


@dataclass(frozen=True, slots=True, eq=False)
class Clusters:
    """A partition in which no cluster is empty."""

    centres: Array
    labels: Labels
    inertia: float
    """The weighted sum of squared distances to the centres."""


def nearest(points: Array, centres: Array) -> tuple[Labels, Array]:
    """Give each point's nearest centre, and how far that is."""
    from scipy.cluster.vq import vq

    labels, distances = vq(points, centres, check_finite=False)
    return labels.astype(np.intp), distances


def kmeans(
    points: Array, k: int, *, weights: Array | None = None, seed: int = 0, starts: int = 4
) -> Clusters:
    """Give the best of several starts, with fewer than `k` clusters if fewer points differ."""
    points = np.asarray(points, dtype=np.float64)
    if points.ndim != 2 or not len(points) or not np.isfinite(points).all():
        raise ValueError("k-means needs at least one row of finite numbers")
    if k < 1:
        raise ValueError(f"k-means needs at least one cluster, not {k}")
    counts, rng = _counts(points, weights), np.random.default_rng(seed)
    # Distances come from dot products, which lose their digits far from the origin.
    origin = points.mean(axis=0)
    points = points - origin
    runs = (_settle(points, counts, _seed(points, counts, k, rng)) for _ in range(starts))
    best = min(runs, key=lambda run: run.inertia)
    return Clusters(best.centres + origin, best.labels, best.inertia)


def choose_k(
    points: Array,
    ks: Iterable[int],
    criterion: Criterion,
    *,
    weights: Array | None = None,
    seed: int = 0,
    starts: int = 4,
) -> Clusters:
    """Cluster with each of `ks`, and give the best by the criterion; the first if they tie.

    The criteria need two clusters, and more points than clusters. Failing that, there is one.
    """
    measure, sign = {
        "davies_bouldin": (davies_bouldin, -1),
        "calinski_harabasz": (calinski_harabasz, 1),
        "silhouette": (silhouette, 1),
    }[criterion]
    total = _counts(points, weights).sum()
    tried = [kmeans(points, k, weights=weights, seed=seed, starts=starts) for k in ks if k < total]
    if not (tried := [each for each in tried if len(each.centres) > 1]):
        return kmeans(points, 1, weights=weights, starts=1)
    return max(tried, key=lambda each: sign * measure(points, each.labels, weights))


def davies_bouldin(points: Array, labels: Labels, weights: Array | None = None) -> float:
    """Give the mean likeness of each cluster to the one most like it. Lower is better."""
    labels, counts, sizes, centres = _partition(points, labels, weights)
    spread = np.bincount(labels, counts * np.linalg.norm(points - centres[labels], axis=1)) / sizes
    apart = cdist(centres, centres)
    apart[apart == 0] = np.inf
    return float(((spread[:, None] + spread) / apart).max(axis=1).mean())


def calinski_harabasz(points: Array, labels: Labels, weights: Array | None = None) -> float:
    """Give the variance between clusters over that within them. Higher is better."""
    labels, counts, sizes, centres = _partition(points, labels, weights)
    between = sizes @ ((centres - sizes @ centres / sizes.sum()) ** 2).sum(axis=1)
    within = counts @ ((points - centres[labels]) ** 2).sum(axis=1)
    if within == 0:
        return float("inf")
    return float(between * (sizes.sum() - len(sizes)) / (within * (len(sizes) - 1)))


def silhouette(points: Array, labels: Labels, weights: Array | None = None) -> float:
    """Give how much nearer points are to their own cluster than to the next, from -1 to 1."""
    labels, counts, sizes, _ = _partition(points, labels, weights)
    members = np.eye(len(sizes))[labels] * counts[:, None]
    chunks = range(0, len(points), _ROWS_AT_ONCE)
    sums = np.vstack([cdist(points[i : i + _ROWS_AT_ONCE], points) @ members for i in chunks])
    rows, others = np.arange(len(points)), sizes[labels] - 1
    own = sums[rows, labels] / np.maximum(others, 1)
    sums[rows, labels] = np.inf
    next_best = (sums / sizes).min(axis=1)
    scale = np.maximum(own, next_best)
    scores = np.divide(
        next_best - own, scale, out=np.zeros(len(points)), where=(others > 0) & (scale > 0)
    )
    return float(np.average(scores, weights=counts))


def _counts(points: Array, weights: Array | None) -> Array:
    if weights is None:
        return np.ones(len(points))
    if len(weights) != len(points) or not (np.asarray(weights) > 0).all():
        raise ValueError("each point needs a weight above zero")
    return np.asarray(weights, dtype=np.float64)


def _partition(
    points: Array, labels: Labels, weights: Array | None
) -> tuple[Labels, Array, Array, Array]:
    """Give the labels without gaps, the points' weights, and the clusters' sizes and centres."""
    counts = _counts(points, weights)
    labels = (np.cumsum(np.bincount(labels) > 0) - 1)[labels]
    sizes = np.bincount(labels, counts).astype(np.float64)
    sums = np.column_stack([np.bincount(labels, counts * column) for column in points.T])
    return labels, counts, sizes, sums / sizes[:, None]


def _seed(points: Array, counts: Array, k: int, rng: np.random.Generator) -> Array:
    """Draw each centre by squared distance from those before, keeping the best of a few draws."""
    chosen = [rng.choice(len(points), p=counts / counts.sum())]
    gaps = cdist(points[chosen], points, "sqeuclidean")[0]
    while len(chosen) < k and (total := counts @ gaps) > 0:
        drawn = rng.choice(len(points), 2 + int(np.log(k)), p=counts * gaps / total)
        after = np.minimum(gaps, cdist(points[drawn], points, "sqeuclidean"))
        best = (after @ counts).argmin()
        chosen.append(drawn[best])
        gaps = after[best]
    return points[chosen]


def _settle(points: Array, counts: Array, centres: Array) -> Clusters:
    """Run Lloyd's rounds until no point changes its cluster."""
    labels = np.full(len(points), -1, dtype=np.intp)
    for _ in range(_MOST_ROUNDS):
        assigned = nearest(points, centres)[0]
        if np.array_equal(assigned, labels):
            break
        labels, _, _, centres = _partition(points, assigned, counts)
    return Clusters(centres, labels, float(counts @ ((points - centres[labels]) ** 2).sum(axis=1)))
