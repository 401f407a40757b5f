"""Butterworth filters for streams. Importing `scipy.signal` for them would take 25 MB."""

from functools import cache

import numpy as np

from .arrays import Array

Band = float | tuple[float, float]
"""In Hz: the corner of a low-pass filter, or the two of a band-pass."""


@cache
def design(order: int, band: Band, rate: int) -> tuple[Array, Array]:
    """Give the numerator and the denominator, by the bilinear transform."""
    corners = np.tan(np.pi * np.atleast_1d(band) / rate)
    poles = -np.exp(1j * np.pi * np.arange(1 - order, order, 2) / (2 * order))
    if len(corners) == 1:
        width, zeros = corners[0], [-1.0] * order
        poles *= width
    else:
        width, zeros = corners[1] - corners[0], [-1.0, 1.0] * order
        poles *= width / 2
        spread = np.sqrt(poles**2 - corners.prod())
        poles = np.concatenate([poles + spread, poles - spread])
    gain = (width**order / np.prod(1 - poles)).real
    denominator = np.poly((1 + poles) / (1 - poles)).real
    return gain * np.poly(zeros), denominator.astype(np.float64)


class Butterworth:
    """A causal filter over columns, which starts settled on the row `first`."""

    def __init__(self, order: int, band: Band, rate: int, first: Array) -> None:
        self._b, self._a = design(order, band, rate)
        self._memory = np.tile(first / self._a.sum(), (len(self._a) - 1, 1))
        self._feedback: Array = np.empty((0, 0))

    def __call__(self, values: Array) -> Array:
        """Filter the next rows. The recursion is a banded triangular system, solved by LAPACK."""
        from scipy.linalg.lapack import dtbtrs

        kept, count = len(self._memory), len(values)
        if self._feedback.shape[1] != kept + count:
            self._feedback = np.tile(self._a, (kept + count, 1)).T
            for lag in range(1, kept):
                self._feedback[lag, : kept - lag] = 0  # The remembered rows are solved already.
        rows = np.concatenate([self._memory, values])
        inner, _ = dtbtrs(self._feedback, rows, uplo="L", diag="U")
        self._memory = inner[count:]
        filtered: Array = np.array([np.convolve(each, self._b, "valid") for each in inner.T]).T
        return filtered
