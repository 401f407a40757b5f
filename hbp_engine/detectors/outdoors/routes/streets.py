"""The streets that the person knows, from the stretches that they have walked."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf

import numpy as np

from hbp_engine.findings.outdoors import Point
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.geo import distance, to_metres

from .paths import unpack

_REPEATS = 3
"""What raised an alert is usual once it has been done on so many days."""
_SAME_SPOT = 150.0
"""Laps within so many metres of each other are at the same spot."""
_MOST_STRETCHES = 150
_MOST_ACCEPTED = 40


@dataclass(slots=True)
class Stretch:
    """A path walked without a long rest."""

    start: float
    day: str
    path: str
    slack: float = 0.0
    """How many metres the true way may lie from the path, because its fixes were far apart."""
    restless: Point | None = None
    """Where the person went in circles, or to and fro."""
    flagged: bool = False
    accepted: bool = False
    """The family called its alert a false alarm."""


def remember(stretches: list[Stretch], new: Stretch) -> None:
    """Add a stretch, and forget the oldest. Those that the family accepted go last."""
    stretches.append(new)
    if len(stretches) > _MOST_STRETCHES:
        spare = sum(each.accepted for each in stretches) <= _MOST_ACCEPTED
        stretches.remove(next(each for each in stretches if not (spare and each.accepted)))


def metres_off(stretches: list[Stretch], point: Point) -> Array:
    """Give the distance from a point to each stretch, as far as that stretch is usual."""
    if not stretches:
        return np.empty(0)
    starts, ends, firsts = _segments(tuple(each.path for each in stretches))
    start = to_metres(starts, point)
    chord = to_metres(ends, point) - start
    share = -(start * chord).sum(axis=1) / np.maximum((chord * chord).sum(axis=1), 1e-9)
    apart = np.hypot(*(start + share.clip(0, 1)[:, None] * chord).T)
    slack = [each.slack for each in stretches]
    return _usual(stretches, np.maximum(np.minimum.reduceat(apart, firsts) - slack, 0))


def metres_to_ends(stretches: list[Stretch], point: Point) -> Array:
    """Give the distance from a point to where each stretch ended."""
    ends = [unpack(each.path)[-1] for each in stretches]
    apart: Array = np.hypot(*to_metres(ends, point).T)
    return apart


def often_restless(stretches: list[Stretch], point: Point) -> bool:
    """Say whether it is a habit to do laps here, or to go to and fro."""
    apart = np.array([distance(s.restless, point) if s.restless else inf for s in stretches])
    return bool((_usual(stretches, apart) < _SAME_SPOT).any())


def _usual(stretches: list[Stretch], apart: Array) -> Array:
    """Put each flagged stretch no nearer than the distance within which it has been repeated."""
    doubtful = [n for n, each in enumerate(stretches) if each.flagged and not each.accepted]
    by_day: dict[str, float] = {}
    for n in doubtful:
        by_day[stretches[n].day] = min(by_day.get(stretches[n].day, inf), apart[n])
    repeated = min(sorted(by_day.values())[_REPEATS - 1 :], default=inf)
    apart[doubtful] = np.maximum(apart[doubtful], repeated)
    return apart


@lru_cache(maxsize=4)
def _segments(paths: tuple[str, ...]) -> tuple[Array, Array, list[int]]:
    lines = [unpack(path) for path in paths]
    firsts = np.cumsum([0, *(len(line) - 1 for line in lines[:-1])]).tolist()
    return np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines]), firsts
