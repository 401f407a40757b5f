"""Gaussian kernel density estimates of many one-dimensional features at once.

`samples` has a row a day and a column a feature, with NaN where a value is missing; every
column needs at least one value. `points` has the same columns, and a NaN point gives NaN.
"""

from math import erfc, sqrt
from statistics import NormalDist

import numpy as np

from .arrays import Array

# Scott's rule: the bandwidth shrinks with the fifth root of the number of samples.
_SHRINKAGE = -1 / 5
# The interquartile range of a normal distribution, in standard deviations.
_NORMAL_IQR = 1.349
# Tail probabilities are cut off here, at a normal score of about 6, to stay finite.
_SMALLEST_TAIL = 1e-9
# Steps of the climb from each sample to its peak; the height settles long before the place.
_CLIMB_STEPS = 8

# `scipy.special` is faster, but this is all that a home with only motion sensors would load it for.
_erfc = np.vectorize(erfc, otypes=[float])
_normal_quantile = np.vectorize(NormalDist().inv_cdf, otypes=[float])


def quantiles(samples: Array, *levels: float) -> Array:
    """Return a row a level: `numpy.nanquantile` by column, without its slow loop."""
    ordered = np.sort(samples, axis=0)
    places = np.multiply.outer(levels, _counts(samples) - 1)
    below, columns = places.astype(int), np.arange(samples.shape[1])
    low, high = ordered[below, columns], ordered[np.ceil(places).astype(int), columns]
    result: Array = low + (high - low) * (places - below)
    return result


def scott_bandwidth(samples: Array) -> Array:
    """Return each column's bandwidth as `scipy.stats.gaussian_kde` chooses it; 0 if constant."""
    counts = _counts(samples)
    squares = np.nansum((samples - np.nansum(samples, axis=0) / counts) ** 2, axis=0)
    result: Array = np.sqrt(squares / np.maximum(counts - 1, 1)) * counts**_SHRINKAGE
    return result


def robust_bandwidth(samples: Array) -> Array:
    """Return Scott's bandwidth, narrowed where a few outliers inflate the spread."""
    lower, upper = quantiles(samples, 0.25, 0.75)
    from_quartiles = (upper - lower) / _NORMAL_IQR * _counts(samples) ** _SHRINKAGE
    result: Array = np.minimum(scott_bandwidth(samples), from_quartiles)
    return result


def density(samples: Array, bandwidth: Array, points: Array) -> Array:
    """Return the estimated density at each point."""
    total = _kernels(samples, bandwidth, points).sum(axis=1)
    result: Array = total / (_counts(samples) * bandwidth * np.sqrt(2 * np.pi))
    return result


def peak_density(samples: Array, bandwidth: Array) -> Array:
    """Return the highest density of each column, found by mean shift from every sample."""
    points, values = samples, np.nan_to_num(samples)
    for _ in range(_CLIMB_STEPS):
        kernels = _kernels(samples, bandwidth, points)
        points = (kernels * values).sum(axis=1) / kernels.sum(axis=1)
    result: Array = np.nanmax(density(samples, bandwidth, points), axis=0)
    return result


def normal_score(samples: Array, bandwidth: Array, points: Array) -> Array:
    """Return the standard normal value that is as far into its tail as each point is.

    0 is the median, and 2 is higher than about 98% of the estimate, whatever its shape.
    """
    shares = _erfc(-sqrt(0.5) * _offsets(samples, bandwidth, points)) / 2
    result: Array = shares.sum(axis=1) / _counts(samples)
    known = ~np.isnan(result)
    result[known] = _normal_quantile(np.clip(result[known], _SMALLEST_TAIL, 1 - _SMALLEST_TAIL))
    return result


def _counts(samples: Array) -> Array:
    counts: Array = np.isfinite(samples).sum(axis=0, dtype=np.float64)
    return counts


def _offsets(samples: Array, bandwidth: Array, points: Array) -> Array:
    """Return (point, sample, column) in bandwidths. A missing sample is infinitely far above."""
    offsets: Array = points[:, None] - np.where(np.isnan(samples), np.inf, samples)
    return offsets / bandwidth


def _kernels(samples: Array, bandwidth: Array, points: Array) -> Array:
    return np.exp(-0.5 * _offsets(samples, bandwidth, points) ** 2)
