"""HDBSCAN (Campello, Moulavi and Sander, 2013) on a matrix of distances."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .arrays import Array

NOISE = -1
_LEAST_DISTANCE = 1e-12
"""Keeps the density of identical points finite."""


@dataclass(slots=True)
class _Cluster:
    points: list[int]
    birth: float
    """The density, or inverse distance, at which it parts from its sibling."""
    stability: float = 0.0
    children: list["_Cluster"] = field(default_factory=list)


def hdbscan(distances: Array, least_size: int, neighbours: int | None = None) -> NDArray[np.intp]:
    """Label each point with its cluster, chosen by excess of mass, or with `NOISE`.

    A point's density is judged by its `neighbours` nearest points, itself among them, and by
    default by `least_size`. As published, all the points together are never a cluster.
    """
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    if least_size < 2:
        raise ValueError("a cluster must have at least 2 points")
    labels = np.full(len(distances), NOISE, dtype=np.intp)
    if len(distances) < 2 * least_size:
        return labels
    core = np.sort(distances, axis=1)[:, min(neighbours or least_size, len(distances)) - 1]
    reach = np.maximum(distances, np.maximum.outer(core, core))
    clusters = _condense(linkage(squareform(reach, checks=False), "single"), least_size)
    for cluster in reversed(clusters[1:]):
        below = sum(child.stability for child in cluster.children)
        if below > cluster.stability:
            cluster.stability = below
        else:
            cluster.children = []
    chosen = clusters[0].children
    while chosen:
        cluster = chosen.pop()
        chosen += cluster.children
        if not cluster.children:
            labels[cluster.points] = labels.max() + 1
    return labels


def _condense(merges: Array, least_size: int) -> list[_Cluster]:
    """Follow the merges back from the top. A parent is listed before its children."""
    count = len(merges) + 1
    points = [[point] for point in range(count)]
    for left, right in merges[:, :2].astype(int):
        points.append(points[left] + points[right])
    clusters = [_Cluster(points[-1], 0.0)]
    pending = [(len(points) - 1, clusters[0])]
    while pending:
        node, cluster = pending.pop()
        left, right, distance, _ = merges[node - count]
        density = 1 / max(distance, _LEAST_DISTANCE)
        large = [side for side in (int(left), int(right)) if len(points[side]) >= least_size]
        leaving = len(points[node])
        if len(large) == 1:
            leaving -= len(points[large[0]])
            pending.append((large[0], cluster))
        elif large:
            cluster.children = [_Cluster(points[side], density) for side in large]
            clusters += cluster.children
            pending += zip(large, cluster.children, strict=True)
        cluster.stability += leaving * (density - cluster.birth)
    return clusters
