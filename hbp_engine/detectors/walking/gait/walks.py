"""Measures a run of steps from the acceleration of a worn device."""

from collections.abc import Iterator

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import unit
from hbp_engine.profile import Placement

from . import cycles
from .measures import (
    CADENCE,
    STEP_LENGTH,
    STEP_TIME,
    STEP_TIME_VARIABILITY,
    SWAY,
    WALKING_SPEED,
    Measured,
)

_LEG = 0.53
"""In body heights."""
_DOUBLE_SUPPORT = 1.25
"""Zijlstra and Hof's factor for the part of a step that the pendulum does not cover."""
_STEADY = 0.25
"""A stride that is off the others by this share holds a missed step, an extra one, or a stop."""
_SLIPPED = 0.9
"""The cosine of the most that the device may tilt between the halves of a run."""


def measure_walk(
    steps: Array, times: Array, acceleration: Array, placement: Placement, height: float
) -> Iterator[Measured]:
    """Take the times of an odd number of steps. A run that is not steady gives nothing.

    The body vaults over the leg like an inverted pendulum (Zijlstra and Hof 2003), so the length
    of a step follows from how far it rises and falls.
    """
    strides = steps[2:] - steps[:-2]
    step_time = float(strides.mean()) / 2
    if np.abs(strides / (2 * step_time) - 1).max() > _STEADY:
        return
    yield CADENCE, 60 / step_time
    yield STEP_TIME, step_time
    if placement == "wrist":
        return
    # Each step is compared with the last of the same foot, since a pocket feels the two unequally.
    changes = np.diff(strides)
    yield STEP_TIME_VARIABILITY, 100 * float(np.sqrt(np.mean(changes**2) / 2)) / step_time

    inside = slice(*times.searchsorted(steps[[0, -1]]))
    felt = acceleration[inside]
    early, late = (unit(half.mean(axis=0)) for half in np.array_split(felt, 2))
    if early @ late < _SLIPPED:
        return
    up = unit(early + late)
    weights, _ = cycles.fit(np.interp(times[inside], steps[::2], np.arange(len(steps[::2]))), felt)
    per_stride, per_step = weights[:2], weights[2:4]
    stride_rate = np.pi / step_time
    bounce = 2 * float(np.linalg.norm(per_step @ up)) / (2 * stride_rate) ** 2
    leg = _LEG * height
    if bounce < leg:
        length = _DOUBLE_SUPPORT * 2 * (bounce * (2 * leg - bounce)) ** 0.5
        yield STEP_LENGTH, 100 * length
        yield WALKING_SPEED, length / step_time
    if placement != "pocket":
        level = per_stride - np.outer(per_stride @ up, up)
        yield SWAY, 100 * 2 * float(np.linalg.norm(level, 2)) / stride_rate**2
