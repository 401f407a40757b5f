"""The three ways of clustering, and their score against the labels."""

from collections.abc import Callable, Sequence

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kmeans import Labels, kmeans, nearest
from hbp_engine.numerics.mixture import fit_mixture
from hbp_engine.numerics.ward import ward

from .cohorts import Table

Method = Callable[[Array, Array, int], Labels]
"""Forms so many clusters on the first points, and puts the second points in them."""

METHODS: dict[str, Method] = {
    "k-means": lambda old, new, k: nearest(new, kmeans(old, k, starts=2).centres)[0],
    # A tree cannot place new points, so they are clustered afresh, as in the thesis (4.5.2).
    "Ward": lambda _old, new, k: ward(new, [k])[0],
    "Gaussian mixture": lambda old, new, k: fit_mixture(old, k).predict(new),
}


def scaled(points: Array, like: Array) -> Array:
    """Shift and stretch each column so that `like` would run from 0 to 1."""
    span = np.ptp(like, axis=0)
    unit: Array = (points - like.min(axis=0)) / np.where(span > 1e-9, span, np.inf)
    return unit


def contingency(classes: Labels, clusters: Labels) -> Labels:
    """Count the points by class and cluster."""
    counts = np.zeros((classes.max() + 1, clusters.max() + 1), dtype=np.intp)
    np.add.at(counts, (classes, clusters), 1)
    return counts


def adjusted_rand(classes: Labels, clusters: Labels) -> float:
    """Give the ARI. Selection asks for it so often that scikit-learn's checks would dominate."""
    counts = contingency(classes, clusters)
    both, rows, columns, every = (
        float(np.sum(each * (each - 1)))
        for each in (counts, counts.sum(axis=1), counts.sum(axis=0), counts.sum())
    )
    chance = rows * columns / max(every, 1)
    room = (rows + columns) / 2 - chance
    return (both - chance) / room if room else 1.0


def assign(method: str, features: Sequence[int], old: Table, new: Table) -> Labels:
    """Form a cluster for each class of `old`, without its labels, and put `new` in them."""
    before, after = old.points[:, features], new.points[:, features]
    count = len(np.unique(old.classes))
    return METHODS[method](scaled(before, before), scaled(after, before), count)


def score(method: str, features: Sequence[int], old: Table, new: Table | None = None) -> float:
    """Give the ARI of clusters on the windows that formed them, or on new ones."""
    new = new or old
    return adjusted_rand(new.classes, assign(method, features, old, new))
