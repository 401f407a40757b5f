"""The monitor's time, which never goes back and never stands still, whatever the clock does."""

import time
from typing import NamedTuple

from ..units import NEVER

_SLOWED = 0.9
"""While the system's clock is behind, time passes at this rate, so that the two meet again."""
_NOTICED = 1.0
"""Seconds by which the clock must be behind for that to be reported. A judgement."""


class Tick(NamedTuple):
    """A reading of the clock, in seconds."""

    now: float
    leap: float = 0.0
    """How far it has jumped ahead since the reading before, or since the monitor last ran."""
    behind: float = 0.0
    """How far the system's clock is behind `now`."""


class Clock:
    """Follows the system's clock, from the time `last` at which the monitor last ran."""

    def __init__(self, last: float = -NEVER) -> None:
        self._last, self._read_at = last, time.monotonic()

    def read(self) -> Tick:
        """Give the time."""
        wall, read_at = time.time(), time.monotonic()
        passed, self._read_at = max(read_at - self._read_at, 0.0), read_at
        leap = 0.0 if self._last == -NEVER else max(wall - self._last - passed, 0.0)
        self._last = max(wall, self._last + _SLOWED * passed)
        behind = self._last - wall
        return Tick(self._last, leap, behind if behind > _NOTICED else 0.0)
