"""Features of a window's spectrum.

Those named `psd_` are of Welch's power spectral density, as Finocchio takes them. The rest are of
the plain magnitude spectrum, as TSFEL takes them, in which the mean is the component at 0 Hz.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Array
from .statistical import kurtosis, skewness
from .temporal import peaks
from .windows import Windows, dot, entropy, ratio, total

_PROMINENT = 0.3
"""The share of the highest peak that a lower one needs, to count as the fundamental."""
_MEL_FILTERS = 20
_CEPSTRAL_COEFFICIENTS = 12
_SILENCE = 1e-12
"""Keeps the logarithm of an empty band finite."""


def _frequency_holding(windows: Windows, spectrum: Windows, share: float) -> Array:
    """The lowest frequency up to which the spectrum holds more than `share` of its sum."""
    beyond = spectrum.cumulative > share * spectrum.cumulative[:, -1:]
    frequencies: Array = windows.frequencies[beyond.argmax(axis=1)]
    return frequencies


def _without_mean(windows: Windows) -> Array:
    magnitudes = windows.spectrum.values.copy()
    magnitudes[:, 0] = 0
    return magnitudes


def _fundamental_frequency(windows: Windows) -> Array:
    """The frequency of the first prominent peak, or 0 if there is none."""
    magnitudes = _without_mean(windows)
    inner = magnitudes[:, 1:-1]
    found = (inner > magnitudes[:, :-2]) & (inner > magnitudes[:, 2:])
    found &= inner >= _PROMINENT * magnitudes.max(axis=1, keepdims=True)
    return np.where(found.any(axis=1), windows.frequencies[found.argmax(axis=1) + 1], 0.0)


def _spectral_entropy(windows: Windows) -> Array:
    return entropy(windows.spectrum.values[:, 1:] ** 2)


def _spectral_distance(windows: Windows) -> Array:
    """How far the cumulative spectrum lies below the straight line to its end."""
    cumulative = windows.spectrum.cumulative
    line: Array = cumulative[:, -1] * (cumulative.shape[1] / 2)
    return line - total(cumulative)


def _spectral_decrease(windows: Windows) -> Array:
    first, rest = windows.spectrum.values[:, 0], windows.spectrum.values[:, 1:]
    weights = 1 / np.arange(1, rest.shape[1] + 1)
    return ratio(rest @ weights - first * weights.sum(), total(rest))


def _spectral_slope(windows: Windows) -> Array:
    offsets = windows.frequencies - windows.frequencies.mean()
    slopes: Array = windows.spectral_shares @ (offsets / (offsets @ offsets))
    return slopes


def _spectral_variation(windows: Windows) -> Array:
    """One less the normalised correlation of neighbouring magnitudes."""
    lower, upper = windows.spectrum.values[:, :-1], windows.spectrum.values[:, 1:]
    return 1 - ratio(dot(lower, upper), np.sqrt(dot(lower, lower) * dot(upper, upper)))


@cache
def _mel_bank(length: int, rate: float) -> tuple[Array, Array]:
    """Give triangular filters that are even on the mel scale, and the cosine transform."""
    mels = np.log1p(np.fft.rfftfreq(length, 1 / rate) / 700)
    places = mels[:, None] * ((_MEL_FILTERS + 1) / mels[-1]) - np.arange(1, _MEL_FILTERS + 1)
    angles = np.outer(np.arange(_MEL_FILTERS) + 0.5, np.arange(1, _CEPSTRAL_COEFFICIENTS + 1))
    cosines = np.sqrt(2 / _MEL_FILTERS) * np.cos(np.pi / _MEL_FILTERS * angles)
    return np.maximum(1 - np.abs(places), 0), cosines


def _mfcc(windows: Windows) -> Array:
    filters, cosines = _mel_bank(windows.length, windows.rate)
    coefficients: Array = np.log(windows.density.values @ filters + _SILENCE) @ cosines
    return coefficients


SPECTRAL: dict[str, Callable[[Windows], Array]] = {
    "fundamental_frequency": _fundamental_frequency,
    "median_frequency": lambda w: _frequency_holding(w, w.spectrum, 0.5),
    "maximum_frequency": lambda w: _frequency_holding(w, w.spectrum, 0.95),
    "spectral_roll_on": lambda w: _frequency_holding(w, w.spectrum, 0.05),
    "spectral_roll_off": lambda w: _frequency_holding(w, w.spectrum, 0.95),
    "spectral_centroid": lambda w: w.spectral_moments[0],
    "spectral_spread": lambda w: np.sqrt(w.spectral_moments[1]),
    "spectral_skewness": lambda w: ratio(w.spectral_moments[2], w.spectral_moments[1] ** 1.5),
    "spectral_kurtosis": lambda w: ratio(w.spectral_moments[3], w.spectral_moments[1] ** 2),
    "spectral_entropy": _spectral_entropy,
    "spectral_distance": _spectral_distance,
    "spectral_decrease": _spectral_decrease,
    "spectral_slope": _spectral_slope,
    "spectral_variation": _spectral_variation,
    "spectral_peaks": lambda w: peaks(w.spectrum),
    "spectral_energy": lambda w: w.spectrum.energy / w.length,
    "maximum_power": lambda w: ratio(w.density.values.max(axis=1), w.variance),
    "mfcc": _mfcc,
    "psd": lambda w: w.density.values,
    "psd_mean_frequency": lambda w: ratio(
        w.density.values @ w.frequencies, total(w.density.values)
    ),
    "psd_median_frequency": lambda w: _frequency_holding(w, w.density, 0.5),
    "psd_principal_frequency": lambda w: w.frequencies[w.density.values[:, 1:].argmax(axis=1) + 1],
    "psd_entropy": lambda w: entropy(w.density.values),
    "psd_mean": lambda w: w.density.mean,
    "psd_standard_deviation": lambda w: np.sqrt(w.density.variance),
    "psd_skewness": lambda w: skewness(w.density),
    "psd_kurtosis": lambda w: kurtosis(w.density),
    "psd_maximum": lambda w: w.density.values.max(axis=1),
    "psd_peak_to_peak": lambda w: np.ptp(w.density.values, axis=1),
}
