"""Waits a little before calling somebody down, where they seem to be low on purpose."""

from collections import deque

import numpy as np

from hbp_engine.numerics.arrays import Array

from .resting import Spot

_PATIENCE = 20
"""Seconds. A judgement: enough to look under a bed, or for a flop onto one to be forgotten."""
_KNELT = 3
"""Seconds on all fours, with no falling, that show that the person got down by themselves."""
_STEADY = 4
"""Seconds of lying over which the trunk's position is taken, against brief radio errors."""
_LIKELY = 0.5
"""The probability from which the person counts as down."""


class Intent:
    """Tells lying down on purpose from a fall.

    Follows one spell of being low. It only ever delays: whoever stays down is reported.
    """

    def __init__(self) -> None:
        self._centres: deque[Array] = deque(maxlen=_STEADY)
        self._knelt_for = 0
        self._low_for = 0

    def excuses(
        self, state: str, down: float, centre: Array, spots: list[Spot], *, fell: bool
    ) -> bool:
        """Take a second, and tell whether being down does not count yet."""
        lying = state in ("lying", "lying_on_ground")
        if state == "walking":
            self._knelt_for = self._low_for = 0
        if fell:
            self._knelt_for = 0
        elif state == "on_all_fours":
            self._knelt_for += 1
        if down >= _LIKELY or state == "on_all_fours":
            self._low_for += 1
        elif lying:
            self._low_for = max(self._low_for - 1, 0)
        if not lying:
            self._centres.clear()
        self._centres.append(centre)
        places = (centre, np.median(self._centres, axis=0))
        resting = any(spot.holds(place) for spot in spots for place in places)
        on_purpose = self._knelt_for >= _KNELT or (resting and state != "sitting_on_ground")
        return on_purpose and down >= _LIKELY and self._low_for < _PATIENCE
