"""Describes windows of acceleration by numbers that do not depend on how the device is turned."""

from typing import NamedTuple

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.features import extract
from hbp_engine.numerics.vectors import unit
from hbp_engine.profile import Placement

SECONDS = 4
"""Two strides even of a slow walk."""
RATE = MotionBlock.RATE // 2
"""Gait holds little above 10 Hz, and slow sensors see none of it."""
LENGTH = SECONDS * RATE

_SHAPE = ("skewness", "kurtosis", "difference_skewness")
_SIZE = ("standard_deviation", "mean_absolute_difference", "minimum", "median", "maximum")
_NAMES = (*_SHAPE, *_SIZE, "psd")
_BAND_EDGES = np.array([0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 16, 19, 22, 26, 32])
"""In columns of the spectrum, which are a quarter of a hertz apart. The last band is open."""
_LAGS = np.arange(-8, 9, 2)
"""In samples: about a step from first to last."""
_SHIFTED = (np.arange(LENGTH)[:, None] + _LAGS) % LENGTH
_SPEED_AT = np.arange(10, LENGTH, 10)
_FLOOR = 1e-3
_SITES: dict[Placement, tuple[int, int]] = {
    "waist": (0, 0),
    "chest": (0, 0),
    "pocket": (1, 0),
    "wrist": (0, 1),
}


class Description(NamedTuple):
    """The features of some windows, a row for each."""

    features: Array
    up: Array
    """The direction of the mean acceleration, in the device's axes."""
    forward: Array
    """The direction of travel, if this is a walk."""


def thinned(acceleration: Array) -> Array:
    """Bring a block's samples down to `RATE`."""
    return (acceleration[::2] + acceleration[1::2]) / 2


def describe(windows: Array, placement: Placement) -> Description:
    """Describe windows, each of `LENGTH` rows of three axes.

    A walker vaults over each leg like an inverted pendulum, so the forward acceleration goes with
    the rate of change of the vertical one. That gives the body's axes from the window alone. The
    sideways axis has no sign, so a device that negates all three axes is described the same.
    """
    count = len(windows)
    seconds = windows.reshape(count, SECONDS, RATE, 3).sum(axis=2)
    mean = seconds.sum(axis=1) / LENGTH
    up, centred = unit(mean), windows - mean[:, None]

    signals = np.empty((count, 4, LENGTH))
    vertical, onward, sideways, magnitude = signals.swapaxes(0, 1)
    vertical[:] = np.vecdot(centred, up[:, None])
    level = centred - vertical[..., None] * up[:, None]
    forward = unit(((vertical[:, None, 2:] - vertical[:, None, :-2]) @ level[:, 1:-1])[:, 0])
    onward[:] = np.vecdot(level, forward[:, None])
    sideways[:] = np.sqrt(np.abs(np.vecdot(level, level) - onward * onward))
    magnitude[:] = np.sqrt(np.vecdot(windows, windows))
    magnitude -= magnitude.sum(axis=1, keepdims=True) / LENGTH

    found = extract(signals, _NAMES, RATE)
    plain, spread = len(_SHAPE) + len(_SIZE), found[:, :, len(_SHAPE)] + _FLOOR
    bands = np.add.reduceat(found[:, :, plain:], _BAND_EDGES, axis=2)
    together = signals[:, 1:3] @ vertical[:, _SHIFTED] / LENGTH
    directions = unit(seconds)
    turns = 1 - np.vecdot(directions[:, 1:], directions[:, :1])
    parts = (
        np.arcsinh(found[:, :, :plain]),
        np.sqrt(bands) / spread[..., None],
        together / (spread[:, 1:3] * spread[:, :1])[..., None],
        np.sqrt(np.abs(turns)),
        np.arcsinh(magnitude.cumsum(axis=1)[:, _SPEED_AT] * (4 / RATE)),
        np.full((count, 2), _SITES[placement]),
    )
    return Description(np.concatenate([p.reshape(count, -1) for p in parts], axis=1), up, forward)
