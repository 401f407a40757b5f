"""Finds a task in a stream from a single take of it. docs/how/tasks.md has method and limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from typing import Literal

import numpy as np

from hbp_engine.errors import InputError
from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.distances import cdist
from hbp_engine.numerics.subsequence import Search, fits, least_median

Method = Literal["paced", "median"]

_SHORTEST = 3
"""In seconds."""
_PARTS = 5
"""In a second. A frame follows the last by a whole number of parts."""
_MOST_FRAMES = 150
"""The frames to which a take is reduced, which bounds the cost of the search."""
_WIDTH = 3
"""A frame covers this many steps between frames, so that it matters little where they fall."""
_TILT, _SHAKE, _MAGNITUDE = slice(0, 3), slice(3, 6), 6
_SHAKE_WEIGHT = 4.6
_SHAKE_FLOOR = 0.5
"""In m/s². Differences well below this are the sensor's, and not the task's."""
_ACTIVE = 0.4
"""The share of a take's greatest shaking below which its ends are only the wait for the button."""
_MARGIN = 3
"""Frames of that wait that are kept."""
_LIMIT = 0.6
"""Times the geometric mean of what steady shaking, and a motionless device, would cost."""
_FOREIGN = 2.5
"""A frame that is this many times the limit from all of a take's ends any match."""
_MEDIAN_LIMIT = 0.2
_STRETCH = 8
"""The median method searches this many lengths of the take at a time."""


@dataclass(frozen=True, slots=True)
class Template:
    """A take, as at most 150 frames of how the device was tilted and how much it shook."""

    parts: int
    """Fifths of a second from one frame to the next."""
    frames: tuple[tuple[float, ...], ...]


@dataclass(frozen=True, slots=True)
class Match:
    """A stretch that is like a take, in epoch seconds."""

    name: str
    since: float
    until: float


class Framer:
    """Turns seconds into frames: each axis's mean and log spread, and the mean magnitude."""

    def __init__(self, parts: int) -> None:
        self._step = parts * MotionBlock.RATE // _PARTS
        self._rest: Array = np.empty((0, 7))

    def add(self, acceleration: Array) -> tuple[Array, Array]:
        """Give the frames that are now complete, and the age of the middle of each in seconds."""
        squares, step = acceleration**2, self._step
        new = np.column_stack([acceleration, squares, np.sqrt(squares.sum(axis=1))])
        rows = np.concatenate([self._rest, new])
        steps = rows[: len(rows) // step * step].reshape(-1, step, 7).sum(axis=1)
        count = max(len(steps) - _WIDTH + 1, 0)
        self._rest = rows[count * step :]
        frames = np.sum([steps[n : n + count] for n in range(_WIDTH)], axis=0) / (_WIDTH * step)
        spread = np.sqrt(np.abs(frames[:, _SHAKE] - frames[:, _TILT] ** 2))
        frames[:, _SHAKE] = _SHAKE_WEIGHT * np.log1p(spread / _SHAKE_FLOOR)
        return frames, (len(rows) - (np.arange(count) + _WIDTH / 2) * step) / MotionBlock.RATE


def template(blocks: Sequence[MotionBlock]) -> Template:
    """Summarise a take, less the stillness at its ends."""
    if len(blocks) < _SHORTEST:
        raise InputError(f"a take must last at least {_SHORTEST} seconds")
    parts = ceil(len(blocks) * _PARTS / _MOST_FRAMES)
    frames, _ = Framer(parts).add(np.concatenate([block.acceleration for block in blocks]))
    shaking = np.linalg.norm(np.expm1(frames[:, _SHAKE] / _SHAKE_WEIGHT), axis=1)
    # One knock must not make the rest of a long and gentle task pass for waiting.
    active = np.flatnonzero(shaking >= _ACTIVE * np.percentile(shaking, 95))
    margin = max(_MARGIN, ceil((_SHORTEST * _PARTS - np.ptp(active)) / 2))
    kept = frames[max(active[0] - margin, 0) : active[-1] + 1 + margin]
    return Template(parts, tuple(map(tuple, kept.round(1).tolist())))


class _Paced:
    """Takes the cheapest of the overlapping matches that are within the limit."""

    def __init__(self, name: str, take: Template, tolerance: float) -> None:
        self._name, self._period = name, take.parts / _PARTS
        self._pattern = pattern = np.array(take.frames)[:, :_MAGNITUDE]
        centre = pattern.mean(axis=0)
        steady, rest = cdist([centre, [*centre[_TILT], 0, 0, 0]], pattern).mean(axis=1)
        self._limit = tolerance * _LIMIT * float(np.sqrt(steady * rest))
        self._search = Search(len(pattern))
        self._best: Match | None = None
        self._cost, self._taken = self._limit, -np.inf

    def add(self, frames: Array, times: list[float]) -> list[Match]:
        found, length = [], len(self._pattern)
        costs = cdist(frames[:, :_MAGNITUDE], self._pattern)
        for row, nearest, time in zip(costs, costs.min(axis=1).tolist(), times, strict=True):
            if self._best and time > self._best.until + length * self._period / 2:
                found += self.finish()
            if nearest > _FOREIGN * self._limit:
                self._search.interrupt()
                continue
            cost, span = self._search.step(row)
            since = time - (span - 1) * self._period
            if cost < self._cost and fits(span, length) and since > self._taken:
                self._cost, self._best = cost, Match(self._name, since, time)
        return found

    def finish(self) -> list[Match]:
        if (best := self._best) is None:
            return []
        self._best, self._cost, self._taken = None, self._limit, best.until
        return [best]


class _Median:
    """Fernandes's search of the magnitude, a stretch at a time, with a limit on the median."""

    def __init__(self, name: str, take: Template, tolerance: float) -> None:
        self._name, self._pattern = name, np.array(take.frames)[:, _MAGNITUDE:]
        self._limit = tolerance * _MEDIAN_LIMIT * float(self._pattern.std())
        self._values: list[float] = []
        self._times: list[float] = []

    def add(self, frames: Array, times: list[float]) -> list[Match]:
        self._values += frames[:, _MAGNITUDE].tolist()
        self._times += times
        return self.finish() if len(self._times) >= _STRETCH * len(self._pattern) else []

    def finish(self) -> list[Match]:
        values, times, found = self._values, self._times, []
        done = max(len(times) - ceil(1.5 * len(self._pattern)), 0)
        best = least_median(np.abs(self._pattern - values)) if values else None
        if best and best.cost < self._limit:
            found.append(Match(self._name, times[best.start], times[best.stop - 1]))
            done = max(done, best.stop)
        del values[:done], times[:done]
        return found


class Matcher:
    """Searches one stream for several templates. No match reaches across a gap.

    `tolerance` scales the rejection threshold: above 1, more is found, rightly and wrongly.
    """

    def __init__(
        self, templates: Mapping[str, Template], method: Method = "paced", tolerance: float = 1.0
    ) -> None:
        self._templates, self._tolerance = dict(templates), tolerance
        self._kind = _Paced if method == "paced" else _Median
        self._groups: list[tuple[Framer, list[_Paced | _Median]]] = []

    def add(self, block: MotionBlock) -> list[Match]:
        """Take a second, and give the matches that nothing later can better."""
        found = self.finish() if block.fresh else []
        self._groups = self._groups or self._begin()
        for framer, seekers in self._groups:
            frames, ages = framer.add(block.acceleration)
            times = (block.start + block.offset + 1 - ages).tolist()
            for seeker in seekers:
                found += seeker.add(frames, times)
        return found

    def finish(self) -> list[Match]:
        """Give the matches that are still open, as the stream has ended, and start afresh."""
        groups, self._groups = self._groups, []
        return [match for _, seekers in groups for each in seekers for match in each.finish()]

    def _begin(self) -> list[tuple[Framer, list[_Paced | _Median]]]:
        groups: dict[int, list[_Paced | _Median]] = {}
        for name, take in self._templates.items():
            groups.setdefault(take.parts, []).append(self._kind(name, take, self._tolerance))
        return [(Framer(parts), seekers) for parts, seekers in groups.items()]
