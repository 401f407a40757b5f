"""Times of day, as seconds after local midnight, on a dial that wraps round."""

from dataclasses import dataclass
from typing import TypeVar

from ..units import DAY
from .arrays import Array

_Clocks = TypeVar("_Clocks", float, Array)


@dataclass(frozen=True, slots=True)
class Hours:
    """A part of every day, which may pass midnight. It is empty if it ends as it starts."""

    start: float
    end: float

    def __contains__(self, clock: float) -> bool:
        return self.remaining(clock) > 0

    def remaining(self, clock: float) -> float:
        """Give the seconds to the end, or 0 outside these hours."""
        return max((self.end - self.start) % DAY - (clock - self.start) % DAY, 0.0)

    def wait(self, clock: float) -> float:
        """Give the seconds to the start, or 0 inside these hours."""
        return 0.0 if clock in self else (self.start - clock) % DAY


def clock_distance(clocks: _Clocks, clock: float) -> _Clocks:
    """Give the seconds between times of day, the shorter way round."""
    return abs((clocks - clock + DAY / 2) % DAY - DAY / 2)
