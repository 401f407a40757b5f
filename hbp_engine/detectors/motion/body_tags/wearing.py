"""Whether the tags are on a body, whether it has gone anywhere, and whether they give heights."""

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.observations import TagPosition
from hbp_engine.observations.anatomy import FIRST, SECOND

from .cleaning import RATE, Frames
from .expert import in_a_heap

_SMOOTHING = 1 / (2 * RATE)
"""Positions are averaged over about two seconds, which takes out most of the radio's noise."""
_DOUBT = RATE
"""Frames for which the tags must be together, or apart again. It is under the recogniser's lag."""
_PICKED_UP = 0.5
_TRAVELLED = 1.5
"""In metres, and both beyond what noise does to the averaged position of a tag at rest."""
_LEVEL_READINGS = 20


class Wearing:
    """Decides from the tags' averaged positions whether they are worn."""

    def __init__(self) -> None:
        self.heaped = False
        self._doubted_for = 0
        self._mean: Array | None = None
        self._heap: Array | None = None
        self._origin: Array | None = None

    def changed(self, frame: Frames) -> bool:
        """Take a frame, and tell whether the tags have just been taken off or put on."""
        mean = frame.positions if self._mean is None else self._mean
        mean = np.where(np.isnan(mean), frame.positions, mean)
        self._mean = mean = mean + _SMOOTHING * (frame.positions - mean)
        if self._origin is None:
            self._origin = mean
        averaged = frame._replace(distances=np.linalg.norm(mean[FIRST] - mean[SECOND], axis=1))
        heaped = any(in_a_heap(each, already=self.heaped) for each in (frame, averaged))
        if self.heaped and heaped and _farthest(mean, frame.positions, 0.0) > _PICKED_UP / 2:
            self._heap = frame.positions  # They are still being put down.
        if self.heaped and self._heap is not None:
            heaped |= _farthest(mean, self._heap, np.inf) < _PICKED_UP
        self._doubted_for = self._doubted_for + 1 if heaped != self.heaped else 0
        if self._doubted_for < _DOUBT:
            return False
        self.heaped, self._doubted_for, self._heap = heaped, 0, frame.positions
        return True

    def travelled(self) -> bool:
        """Whether the tags have gone some way since this last said so."""
        if self._mean is None or self._origin is None:
            return False
        self._origin = np.where(np.isnan(self._origin), self._mean, self._origin)
        if gone := _farthest(self._mean, self._origin, 0.0) >= _TRAVELLED:
            self._origin = self._mean
        return gone


def _farthest(positions: Array, before: Array, unknown: float) -> float:
    moves = np.linalg.norm(positions - before, axis=1)
    return float(max(moves[~np.isnan(moves)], default=unknown))


class Heights:
    """Notices a system that locates in two dimensions, and gives every tag the same height."""

    def __init__(self) -> None:
        self._last: TagPosition | None = None
        self._level_for = 0

    def are_missing(self, reading: TagPosition) -> bool | None:
        """Take a reading, and give the verdict, or None while there is none."""
        last, self._last = self._last, reading
        if last and reading.z != last.z:
            self._level_for = 0
            return False
        if last and (reading.x, reading.y) != (last.x, last.y):
            self._level_for += 1
        return self._level_for >= _LEVEL_READINGS or None
