"""Resampling, denoising and gravity separation, for streams that arrive a piece at a time."""

from functools import cache

import numpy as np

from .arrays import Array
from .butterworth import Butterworth

_OVERSAMPLING = 4
_MEDIAN_SAMPLES = 5
"""A tenth of a second at 50 Hz, as the 11 samples of Santos are at 100 Hz."""
_NOISE_HZ = 20.0
_GRAVITY_HZ = 0.3


@cache
def _grid(count: int, rate: int) -> Array:
    return (np.arange(count * _OVERSAMPLING) + 0.5) / (rate * _OVERSAMPLING)


def resample(times: Array, values: Array, start: float, count: int, rate: int) -> Array:
    """Give `count` even samples from `start`. Each is a mean, so a faster source does not alias."""
    grid, times = _grid(count, rate), times - start
    fine = np.array([np.interp(grid, times, column) for column in values.T])
    coarse: Array = fine.reshape(-1, count, _OVERSAMPLING).sum(axis=2).T / _OVERSAMPLING
    return coarse


class GravitySplitter:
    """Separates gravity from the body's own acceleration (Santos 2024, section 4.3).

    A median filter and a 20 Hz Butterworth filter remove noise, and what passes 0.3 Hz is gravity.
    Being causal, gravity follows a change of posture about a second late.
    """

    def __init__(self, first: Array, rate: int) -> None:
        self._tail = np.tile(first[0], (_MEDIAN_SAMPLES - 1, 1))
        self._noise = Butterworth(3, _NOISE_HZ, rate, first[0])
        self._gravity = Butterworth(2, _GRAVITY_HZ, rate, first.mean(axis=0))

    def __call__(self, acceleration: Array) -> tuple[Array, Array]:
        """Give the gravity and the body acceleration of the next samples."""
        padded, count = np.concatenate([self._tail, acceleration]), len(acceleration)
        self._tail = padded[count:]
        windows = np.array([padded[shift : shift + count] for shift in range(_MEDIAN_SAMPLES)])
        windows.sort(axis=0)
        denoised = self._noise(windows[_MEDIAN_SAMPLES // 2])
        gravity = self._gravity(denoised)
        return gravity, denoised - gravity
