"""Windows of a signal, with the intermediate results that several features share."""

from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array

_TINY = 1e-24
"""A denominator below this is the rounding error of a constant signal."""


def ratio(top: NDArray[Any], bottom: NDArray[Any]) -> Array:
    """Divide by something that is never negative, giving 0 where it is 0."""
    quotient: Array = top / np.where(bottom > _TINY, bottom, np.inf)
    return quotient


def dot(first: Array, second: Array) -> Array:
    """Give each row's sum of products."""
    sums: Array = np.vecdot(first, second)
    return sums


def total(rows: NDArray[Any]) -> Array:
    """Give each row's sum. As a matrix product, it is several times as fast on short rows."""
    return rows @ _ones(rows.shape[1])


def quantile(ordered: Array, share: float) -> Array:
    """Interpolate a quantile in rows that are already sorted."""
    index, rest = divmod(share * (ordered.shape[1] - 1), 1)
    low = ordered[:, int(index)]
    return low + rest * (ordered[:, int(index) + 1] - low) if rest else low


def entropy(weights: Array) -> Array:
    """Give the Shannon entropy of each row's weights, from 0 (one has it all) to 1 (all equal)."""
    shares = ratio(weights, total(weights)[:, None])
    entropies: Array = -dot(shares, np.log(shares + _TINY)) / np.log(weights.shape[1])
    return entropies


@cache
def _ones(count: int) -> Array:
    return np.ones(count)


@cache
def _frequencies(length: int, rate: float) -> Array:
    return np.fft.rfftfreq(length, 1 / rate).astype(np.float64)


@cache
def _hann(length: int) -> Array:
    return np.hanning(length + 1)[:-1].astype(np.float64)


class Windows:
    """Evenly sampled windows, a row each. Whatever is derived is computed once, on first use."""

    def __init__(self, values: Array, rate: float) -> None:
        self.values, self.rate = values, rate
        self.length: int = values.shape[1]

    @cached_property
    def mean(self) -> Array:
        """The mean of each row."""
        return total(self.values) / self.length

    @cached_property
    def centred(self) -> Array:
        """The values less their mean."""
        return self.values - self.mean[:, None]

    @cached_property
    def centred_squares(self) -> Array:
        """The squares of `centred`."""
        return self.centred * self.centred

    @cached_property
    def variance(self) -> Array:
        """The population variance."""
        return total(self.centred_squares) / self.length

    @cached_property
    def energy(self) -> Array:
        """The sum of the squared values."""
        return dot(self.values, self.values)

    @cached_property
    def ordered(self) -> Array:
        """The values in rising order."""
        return np.sort(self.values)

    @cached_property
    def differences(self) -> "Windows":
        """The change from each sample to the next."""
        return Windows(self.values[:, 1:] - self.values[:, :-1], self.rate)

    @cached_property
    def absolute(self) -> "Windows":
        """The values without their signs."""
        return Windows(np.abs(self.values), self.rate)

    @property
    def frequencies(self) -> Array:
        """The frequency of each column of a spectrum, in Hz."""
        return _frequencies(self.length, self.rate)

    @cached_property
    def spectrum(self) -> "Windows":
        """The magnitude of the Fourier transform, with no taper and with the mean left in."""
        return Windows(np.abs(np.fft.rfft(self.values)), self.rate)

    @cached_property
    def cumulative(self) -> Array:
        """The running sum of the values."""
        return self.values.cumsum(axis=1)

    @cached_property
    def spectral_shares(self) -> Array:
        """The spectrum as a distribution over `frequencies`."""
        return ratio(self.spectrum.values, total(self.spectrum.values)[:, None])

    @cached_property
    def spectral_moments(self) -> tuple[Array, Array, Array, Array]:
        """The mean of that distribution, and its second to fourth central moments."""
        centroid = self.spectral_shares @ self.frequencies
        offsets = self.frequencies - centroid[:, None]
        squares = offsets * offsets
        weighted = squares * self.spectral_shares
        return centroid, total(weighted), dot(weighted, offsets), dot(weighted, squares)

    @cached_property
    def density(self) -> "Windows":
        """The power spectral density, by Welch's method with the window as its one segment."""
        taper = _hann(self.length)
        transform = np.fft.rfft(self.centred * taper)
        power = (transform.real**2 + transform.imag**2) * (2 / (self.rate * (taper @ taper)))
        power[:, 0] /= 2
        if self.length % 2 == 0:
            power[:, -1] /= 2
        return Windows(power, self.rate)

    @cached_property
    def autocorrelation(self) -> Array:
        """The correlation with itself at lags up to half the window, corrected for the overlap."""
        lags = self.length // 2 + 1
        transform = np.fft.rfft(self.centred, 2 * self.length)
        sums = np.fft.irfft(transform.real**2 + transform.imag**2)[:, :lags]
        return ratio(sums / (self.length - np.arange(lags)), self.variance[:, None])
