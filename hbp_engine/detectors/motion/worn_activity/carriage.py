"""Tells a device on a body, however still, from one that has been put down."""

from collections import deque
from math import cos, dist, hypot, radians

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.profile import Placement
from hbp_engine.units import HOUR, MINUTE

_PARTS = 5
"""A fifth of a second holds samples of its own even at 12.5 Hz, so its noise is its own too."""
_MEANS = np.kron(np.eye(_PARTS), np.full(MotionBlock.RATE // _PARTS, _PARTS / MotionBlock.RATE))
_BENDS = np.diff(_MEANS, 2, axis=0)
"""Takes a second to the second differences of its parts' means, which slow sway leaves alone."""
_NOISE_IN_A_SHIFT = 2 / _PARTS / (6 * len(_BENDS))
"""Turns their sum of squares into the squared shift between seconds that noise alone gives."""
_BREATHS = 8
"""Seconds over which sway is measured."""
_ABOVE_NOISE = 7.0
"""The squared shift has to be this many times that, which noise all but never is."""
_LEAST_SWAY = 0.01
"""In m/s² from one second to the next, a twentieth of a degree. A sensor drifts by less."""
_TREMOR = 0.05
_HANDLED = 0.3
"""In m/s². A second spreads by the first on most bodies, and by the second on a moving one."""
_TURNED = 1.0
"""In m/s², about 6°. A phone that vibrates on a table does not turn."""
_LEVEL = cos(radians(5))
"""A table, a camera bump and a sensor's offset tilt a device by less than this."""
_PATIENCE: dict[Placement, tuple[float, float]] = {
    "waist": (10, 10 * MINUTE),
    "chest": (10, 10 * MINUTE),
    "pocket": (10, 30 * MINUTE),
    "wrist": (30, 3 * HOUR),
}
"""Seconds without life, level and tilted. The further from the chest, the less breathing shows."""


class Carriage:
    """Decides whether a device is being carried.

    A device has been put down when it shows no life: soon if it is level, late if it is not.

    Life is movement, or slow sway well above the sensor's own noise, as breathing gives. A body
    seldom holds a device level. One in a stand or a bag is taken to be carried for a while, which
    errs on the side of watching someone who is asleep or unconscious.
    """

    def __init__(self) -> None:
        self.carried = False
        self.spread = 0.0
        """The root mean square of the last second about its mean, in m/s²."""
        self._lifeless = 0
        self._shifts: deque[float] = deque(maxlen=_BREATHS)
        self._noises: deque[float] = deque(maxlen=_BREATHS)
        self._mean: list[float] | None = None
        self._left_at: list[float] | None = None

    def update(self, block: MotionBlock) -> None:
        """Take a second."""
        mean = self._measure(block)
        level, sways = abs(mean[2]) > _LEVEL * hypot(*mean), self._sways()
        if self.carried:
            self._lifeless = 0 if sways or self.spread > _HANDLED else self._lifeless + 1
            if self._lifeless >= _PATIENCE[block.placement][0 if level else 1]:
                self.carried, self._left_at, self._lifeless = False, mean, 0
        elif self._left_at is not None:
            self.carried = sways or dist(mean, self._left_at) > _TURNED
        else:
            self.carried, self._left_at = self.spread > (_HANDLED if level else _TREMOR), mean

    def _measure(self, block: MotionBlock) -> list[float]:
        centre = block.acceleration.sum(axis=0) / MotionBlock.RATE
        centred, bends = block.acceleration - centre, _BENDS @ block.acceleration
        mean: list[float] = centre.tolist()
        self.spread = (float(np.vdot(centred, centred)) / MotionBlock.RATE) ** 0.5
        self._shifts.append(dist(mean, self._mean or mean) ** 2)
        self._noises.append(float(np.vdot(bends, bends)) * _NOISE_IN_A_SHIFT)
        self._mean = mean
        return mean

    def _sways(self) -> bool:
        """Whether most of the last seconds shifted, as a knock on a table does not make them."""
        if len(self._shifts) < _BREATHS:
            return False
        shift = sorted(self._shifts)[_BREATHS // 2]
        return shift > max(_ABOVE_NOISE * sum(self._noises) / _BREATHS, _LEAST_SWAY**2)
