"""Distances between two sets of points. Points are rows."""

from typing import Any

from .arrays import Array


def cdist(points: Array | list[Any], others: Array, metric: Any = "euclidean") -> Array:
    """Call scipy's `cdist`, which is imported only when it is first needed."""
    from scipy.spatial import distance

    result: Array = distance.cdist(points, others, metric)
    return result
