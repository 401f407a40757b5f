"""What each hour of the day is usually like for this person, which sets the thresholds."""

from dataclasses import dataclass, field
from math import log
from typing import NamedTuple

import numpy as np

from hbp_engine.findings.sparse import Scores

_DAYS_KEPT = 21
"""The latest days that are kept for each hour of the clock."""
_FEWEST = 18
"""Hours at and beside a time of day that it takes to judge it: six days' worth."""
_FEWEST_CARRIED = 5
_HIGH_QUANTILE = 0.8
"""The quantile of past scores that, with their median, sets a limit."""
_LEAST_MARGIN = 1.15
"""The lowest limit, as a multiple of the median score."""
_MORE_MINUTES = 15
"""An hour is restless only with this much more moving about than on a lively day."""
_RESTFUL = 1 / 3
"""An hour that is idle on more than this share of days is one of sleep or rest."""
_THOUSANDTHS = 1000

Row = tuple[int, int, int, int, int]
"""The three scores in thousandths, the minutes of moving about, and 1 if it was carried."""


class Usual(NamedTuple):
    """An hour of the day on ordinary days."""

    thresholds: Scores
    moving: float
    most_moving: float
    surprise: float
    """How unlikely it is to be carried yet idle, as a negative logarithm; 0 at a time of rest."""


def row(scores: Scores, moving: int, *, carried: bool) -> Row:
    """Give an hour as it is kept."""
    first, second, third = (round(score * _THOUSANDTHS) for score in scores)
    return first, second, third, moving, int(carried)


@dataclass(slots=True)
class Habits:
    """The last three weeks' ordinary hours, by the hour of the day."""

    hours: list[list[Row]] = field(default_factory=lambda: [[] for _ in range(24)])

    def learn(self, clock: int, hour: Row) -> None:
        """Take an hour as ordinary."""
        self.hours[clock] = [*self.hours[clock], hour][-_DAYS_KEPT:]

    def forget(self, clock: int) -> None:
        """Drop all that sets the thresholds of an hour of the day."""
        for beside in _around(clock):
            self.hours[beside] = []

    def usual(self, clock: int, leniency: float) -> Usual | None:
        """Describe an hour of the day, with those beside it, as habits shift by that much."""
        rows = np.array([each for beside in _around(clock) for each in self.hours[beside]])
        if len(rows) < _FEWEST or not self.hours[clock]:
            return None
        middle, high = np.quantile(rows[:, :4], [0.5, _HIGH_QUANTILE], axis=0)
        limits = np.maximum(2 * high - middle, _LEAST_MARGIN * middle).clip(min=1) * leniency
        first, second, third = (round(float(each) / _THOUSANDTHS, 3) for each in limits[:3])
        carried = [moving for *_, moving, worn in self.hours[clock] if worn]
        idle = (carried.count(0) + 0.5) / (len(carried) + 1)
        telling = len(carried) >= _FEWEST_CARRIED and idle <= _RESTFUL
        return Usual(
            (first, second, third),
            float(np.median(carried)) if 2 * len(carried) > len(self.hours[clock]) else 0.0,
            float(high[3] + _MORE_MINUTES) * leniency,
            -log(idle) if telling else 0.0,
        )


def _around(clock: int) -> tuple[int, int, int]:
    return (clock - 1) % 24, clock, (clock + 1) % 24
