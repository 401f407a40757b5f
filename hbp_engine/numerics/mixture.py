"""Gaussian mixtures with full covariances, fitted by expectation maximisation. Points are rows."""

from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .kmeans import Labels, kmeans

_MOST_ROUNDS = 100


@dataclass(frozen=True, slots=True, eq=False)
class Mixture:
    """Components along the first axis."""

    shares: Array
    means: Array
    covariances: Array

    def log_joint(self, points: Array) -> Array:
        """Give the log of share times density, a row a point and a column a component."""
        roots = np.linalg.cholesky(self.covariances)
        whitened = (points - self.means[:, None]) @ np.linalg.inv(roots).swapaxes(1, 2)
        volumes = np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1)
        constant = np.log(self.shares) - volumes - points.shape[1] / 2 * np.log(2 * np.pi)
        joint: Array = constant - (whitened**2).sum(axis=2).T / 2
        return joint

    def predict(self, points: Array) -> Labels:
        """Give each point's likeliest component."""
        labels: Labels = self.log_joint(points).argmax(axis=1)
        return labels


def fit_mixture(
    points: Array,
    k: int,
    *,
    weights: Array | None = None,
    seed: int = 0,
    floor: float = 1e-6,
    tolerance: float = 1e-3,
) -> Mixture:
    """Fit from a k-means start, until the mean log likelihood gains less than `tolerance`.

    `floor` is added to every variance. There are fewer than `k` components if fewer points differ.
    """
    start = kmeans(points, k, weights=weights, seed=seed)
    counts = np.ones(len(points)) if weights is None else weights
    members, before = np.eye(len(start.centres))[start.labels], -np.inf
    for _ in range(_MOST_ROUNDS):
        mixture = _maximise(points, members * counts[:, None], floor)
        joint = mixture.log_joint(points)
        total = np.logaddexp.reduce(joint, axis=1)
        if abs((likelihood := np.average(total, weights=counts)) - before) < tolerance:
            break
        members, before = np.exp(joint - total[:, None]), likelihood
    return mixture


def _maximise(points: Array, members: Array, floor: float) -> Mixture:
    sizes = members.sum(axis=0) + np.finfo(float).eps
    means = members.T @ points / sizes[:, None]
    centred = points - means[:, None]
    scatter = (centred * members.T[:, :, None]).swapaxes(1, 2) @ centred / sizes[:, None, None]
    return Mixture(sizes / sizes.sum(), means, scatter + floor * np.eye(points.shape[1]))
