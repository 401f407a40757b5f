"""Features of how a window's values follow one another."""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from .statistical import median, skewness
from .windows import Windows, ratio, total


def peaks(windows: Windows) -> Array:
    """How many samples are above both neighbours."""
    change = windows.differences.values
    return total((change[:, :-1] > 0) & (change[:, 1:] < 0))


def _troughs(windows: Windows) -> Array:
    change = windows.differences.values
    return total((change[:, :-1] < 0) & (change[:, 1:] > 0))


def _sign_changes(values: Array) -> Array:
    signs = np.sign(values)
    return total(signs[:, 1:] != signs[:, :-1])


def _centroid(windows: Windows) -> Array:
    """The moment about which the energy balances, in seconds from the start."""
    times = np.arange(windows.length) / windows.rate
    return ratio(windows.values**2 @ times, windows.energy)


def _slope(windows: Windows) -> Array:
    """The least-squares line's rise in one sample."""
    offsets = np.arange(windows.length) - (windows.length - 1) / 2
    slopes: Array = windows.values @ (offsets / (offsets @ offsets))
    return slopes


TEMPORAL: dict[str, Callable[[Windows], Array]] = {
    "autocorrelation": lambda w: w.autocorrelation[:, 1:],
    "zero_crossings": lambda w: _sign_changes(w.values),
    "mean_crossings": lambda w: _sign_changes(w.centred),
    "mean_difference": lambda w: w.differences.mean,
    "median_difference": lambda w: median(w.differences),
    "mean_absolute_difference": lambda w: w.differences.absolute.mean,
    "median_absolute_difference": lambda w: median(w.differences.absolute),
    "sum_absolute_difference": lambda w: total(w.differences.absolute.values),
    "difference_skewness": lambda w: skewness(w.differences),
    "distance": lambda w: total(np.sqrt(1 + w.differences.values**2)),
    "centroid": _centroid,
    "peaks": peaks,
    "troughs": _troughs,
    "slope": _slope,
    "absolute_energy": lambda w: w.energy,
    "total_energy": lambda w: w.energy * (w.rate / (w.length - 1)),
}
