"""Learns where the person lies down on purpose, since noisy heights blur a bed with the floor."""

from collections import deque
from dataclasses import dataclass
from math import dist

import numpy as np

from hbp_engine.numerics.arrays import Array

_DESCENT_SPAN = 6
"""Seconds before lying, in which the way down is judged."""
_CONTROLLED = 1.5
"""Seconds of going down that show intent: the most in 30 recorded falls."""
_RESTED, _STOOD = 5, 2
"""Seconds of lying, and then of being upright, that make a rest. Both are judgements."""
_LONGEST_SAMPLE = 120
"""Seconds of a rest whose positions are kept."""
_REACH = 0.6
"""In metres along the floor: about half a bed's width."""
_BELOW = 0.25
"""In metres. A trunk so far under its resting height is beside the bed: low beds are 0.3 m high."""
_MOST_SPOTS = 8
"""A judgement: both sides of a bed, a sofa, and a few to spare."""


@dataclass(frozen=True, slots=True)
class Spot:
    """Where the middle of the trunk was during a rest, in metres."""

    x: float
    y: float
    z: float

    def is_near(self, x: float, y: float) -> bool:
        """Whether a point is at this spot, at any height."""
        return dist((self.x, self.y), (x, y)) <= _REACH

    def holds(self, centre: Array) -> bool:
        """Whether a trunk is here, and not on the floor beside it."""
        x, y, z = centre.tolist()
        return self.is_near(x, y) and z >= self.z - _BELOW


def remembered(spots: list[Spot], new: Spot) -> list[Spot]:
    """Add a spot in place of those near it, and forget the one unused for longest."""
    return [*(spot for spot in spots if not spot.is_near(new.x, new.y)), new][-_MOST_SPOTS:]


class Rests:
    """Notices a rest: a controlled way down with no falling, lying, and getting up unaided."""

    def __init__(self) -> None:
        self._descent: deque[float] = deque(maxlen=_DESCENT_SPAN)
        self._centres: deque[Array] = deque(maxlen=_LONGEST_SAMPLE)
        self._intended = False
        self._up_for = 0
        self._in_bed_for = 0
        self.current: Spot | None = None
        """The spot of a rest that is under way, once it has been judged to be off the floor."""

    def follow(self, state: str, going_down: float, centre: Array, *, fell: bool) -> Spot | None:
        """Take a second, and give the spot of a rest that has just ended."""
        self._descent.append(going_down)
        self._up_for = self._up_for + 1 if state == "walking" else 0
        if state in ("lying", "lying_on_ground"):
            if not self._centres:
                self._intended = sum(self._descent) >= _CONTROLLED
            self._centres.append(centre)
        self._intended &= not fell
        self._in_bed_for += state == "lying" and self._intended
        if self._in_bed_for >= _RESTED and not self.current:
            self.current = self._spot()
        if self._up_for < _STOOD:
            return None
        spot = self._spot() if self._intended and len(self._centres) >= _RESTED else None
        self._centres.clear()
        self.current, self._in_bed_for = None, 0
        return spot

    def _spot(self) -> Spot:
        return Spot(*np.median(self._centres, axis=0).round(2).tolist())
