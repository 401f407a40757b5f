"""A second of a device's motion as four numbers that do not depend on how it is turned.

Their scales are fixed, and 1 is a plain difference in each. Scales taken from the data, as in the
thesis, stretch the noise of sitting when there is little else, and differ from day to day.
"""

from collections import deque
from math import hypot, log10
from statistics import median
from typing import Literal, NamedTuple

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array

from .stance import QUIET, RATE, RECLINED, Bearing, Stance, angle

WIDTH = 4
"""Vigour, pace, being off one's feet, and tilt. A point has those of the body, then the wrist's."""
BODY, WRIST = slice(0, WIDTH), slice(WIDTH, 2 * WIDTH)
Effort = Literal["active", "standing", "sedentary"]

_SECONDS = 3
_FACE = [0.0, 0.0, 1.0]


class Second(NamedTuple):
    """The description of one second, which began at `time`."""

    time: float
    values: list[float]
    stirred: bool
    pulse: Array
    """The magnitude of the acceleration, by which devices are aligned."""


class Describer:
    """Describes one device's seconds, each with the two before it."""

    def __init__(self, bearing: Bearing) -> None:
        self._stance = Stance(bearing)
        self._spreads: deque[float] = deque(maxlen=_SECONDS)
        self._paces: deque[float] = deque(maxlen=_SECONDS)

    def add(self, block: MotionBlock) -> Second:
        """Take the next second."""
        felt, count = block.acceleration, len(block.acceleration)
        coarse = felt.reshape(RATE, -1, 3).sum(axis=1) * (RATE / count)
        mean = coarse.sum(axis=0) / RATE
        centred, changes = felt - mean, felt[1:] - felt[:-1]
        spread = (float(np.vdot(centred, centred)) / count) ** 0.5
        jerk = (float(np.vdot(changes, changes)) * count) ** 0.5
        self._spreads.append(spread)
        self._paces.append(jerk / (2 * np.pi * max(spread, QUIET)))
        up = (mean / max(hypot(*mean), 1.0)).tolist()

        vigour = _vigour(median(self._spreads))
        # The mean frequency of a device at rest is that of its noise.
        pace = min(vigour, 1.0) * min(median(self._paces) / 10, 1.0)
        if block.placement == "wrist":
            values = [vigour, pace, 0.0, angle(up, _FACE) / 180]
        else:
            lowered, lean = self._stance.add(coarse, up, spread)
            # A thigh is as level in a chair as in bed.
            tilt = 0.0 if block.placement == "pocket" else (lean - RECLINED) / 25
            values = [vigour, pace, float(lowered), min(max(tilt, 0.0), 1.0)]
        pulse = np.sqrt((coarse * coarse).sum(axis=1))
        return Second(block.start + block.offset, values, spread > QUIET, pulse)


def _vigour(spread: float) -> float:
    return 1.5 * min(log10(max(spread / QUIET, 1.0)), 1.5)


_ACTIVE, _ACTIVE_WRIST, _BUSY_HANDS, _BRISK = (_vigour(each) for each in (0.9, 2.0, 0.8, 6.0))


def effort(point: Array) -> Effort:
    """Judge a point by the body if it was seen. A wrist cannot tell standing from sitting."""
    vigour, _, lowered, _ = point[BODY]
    if np.isnan(vigour):
        return "active" if point[WRIST][0] >= _ACTIVE_WRIST else "sedentary"
    if vigour >= _ACTIVE:
        return "active"
    return "sedentary" if lowered >= 0.5 else "standing"


def describe(point: Array) -> str:
    """Put a cluster's centre into words."""
    (vigour, _, lowered, tilt), hands = point[BODY], point[WRIST][0]
    if (kind := effort(point)) == "active":
        if lowered >= 0.5:
            return "Bending or shifting"
        return "Moving vigorously" if vigour >= _BRISK else "Moving about"
    posture = "Standing" if kind == "standing" else "Lying" if tilt >= 0.5 else "Sitting"
    name = "Resting" if np.isnan(vigour) else posture
    return f"{name}, hands busy" if hands >= _BUSY_HANDS else name
