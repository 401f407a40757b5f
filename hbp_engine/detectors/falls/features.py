"""Describes the phases around an impact: before, the descent, the blow, settling and rest.

Only lengths and angles are used, so it does not matter which way round the device is worn, or
whether its axes are negated. No gyroscope is needed.
"""

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import length, unit

from .impacts import GRAVITY, MARGIN, RATE

_PHASES = (-3, -2, -1.3, -0.8, -0.5, -0.26, -0.08, 0.1, 0.3, 0.6, 1, 1.5, 2.2)
"""When each phase begins, in seconds from the peak. They are short where much happens."""
_STARTS = np.array([MARGIN + round(start * RATE) for start in _PHASES])
_LENGTHS = np.diff(_STARTS, append=2 * MARGIN)
_BEFORE = slice(0, MARGIN - 3 * RATE // 2)
_AFTER = slice(MARGIN + RATE, None)
_EVENT = slice(MARGIN - 3 * RATE // 2, MARGIN + RATE)
_SINKING = slice(MARGIN - RATE, MARGIN - RATE // 10)
_BLOW = slice(MARGIN - RATE // 10, MARGIN + RATE // 5)
_RINGING = slice(MARGIN - RATE // 2, MARGIN + RATE // 2)
_BANDS = (1, 2, 4, 7, 11, 16)
"""In Hz, where each band of that second's spectrum begins."""
_SMOOTH = RATE // 5
"""The length of the moving average, in samples."""
_QUANTILES = np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98])
_FLOOR = 0.1
"""In m/s². Less movement than this says more about the sensor than about the wearer."""


def describe(windows: Array) -> Array:
    """Give a row of features for each of the windows, which are stacked along the first axis."""
    size = length(windows)
    jerk = length(np.diff(windows, axis=1, prepend=windows[:, :1]))
    before, after = (unit(windows[:, part].mean(axis=1))[:, None] for part in (_BEFORE, _AFTER))
    means = np.add.reduceat(windows, _STARTS, axis=1) / _LENGTHS[:, None]
    ways = unit(means)
    spread = np.sqrt((_mean(size**2) - length(means) ** 2).clip(0))
    return np.column_stack(
        [
            _mean(size),
            np.minimum.reduceat(size, _STARTS, axis=1),
            np.log(np.maximum.reduceat(size, _STARTS, axis=1) + _FLOOR),
            np.log(spread + _FLOOR),
            np.log(_mean(jerk) + _FLOOR),
            angle(ways, before),
            angle(ways, after),
            angle(ways[:, 1:], ways[:, :-1]),
            angle(before, after),
            _descent(windows, size),
            _blow(windows, before, after),
            _quantiles(size[:, _EVENT]),
            np.log(_quantiles(jerk[:, _EVENT]) + _FLOOR),
            np.log(_quantiles(jerk[:, _AFTER]) + _FLOOR),
        ]
    )


def angle(one: Array, other: Array) -> Array:
    """Give the angles between unit vectors, in degrees."""
    degrees: Array = np.degrees(np.arccos((one * other).sum(axis=-1).clip(-1, 1)))
    return degrees


def _descent(windows: Array, size: Array) -> Array:
    """Estimate how fast and how far the device sank, and how much it turned on the way."""
    total = windows.cumsum(axis=1)
    smooth = (total[:, _SMOOTH:] - total[:, :-_SMOOTH]) / _SMOOTH
    columns = []
    for felt in (size[:, _EVENT], length(smooth)[:, _EVENT]):
        speed = (felt - GRAVITY).cumsum(axis=1) / RATE
        sinking = np.maximum.accumulate(speed, axis=1) - speed
        stopping = speed - np.minimum.accumulate(speed, axis=1)
        columns += [sinking.max(axis=1), sinking.mean(axis=1), stopping.max(axis=1)]
        columns += [speed[:, -1], felt.min(axis=1), felt.max(axis=1)]
    ways = unit(smooth[:, :: _SMOOTH // 2])
    turns = angle(ways[:, 1:], ways[:, :-1])
    columns += [part.mean(axis=1) for part in np.array_split(turns, 5, axis=1)]
    return np.column_stack(columns)


def _blow(windows: Array, before: Array, after: Array) -> Array:
    """Describe the blow: along and across the old and new ways up, and how sharp it was.

    A bed or a chair stops a body over a longer time than a floor does.
    """
    columns = []
    for up in (before, after):
        along = (windows * up).sum(axis=2)
        across = length(windows - along[..., None] * up)
        for part in (_SINKING, _BLOW):
            columns += [along[:, part].min(axis=1), along[:, part].max(axis=1)]
            columns += [across[:, part].max(axis=1), across[:, part].mean(axis=1)]
    spectrum = (np.abs(np.fft.rfft(windows[:, _RINGING], axis=1)) ** 2).sum(axis=2)
    bands = np.log(np.add.reduceat(spectrum, _BANDS, axis=1) + _FLOOR)
    return np.column_stack([*columns, bands, np.diff(bands, axis=1)])


def _mean(values: Array) -> Array:
    means: Array = np.add.reduceat(values, _STARTS, axis=1) / _LENGTHS
    return means


def _quantiles(values: Array) -> Array:
    return np.sort(values, axis=1)[:, (_QUANTILES * values.shape[1]).astype(int)]
