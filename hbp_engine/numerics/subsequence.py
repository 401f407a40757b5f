"""Finds a short series in a long one by dynamic time warping."""

from typing import NamedTuple

import numpy as np

from .arrays import Array
from .dtw import accumulate

_CANDIDATES = 10
"""The percentile of the paths' totals below which an end is considered."""


class Stretch(NamedTuple):
    """The samples from `start` up to but not including `stop`, and how unlike the pattern."""

    start: int
    stop: int
    cost: float


def fits(span: int, length: int) -> bool:
    """Whether a match lasts from half to one and a half times as long as its pattern."""
    return 0.5 * length <= span <= 1.5 * length


def least_median(costs: Array) -> Stretch | None:
    """Search as Fernandes (2019, 3.1.2.4) does. `costs` has a row for each sample of the pattern.

    Each run of cheap ends gives a path. Of those whose length fits, the least median cost wins.
    """
    totals = np.array(list(accumulate(costs, open_start=True)))
    cheap = np.flatnonzero(totals[-1] <= np.percentile(totals[-1], _CANDIDATES))
    runs = np.split(cheap, np.flatnonzero(np.diff(cheap) > 1) + 1)
    found = [_trace(costs, totals, int(run[totals[-1, run].argmin()])) for run in runs]
    fitting = [each for each in found if fits(each.stop - each.start, len(costs))]
    return min(fitting, key=lambda each: each.cost, default=None)


def _trace(costs: Array, totals: Array, end: int) -> Stretch:
    row, column = len(costs) - 1, end
    path = [costs[row, column]]
    while row:
        ways = [(row - 1, column - 1), (row - 1, column), (row, column - 1)]
        row, column = min(ways, key=totals.__getitem__) if column else ways[1]
        path.append(costs[row, column])
    return Stretch(column, end + 1, float(np.median(path)))


class Search:
    """Subsequence warping of an endless series, a sample at a time (Sakurai et al. 2007).

    The steps are Sakoe and Chiba's asymmetric ones with a slope constraint of 1. Each sample of
    the pattern counts once, and no part of it is done at less than half or over twice its pace.
    """

    def __init__(self, length: int) -> None:
        # Two rows before the pattern's first let a path begin at any sample.
        self._totals = np.full((2, length + 2), np.inf)
        self._totals[0, 1] = 0
        self._spans = np.zeros((2, length + 2), dtype=int)
        self._costs = np.full(length, np.inf)
        self._rows = np.arange(length)

    def interrupt(self) -> None:
        """Take a sample that no path may cross."""
        self._totals[:, 2:] = self._costs[:] = np.inf

    def step(self, costs: Array) -> tuple[float, int]:
        """Take the next sample's distance from each of the pattern's.

        Give the mean cost of the best path that ends here, and how many samples it covers.
        """
        totals, spans = self._totals, self._spans
        ways = np.array([totals[0, 1:-1], totals[1, 1:-1], totals[0, :-2]]) + costs
        ways[1] += (self._costs - costs) / 2
        ways[2, 1:] += costs[:-1]
        best = ways.argmin(axis=0), self._rows
        covered = np.array([spans[0, 1:-1], spans[1, 1:-1] + 1, spans[0, :-2]])[best] + 1
        totals[1], spans[1] = totals[0], spans[0]
        totals[0, 2:], spans[0, 2:], self._costs = ways[best], covered, costs
        return float(totals[0, -1]) / len(costs), int(covered[-1])
