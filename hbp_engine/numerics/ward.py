"""Agglomerative clustering with Ward's linkage. Points are rows."""

from collections.abc import Iterable

import numpy as np

from .arrays import Array
from .kmeans import Labels


def ward(points: Array, ks: Iterable[int]) -> list[Labels]:
    """Cut one tree into each of `ks` clusters, numbered from 0; fewer if fewer points differ."""
    from scipy.cluster.hierarchy import fcluster, linkage

    if len(points) < 2:
        return [np.zeros(len(points), dtype=np.intp) for _ in ks]
    tree = linkage(points, "ward")
    return [fcluster(tree, k, "maxclust").astype(np.intp) - 1 for k in ks]
