"""How well each room explains a frame.

A taught room is a kernel density over its sampled frames, in which "not heard" is an outcome like
any level. An untaught room expects only that its own receivers are the loud ones. Fernandes (2019,
4.3.1.1) also uses a statistical classifier of RSSI, but does not publish it.
"""

from collections.abc import Collection, Mapping
from functools import cache

import numpy as np
from numpy.typing import NDArray

from hbp_engine.findings import UNKNOWN
from hbp_engine.numerics.arrays import Array

from .fingerprints import SAMPLES, STRONGEST, UNHEARD, UNTRIED, WEAKEST, Fingerprints, level
from .frames import Frame

_NEAR, _FAR, _ANYWHERE = 2, 3, UNTRIED
"""What is expected of a receiver without a sample: it is in the room, in another, or unplaced."""

_KERNEL = 4.0
"""In dB: how far a level strays while the device stays on one spot."""
_SENSITIVITY = -98.0
"""Half the frames at this level are lost."""
_LOST = 0.03
"""The share of frames that are lost however strong the signal."""
_STRAY, _STRAY_SPREAD = 0.07, 6.0
"""How often a receiver that was out of reach is heard after all, and how far from its limit."""
_WILD, _WILD_SPREAD = 0.05, 12.0
"""The share of readings that a body or a reflection throws much further, and how far."""
_WALL, _WALL_SPREAD = -80.0, 5.5
"""A level above this speaks for the receiver's own room, by a factor of e for each spread."""
_UNSURVEYED = 0.05
"""The share of a taught room that its lessons are taken to have missed."""
_UNTAUGHT = 0.15
"""The weight of an untaught room, beside one with a full sample."""
_DWELLING = 0.3
"""A room's weight grows with this power of its sample: a passage is seldom the answer."""


@cache
def _chances() -> Array:
    """Tabulate the chance of an outcome (row) given a sample (column), both less `WEAKEST`."""
    levels = np.arange(WEAKEST, STRONGEST + 1.0)
    count = len(levels)
    table = np.ones((_FAR - WEAKEST + 1,) * 2)

    def fill(sample: int, heard: float, shape: Array) -> None:
        table[:count, sample - WEAKEST] = heard * shape / shape.sum()
        table[UNHEARD - WEAKEST, sample - WEAKEST] = 1 - heard

    def bell(centre: float, spread: float) -> Array:
        core = np.exp(-0.5 * ((levels - centre) / spread) ** 2)
        tails = np.exp(-abs(levels - centre) / _WILD_SPREAD)
        shape: Array = (1 - _WILD) * core / core.sum() + _WILD * tails / tails.sum()
        return shape

    for sample in range(WEAKEST, STRONGEST + 1):
        heard = _LOST + (1 - 2 * _LOST) / (1 + np.exp((_SENSITIVITY - sample) / _KERNEL))
        fill(sample, heard, bell(sample, _KERNEL))
    fill(UNHEARD, _STRAY, bell(_SENSITIVITY, _STRAY_SPREAD))
    inside = 1 / (1 + np.exp((_WALL - levels) / _WALL_SPREAD))
    fill(_NEAR, 1 - _LOST, inside)
    fill(_FAR, 0.5, 1 - inside)
    fill(_ANYWHERE, 0.5, np.ones(count))
    return table


def chances(outcomes: NDArray[np.int_], samples: NDArray[np.int_]) -> Array:
    """Give the chance of each receiver's outcome given each sample. `UNTRIED` is certain."""
    return _chances()[outcomes - WEAKEST, samples - WEAKEST]


class RoomModel:
    """The rooms that a device can be placed in. The last is `unknown`: anywhere else.

    `placed` gives the room of each receiver that has one.
    """

    def __init__(self, fingerprints: Fingerprints, placed: Mapping[str, str]) -> None:
        learned = fingerprints.receivers
        self.receivers = [*learned, *sorted(set(placed) - set(learned))]
        self.rooms = [*sorted({*fingerprints.rooms, *placed.values()} - {UNKNOWN}), UNKNOWN]
        blocks, weights = [], []
        for room in self.rooms:
            expected = [
                _ANYWHERE if name not in placed else _NEAR if placed[name] == room else _FAR
                for name in self.receivers
            ]
            samples = survey.samples if (survey := fingerprints.rooms.get(room)) else []
            block = np.full((len(samples) + 1, len(expected)), UNTRIED)
            if samples:
                block[1:, : len(learned)] = samples
                shares = [_UNSURVEYED, *[(1 - _UNSURVEYED) / len(samples)] * len(samples)]
                weights += [share * (len(samples) / SAMPLES) ** _DWELLING for share in shares]
            else:
                weights.append(_UNTAUGHT)
            blocks.append(np.where(block == UNTRIED, np.array(expected, int), block))
        self._samples = np.concatenate(blocks)
        self._weights = np.array(weights)
        self._starts = np.cumsum([0, *map(len, blocks[:-1])])

    def likelihoods(self, frame: Frame, off: Collection[str]) -> Array:
        """Give a column a room. Row 0 is with every receiver working, and row n with the nth dead.

        Nothing is read into the silence of receivers that are `off`.
        """
        outcomes = np.array(
            [
                level(frame.levels[name])
                if name in frame.levels
                else (UNTRIED if frame.partial or name in off else UNHEARD)
                for name in self.receivers
            ],
            int,
        )
        each = chances(outcomes, self._samples)
        whole = (self._weights * each.prod(axis=1))[:, None]
        rooms: Array = np.add.reduceat(np.hstack([whole, whole / each]), self._starts).T
        rooms[1:][outcomes < 0] = 0.0
        return rooms
