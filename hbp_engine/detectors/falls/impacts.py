"""Finds the jolts in a stream that could be the impact of a fall."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array

RATE = MotionBlock.RATE
GRAVITY = 9.81
MARGIN = 3 * RATE
"""The samples that are kept on either side of an impact."""

_JOLT = 14.0
"""In m/s². Low, because a slow sensor misses the top of the peak."""
_BEFORE, _AFTER = RATE // 2, RATE
"""An impact is the highest sample from this long before it to this long after."""
_CALMER = 0.8
"""Jolts that go on at this share of the peak, two seconds later, are steps."""
_WAIT = MARGIN // RATE
_FILL = RATE // 2


@dataclass(frozen=True, slots=True, eq=False)
class Impact:
    """A jolt, with the acceleration around it."""

    time: float
    """On the stream's clock."""
    window: Array
    """`MARGIN` rows before the peak, and as many from it on."""


class Impacts:
    """Keeps the last few seconds of one stream. A second without a jolt costs almost nothing."""

    def __init__(self) -> None:
        self._seconds: deque[Array] = deque(maxlen=2 * _WAIT + 1)
        self._peaks: deque[float] = deque(maxlen=2 * _WAIT + 1)
        self._newest = 0.0

    def add(self, start: float, acceleration: Array) -> list[Impact]:
        """Take the next second, and give the impact whose window it completes, if any."""
        self._seconds.append(acceleration)
        self._peaks.append(float(np.einsum("ij,ij->i", acceleration, acceleration).max()) ** 0.5)
        self._newest = start
        return self._impact(_WAIT)

    @property
    def is_jolted(self) -> bool:
        """Whether the latest second holds a jolt of any kind."""
        return self._peaks[-1] >= _JOLT

    def finish(self) -> list[Impact]:
        """Give the impacts that still wait for samples, and start afresh."""
        found = [impact for age in reversed(range(_WAIT)) for impact in self._impact(age)]
        self._seconds.clear()
        self._peaks.clear()
        return found

    def recent(self, seconds: int) -> Array:
        """Give the latest samples: at most so many seconds of them."""
        return np.concatenate(list(self._seconds)[-seconds:])

    def _impact(self, age: int) -> list[Impact]:
        second = len(self._peaks) - 1 - age
        if second < 0 or (peak := self._peaks[second]) < _JOLT:
            return []
        if age == _WAIT and self._peaks[-1] > _CALMER * peak:
            return []
        samples = np.concatenate(self._seconds)
        squares = np.einsum("ij,ij->i", samples, samples)
        within = int(squares[second * RATE : (second + 1) * RATE].argmax())
        at = second * RATE + within
        if squares[max(at - _BEFORE, 0) : at + _AFTER].max() > squares[at]:
            return []
        return [Impact(self._newest - age + within / RATE, around(samples, at))]


def around(samples: Array, at: int) -> Array:
    """Cut a window. Where the stream is too short, it is taken to go on as it began or ended."""
    rows = np.arange(at - MARGIN, at + MARGIN)
    early, late = rows < 0, rows >= len(samples)
    rows[early] %= _FILL
    calm = max(min(_FILL, (len(samples) - at) // 2), 1)
    rows[late] = len(samples) - 1 - (rows[late] - len(samples)) % calm
    return samples.take(rows, axis=0)
