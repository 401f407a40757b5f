"""How well the taught rooms are told apart."""

from collections.abc import Iterable

import numpy as np

from hbp_engine.findings import RoomQuality
from hbp_engine.numerics.arrays import Array

from .fingerprints import Fingerprints
from .likelihood import chances

_TRIALS = 25
"""A room."""
_LEFT_OUT = 0.125
"""The share of a room's sample on either side of a trial that is hidden with it, since frames
that are close in time are alike."""
_WORTH_TELLING = 0.1
"""The share of a room's frames taken for another, from which the two are named."""
_MOST_TOLD = 5


def assess(now: float, devices: Iterable[Fingerprints]) -> RoomQuality:
    """Cross-validate single frames, for the device that knows most rooms, and knows them best.

    Tracking over time does better than this, and another day does worse.
    """
    return max(
        (_assess(now, each) for each in devices),
        key=lambda quality: (len(quality.rooms), quality.value or 0),
        default=RoomQuality(now, None),
    )


def _assess(now: float, fingerprints: Fingerprints) -> RoomQuality:
    rooms = tuple(sorted(fingerprints.rooms))
    tried = [room for room in rooms if len(fingerprints.rooms[room].samples) > 1]
    if len(tried) < 2:
        return RoomQuality(now, None, rooms)
    shares = _confusion([fingerprints.rooms[room].samples for room in tried])
    confused = [
        (room, other, round(100 * float(shares[row, column])))
        for row, room in enumerate(tried)
        for column, other in enumerate(tried)
        if row != column and shares[row, column] >= _WORTH_TELLING
    ]
    confused.sort(key=lambda each: -each[2])
    right = round(100 * float(shares.diagonal().mean()))
    return RoomQuality(now, right, rooms, tuple(confused[:_MOST_TOLD]))


def _confusion(surveys: list[list[list[int]]]) -> Array:
    """Give the share of each room's frames (row) that is taken for each room (column)."""
    rooms = [np.array(samples, int) for samples in surveys]
    counts = np.zeros((len(rooms), len(rooms)))
    for row, own in enumerate(rooms):
        places = np.arange(len(own))
        for place in places[:: max(len(own) // _TRIALS, 1)]:
            rest = own[abs(places - place) > _LEFT_OUT * len(own)]
            fits = [
                chances(own[place], rest if samples is own else samples).prod(axis=1).mean()
                for samples in rooms
            ]
            counts[row, np.argmax(fits)] += 1
    shares: Array = counts / counts.sum(axis=1, keepdims=True)
    return shares
