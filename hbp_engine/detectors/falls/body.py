"""What a few seconds of acceleration say about the body that wears the device."""

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import unit

from .impacts import MARGIN, RATE

Direction = tuple[float, float, float]

STILL = 0.4
"""The `movement` of somebody who breathes and trembles, but does not shift."""
GAIT_SECONDS = 4
"""The seconds of samples in which gait is looked for."""

_STRIDES = slice(round(0.3 * RATE), round(1.7 * RATE))
"""The lags at which gait repeats, from a running step to a slow stride."""
_LEAST_BOUNCE, _BRISK_BOUNCE = 0.4, 1.5
"""The standard deviation of the bounce in any walk, and in a brisk one, in m/s²."""
_LEAST_REGULARITY = 0.4
"""The autocorrelation, at a stride's lag, from which movement is gait."""
_WEIGHTLESS = 2.5
"""Below this acceleration, in m/s², the device is falling freely."""
_FREE_FALL = round(0.3 * RATE)
"""A drop of 45 cm. A body that topples is never quite weightless for that long."""


def movement(samples: Array) -> float:
    """Give the spread of the acceleration, in m/s²."""
    return float(samples.var(axis=0).sum() ** 0.5)


def direction(samples: Array) -> Direction:
    """Give the way up, on the device's axes."""
    x, y, z = unit(samples.mean(axis=0)).tolist()
    return x, y, z


def alike(one: Direction, other: Direction, degrees: float) -> bool:
    """Whether two directions are within so many degrees."""
    return bool(np.dot(one, other) >= np.cos(np.radians(degrees)))


def has_gait(samples: Array, *, brisk: bool = False) -> bool:
    """Whether the samples bounce as regularly as in walking, up to their last second."""
    if len(samples) < GAIT_SECONDS * RATE:
        return False
    bounce = np.linalg.norm(samples, axis=1)
    bounce -= bounce.mean()
    if bounce[-RATE:].std() < (_BRISK_BOUNCE if brisk else _LEAST_BOUNCE):
        return False
    likeness = np.correlate(bounce, bounce, "full")[len(bounce) - 1 :] / (bounce @ bounce)
    lag = _STRIDES.start + int(likeness[_STRIDES].argmax())
    # A slow drift is like itself at every lag; a rhythm is unlike itself in between.
    return bool(likeness[lag] >= _LEAST_REGULARITY and likeness[:lag].min() < 0)


def fell_freely(window: Array) -> bool:
    """Whether the device was weightless before an impact, as when it is dropped."""
    felt = np.linalg.norm(window[MARGIN - RATE : MARGIN], axis=1)
    return bool((felt < _WEIGHTLESS).sum() >= _FREE_FALL)
