"""Whether the wearer is on their feet, from physics alone: no labels and no trained model."""

from collections import deque
from dataclasses import dataclass
from math import acos, degrees

import numpy as np

from hbp_engine.numerics.arrays import Array

RATE = 10
"""Of the acceleration that is used here, and for aligning devices."""
QUIET = 0.4
"""In m/s². A second that spreads by less is one of rest."""
RECLINED = 50.0
"""Degrees from upright at which nobody rests on their feet."""

_IN_PLACE = 3
_STRIDING, _STRIDES, _STEADY = 0.7, 4, 12.0
"""Walking spreads by so many m/s² for so many seconds, in which the device turns by less."""
_FOLLOW = 0.2
_LONGEST_MOVE = 9
_TIMES = np.arange(-2 * RATE, 2 * RATE + 1) / RATE
_RISE = _TIMES * np.exp(-0.5 * (_TIMES / 0.7) ** 2) / RATE
"""Convolved with vertical acceleration, it gives about the metres risen in a second or two."""
_SEAT_HEIGHT_CHANGE = 0.12
"""The change of height, in metres, that shows standing up or sitting down."""
_SLIGHT, _PLAIN = 6.0, 30.0
"""Degrees from upright: the first confirms a drop after a walk, and the second needs no drop."""
_LONGEST_STAND = 300
"""Seconds. Hardly anyone stands for longer without shifting."""


@dataclass(slots=True)
class Bearing:
    """What is known of one device's wearer."""

    upright: list[float] | None = None
    """The direction of gravity when on their feet. A device that is put on again has none."""
    dropped: bool = False
    rested: int = 0
    in_place: bool = False
    """It has rested or been walked with. Until then it may still be on its way to a pocket."""


class Stance:
    """Follows the drops and rises of the body, and its lean from the way it is when walking."""

    def __init__(self, bearing: Bearing) -> None:
        self._bearing = bearing
        self._move: deque[Array] = deque(maxlen=_LONGEST_MOVE)
        self._strides: deque[list[float]] = deque(maxlen=_STRIDES)
        self._walked = False

    def add(self, samples: Array, up: list[float], spread: float) -> tuple[bool, float]:
        """Take a second. Give whether the wearer is off their feet, and their lean in degrees."""
        bearing = self._bearing
        self._move.append(samples)
        self._follow_walk(up, spread)
        if spread < QUIET:
            if bearing.in_place and not bearing.rested and len(self._move) > 2:
                self._settle(np.concatenate(self._move), up)
            self._move.clear()
            self._move.append(samples)
            self._walked = False
            bearing.rested += 1
            bearing.in_place |= bearing.rested >= _IN_PLACE
        else:
            bearing.rested = 0
        lean = angle(up, bearing.upright) if bearing.upright else 0.0
        if bearing.rested > _LONGEST_STAND or (bearing.rested >= _IN_PLACE and lean > RECLINED):
            bearing.dropped = True
        return bearing.dropped or lean > _PLAIN, lean

    def _follow_walk(self, up: list[float], spread: float) -> None:
        bearing, strides = self._bearing, self._strides
        if spread < _STRIDING:
            strides.clear()
            return
        strides.append(up)
        if len(strides) == _STRIDES and all(angle(up, each) < _STEADY for each in strides):
            old = np.array(bearing.upright or up)
            new = old + _FOLLOW * (up - old)
            bearing.upright = (new / np.linalg.norm(new)).tolist()
            bearing.dropped, bearing.in_place, self._walked = False, True, True

    def _settle(self, move: Array, up: list[float]) -> None:
        bearing, metres = self._bearing, _risen(move)
        if metres > _SEAT_HEIGHT_CHANGE:
            bearing.dropped, bearing.upright = False, bearing.upright or up
        elif metres < -_SEAT_HEIGHT_CHANGE:
            # The last step of a stair is a drop too, but leaves the trunk as it was.
            stayed = self._walked and bearing.upright and angle(up, bearing.upright) < _SLIGHT
            bearing.dropped = not stayed
            if not bearing.upright and len(move) < _LONGEST_MOVE * RATE:
                stood = move[:RATE].mean(axis=0)
                bearing.upright = (stood / max(np.linalg.norm(stood), 1.0)).tolist()


def angle(first: list[float], second: list[float]) -> float:
    """Give the degrees between two unit vectors."""
    cosine = sum(a * b for a, b in zip(first, second, strict=True))
    return degrees(acos(max(-1.0, min(cosine, 1.0))))


def _risen(move: Array) -> float:
    """Give the largest quick change of height in a movement that ends at rest."""
    felt = np.linalg.norm(move, axis=1)
    # A sensor feels gravity a little differently each way up, which would pass for a push.
    ups = move / np.maximum(felt, 1.0)[:, None]
    ups -= ups[:RATE].mean(axis=0)
    turn = ups[-RATE:].mean(axis=0)
    turned = np.clip(ups @ turn / (turn @ turn + 0.01), -1, 2)
    vertical = felt - turned * (felt[-RATE:].mean() - felt[:RATE].mean())
    heights = np.convolve(vertical - vertical.mean(), _RISE)
    return float(heights[np.abs(heights).argmax()])
