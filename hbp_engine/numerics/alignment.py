"""The delay between two devices that felt the same movement, by cross-correlation."""

from typing import NamedTuple

import numpy as np

from .arrays import Array


class Alignment(NamedTuple):
    """`second[i + lag]` was felt with `first[i]`, and so shifted they correlate by `strength`."""

    lag: int
    strength: float


def align(first: Array, second: Array, most: int | None = None) -> Alignment:
    """Find the lag, of up to `most` samples either way, at which two signals agree best.

    They share a rate, but need not share a length. A flat signal gives no lag and no strength.

    >>> align(np.array([0.0, 1, 0, 0, 0]), np.array([0.0, 0, 0, 1, 0])).lag
    2
    """
    if not all(
        each.ndim == 1 and len(each) and np.isfinite(each).all() for each in (first, second)
    ):
        raise ValueError("alignment needs two rows of finite numbers")
    if not np.ptp(first) or not np.ptp(second):
        return Alignment(0, 0.0)
    first, second = first - first.mean(), second - second.mean()
    lags = np.arange(1 - len(first), len(second))
    if most is not None:
        lags = lags[np.abs(lags) <= most]
    size = 1 << (len(first) + len(second)).bit_length()
    products = np.fft.irfft(np.fft.rfft(second, size) * np.fft.rfft(first, size).conj(), size)[lags]
    best = products.argmax()
    scale = np.linalg.norm(first) * np.linalg.norm(second)
    return Alignment(int(lags[best]), float(products[best] / scale))
