"""Clusters by density (Ester, Kriegel, Sander and Xu, 1996)."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Array

NOISE = -1


def dbscan(points: Array, radius: float, least: int) -> NDArray[np.intp]:
    """Label each row with its cluster, from 0, or with `NOISE`.

    A core point has `least` points within `radius`, itself included.
    """
    from scipy.spatial import KDTree

    labels = [NOISE] * len(points)
    tree = KDTree(points)
    near = tree.query_ball_tree(tree, radius)
    cluster = 0
    for first, neighbours in enumerate(near):
        if labels[first] != NOISE or len(neighbours) < least:
            continue
        cores = [first]
        while cores:
            for other in near[cores.pop()]:
                if labels[other] == NOISE:
                    labels[other] = cluster
                    if len(near[other]) >= least:
                        cores.append(other)
        cluster += 1
    return np.array(labels, dtype=np.intp)
