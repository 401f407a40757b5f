"""Principal component analysis, from points or from their mean and covariance alone."""

from dataclasses import dataclass

import numpy as np

from .arrays import Array

_CONSTANT = 1e-6
"""A column that spreads less than this is not scaled."""


@dataclass(frozen=True, slots=True, eq=False)
class Components:
    """The directions in which points spread most, the widest first."""

    mean: Array
    scale: Array
    axes: Array
    """A row each, of length one, with its largest entry positive."""

    def project(self, points: Array) -> Array:
        """Give each row's coordinates along the axes."""
        return (points - self.mean) / self.scale @ self.axes.T


def from_moments(mean: Array, covariance: Array, count: int, *, standardise: bool) -> Components:
    """Give the first `count` components, of the columns as they are or scaled to equal spread."""
    spread = np.sqrt(np.maximum(np.diag(covariance), 0))
    scale = np.where(standardise & (spread > _CONSTANT), spread, 1.0)
    axes = np.linalg.eigh(covariance / np.outer(scale, scale))[1].T[::-1][:count]
    signs = np.sign(axes[np.arange(len(axes)), np.abs(axes).argmax(axis=1)])
    return Components(mean, scale, axes * signs[:, None])


def pca(points: Array, count: int, *, standardise: bool = False) -> Components:
    """Give the first `count` components of the rows."""
    mean = points.mean(axis=0)
    centred = points - mean
    return from_moments(mean, centred.T @ centred / len(points), count, standardise=standardise)
