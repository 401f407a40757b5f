"""Time, statistical and spectral features of many windows at once.

They are those of Fernandes 2019 (appendix A), Santos 2024 (4.4), Finocchio 2020 (3.3) and
Figueiredo (table I). Only what is asked for is computed, and features
share their sorts and transforms. A ratio that is undefined, as for a constant signal, is 0.

>>> extract(np.array([[1.0, 2.0, 3.0, 6.0]]), ["mean", "peak_to_peak"], rate=50)
array([[3., 5.]])
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from .spectral import SPECTRAL
from .statistical import STATISTICAL
from .temporal import TEMPORAL
from .windows import Windows, ratio

__all__ = ["FEATURES", "correlations", "extract", "signal_magnitude_area"]

FEATURES = STATISTICAL | TEMPORAL | SPECTRAL

_SHORTEST = 4
_CHUNK_SAMPLES = 32_768
"""Windows are taken this many samples at a time, so that the work stays in the CPU's cache."""


def extract(signals: Array, names: Sequence[str], rate: float) -> Array:
    """Replace the last axis, which is time, with the named features in order.

    Each takes one column, but for `histogram`, `autocorrelation`, `mfcc` and `psd`.
    """
    if unknown := [name for name in names if name not in FEATURES]:
        raise ValueError(f"there is no feature named {unknown[0]!r}")
    *shape, length = signals.shape
    if length < _SHORTEST:
        raise ValueError(f"a window needs at least {_SHORTEST} samples, not {length}")
    rows = np.ascontiguousarray(signals, np.float64).reshape(-1, length)
    step, chunks = max(_CHUNK_SAMPLES // length, 1), []
    for first in range(0, max(len(rows), 1), step):
        windows = Windows(rows[first : first + step], rate)
        columns = [FEATURES[name](windows) for name in names]
        chunks.append(np.concatenate([c if c.ndim == 2 else c[:, None] for c in columns], axis=1))
    table: Array = np.concatenate(chunks)
    return table.reshape((*shape, table.shape[1]))


def correlations(signals: Array) -> Array:
    """Give Pearson's r for each pair along the axis before time: 0 with 1, 0 with 2, and so on."""
    centred = signals - signals.mean(axis=-1, keepdims=True)
    products = centred @ centred.swapaxes(-1, -2)
    first, second = np.triu_indices(signals.shape[-2], 1)
    scale = np.sqrt(products[..., first, first] * products[..., second, second])
    return ratio(products[..., first, second], scale)


def signal_magnitude_area(signals: Array) -> Array:
    """Give the mean over time of the summed absolute values along the axis before it."""
    area: Array = np.abs(signals).sum(axis=-2).mean(axis=-1)
    return area
