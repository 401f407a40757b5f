"""Features of the distribution of a window's values, whatever their order."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from .windows import Windows, dot, quantile, ratio, total

_BINS = 10


def skewness(windows: Windows) -> Array:
    """The third standardised moment."""
    third = dot(windows.centred_squares, windows.centred) / windows.length
    return ratio(third, windows.variance**1.5)


def kurtosis(windows: Windows) -> Array:
    """The fourth standardised moment, less the 3 of a normal distribution."""
    fourth = dot(windows.centred_squares, windows.centred_squares) / windows.length
    return ratio(fourth, windows.variance**2) - 3


def median(windows: Windows) -> Array:
    """The middle value."""
    return quantile(windows.ordered, 0.5)


def _median_absolute_deviation(windows: Windows) -> Array:
    return quantile(np.sort(np.abs(windows.ordered - median(windows)[:, None])), 0.5)


def _histogram(windows: Windows) -> Array:
    """Counts in equal bins from the least value to the greatest."""
    above = windows.ordered - windows.ordered[:, :1]
    bins = np.minimum(ratio(_BINS * above, above[:, -1:]).astype(np.intp), _BINS - 1)
    bins += _BINS * np.arange(len(bins))[:, None]
    counts = np.bincount(bins.ravel(), minlength=_BINS * len(bins))
    return counts.reshape(-1, _BINS).astype(np.float64)


STATISTICAL: dict[str, Callable[[Windows], Array]] = {
    "mean": lambda w: w.mean,
    "median": median,
    "minimum": lambda w: w.ordered[:, 0],
    "maximum": lambda w: w.ordered[:, -1],
    "peak_to_peak": lambda w: w.ordered[:, -1] - w.ordered[:, 0],
    "lower_quartile": lambda w: quantile(w.ordered, 0.25),
    "upper_quartile": lambda w: quantile(w.ordered, 0.75),
    "interquartile_range": lambda w: quantile(w.ordered, 0.75) - quantile(w.ordered, 0.25),
    "variance": lambda w: w.variance,
    "standard_deviation": lambda w: np.sqrt(w.variance),
    "root_mean_square": lambda w: np.sqrt(w.energy / w.length),
    "mean_absolute_deviation": lambda w: total(np.abs(w.centred)) / w.length,
    "median_absolute_deviation": _median_absolute_deviation,
    "skewness": skewness,
    "kurtosis": kurtosis,
    "histogram": _histogram,
}
