"""The Local Outlier Factor of Breunig, Kriegel, Ng and Sander (2000)."""

import numpy as np
from numpy.typing import NDArray

from .arrays import Array


def local_outlier_factor(
    samples: Array, points: Array, neighbours: int, resolution: float = 1e-10
) -> Array:
    """Score new points against normal samples, a row each: about 1 among them, more outside.

    No reach counts as shorter than `resolution`, so that equal samples have a finite density.
    Every pair is measured, which suits a few hundred samples.
    """
    if not 1 <= neighbours < len(samples):
        raise ValueError(f"{len(samples)} samples cannot each have {neighbours} neighbours")
    among = _distances(samples, samples)
    np.fill_diagonal(among, np.inf)
    near, distances = _nearest(among, neighbours)
    radius = np.maximum(distances.max(axis=1), resolution)
    density = 1 / np.maximum(distances, radius[near]).mean(axis=1)
    near, distances = _nearest(_distances(points, samples), neighbours)
    factor: Array = density[near].mean(axis=1) * np.maximum(distances, radius[near]).mean(axis=1)
    return factor


def _distances(points: Array, samples: Array) -> Array:
    """Do without scipy, as a home with only ambient sensors has trends to score too."""
    distances: Array = np.linalg.norm(points[:, None] - samples, axis=2)
    return distances


def _nearest(distances: Array, count: int) -> tuple[NDArray[np.intp], Array]:
    near = np.argpartition(distances, count - 1, axis=1)[:, :count]
    return near, np.take_along_axis(distances, near, axis=1)
