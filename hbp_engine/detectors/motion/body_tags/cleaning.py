"""Turns the tags' unsynchronised, noisy readings into even, clean frames (section 3.1)."""

from collections import deque
from collections.abc import Iterable, Iterator
from math import dist, floor, hypot
from typing import NamedTuple

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.observations import TagDistance, TagPosition
from hbp_engine.observations.anatomy import (
    PAIRS,
    TAGS,
    Anatomy,
    pair_of,
    separations,
)

RATE = 10
"""Frames a second."""
HOLD = 15.0
"""Seconds for which a reading stands. A tag at rest may report only every ten."""

_STEP = 1 / RATE
_MEDIAN = 7
"""Frames. A longer window would flatten a fall."""
_DELAY = _MEDIAN // 2 * _STEP
_HARDEST = 320.0
"""In m/s²: the range of the widest accelerometers in tags."""
_ERROR = 0.12
"""In metres: what is left of a tag's error after the median."""
_AGILE, _AT_REST = 4.0, 0.1
"""The accelerations that the Kalman filter allows for, in m/s²."""
_STIR = 0.4
"""In m/s²: a change of the felt acceleration that is more than breathing and noise."""
_CALM = 1.0
"""Seconds without a stir, after which the accelerometer vouches that a tag is at rest."""


class Frames(NamedTuple):
    """One frame, or a run of them along a first axis. NaN stands for an absent tag."""

    positions: Array
    velocities: Array
    scatter: Array
    """How far each tag's raw reading was from its median."""
    distances: Array
    """For each of `PAIRS`."""


class _Median:
    """A running median of the latest readings of several things, each of which may lapse."""

    def __init__(self, *shape: int) -> None:
        self._window = np.full((_MEDIAN, *shape), np.nan)
        self._latest = np.full(shape, np.nan)
        self._heard = np.full(shape[0], -np.inf)

    def put(self, index: int, time: float, value: float | tuple[float, ...]) -> None:
        self._latest[index], self._heard[index] = value, time

    def step(self, time: float) -> tuple[Array, Array]:
        """Give the median, and the raw value in the middle of its window."""
        self._latest[self._heard < time - HOLD] = np.nan
        self._window[:-1] = self._window[1:]
        self._window[-1] = self._latest
        np.copyto(self._window, self._latest, where=np.isnan(self._window + self._latest))
        return np.sort(self._window, axis=0)[_MEDIAN // 2], self._window[_MEDIAN // 2]


class _Kalman:
    """A constant-velocity filter for each tag. Its three axes share one covariance."""

    def __init__(self) -> None:
        self._positions = np.full((len(TAGS), 3), np.nan)
        self._velocities = np.zeros((len(TAGS), 3))
        self._covariance = np.outer([_ERROR**2, 0.0, 1.0], np.ones(len(TAGS)))

    def step(self, measured: Array, agility: Array) -> tuple[Array, Array]:
        """Give positions and velocities. A tag that is new starts where it is measured."""
        place, both, speed = self._covariance
        noise = (agility * _STEP) ** 2
        place = place + _STEP * (2 * both + _STEP * speed) + noise * _STEP**2 / 4
        both = both + _STEP * speed + noise * _STEP / 2
        gain, pull = place / (place + _ERROR**2), both / (place + _ERROR**2)
        self._covariance = np.array(
            [place * (1 - gain), both * (1 - gain), speed + noise - pull * both]
        )
        new = np.isnan(self._positions)
        velocities = np.where(new, 0, self._velocities)
        expected = np.where(new, measured, self._positions + _STEP * velocities)
        self._positions = expected + gain[:, None] * (measured - expected)
        self._velocities = velocities + pull[:, None] * (measured - expected)
        return self._positions, self._velocities


class Cleaner:
    """Cleans the tags' positions.

    A median for outliers, anatomic constraints for lasting errors, then a Kalman filter.

    A tag's accelerometer has no known heading, so it cannot give a move to add to a position, as in
    the paper. It does tell when there is no move, and readings are then averaged for longer.
    """

    def __init__(self, start: float) -> None:
        self._start, self._count = start, 0
        self._positions, self._ranges = _Median(len(TAGS), 3), _Median(len(PAIRS))
        self._anatomy, self._kalman = Anatomy(), _Kalman()
        self._felt: list[deque[tuple[float, float, float]]] = [deque(maxlen=RATE) for _ in TAGS]
        self._felt_at = np.full(len(TAGS), -np.inf)
        self._stirred_at = np.full(len(TAGS), start)

    def put(self, reading: TagPosition | TagDistance) -> None:
        """Take a plausible reading."""
        if isinstance(reading, TagDistance):
            if (pair := pair_of(reading)) is not None:
                self._ranges.put(pair, reading.time, reading.metres)
            return
        tag = TAGS.index(reading.tag)
        self._positions.put(tag, reading.time, (reading.x, reading.y, reading.z))
        if (felt := reading.acceleration) and 0 < hypot(*felt) <= _HARDEST:
            self._felt[tag].append(felt)
            self._felt_at[tag] = reading.time
            if dist(felt, self._felt[tag][0]) > _STIR:
                self._stirred_at[tag] = reading.time

    def frames(self, until: float, height: float) -> Iterator[tuple[float, Frames]]:
        """Give the frames that are due, each with the moment that it shows."""
        while self._count < floor((until - self._start) * RATE):
            self._count += 1
            time = self._start + self._count * _STEP
            median, raw = self._positions.step(time)
            resting = (self._felt_at > time - _CALM) & (self._stirred_at < time - _CALM)
            positions, velocities = self._kalman.step(
                self._anatomy.mend(median, height), np.where(resting, _AT_REST, _AGILE)
            )
            distances, (ranges, _) = separations(positions), self._ranges.step(time)
            distances = np.where(np.isnan(distances), ranges, distances)
            scatter = np.abs(raw - median).sum(axis=1)
            yield time - _DELAY, Frames(positions, velocities, scatter, distances)


def stacked(frames: Iterable[Frames]) -> Frames:
    """Join single frames into a run."""
    return Frames(*map(np.array, zip(*frames, strict=True)))
