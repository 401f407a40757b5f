"""Circling and doubling back, in the last minutes of a path."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hbp_engine.numerics.arrays import Array

from .paths import along, resample

_STEP = 10.0
"""The spacing at which a path is resampled, in metres."""
_ARM = 4
"""The steps before and after a point that give its headings."""
_ABOUT_TURN = -0.7
"""The cosine of 135 degrees."""
_SAME_WAY = 0.7
"""The cosine above which two headings are the same: about 45 degrees."""
_SAME_STREET = 30.0
"""Points within so many metres are on the same street."""
_LEAST_AREA = 2500.0
"""In square metres: a small block, and more than lies between a street's pavements."""
_LEAST_LEG = 50.0
"""Turns that are closer together are pottering, or the drift of fixes."""
AT_A_PLACE = 60.0
"""Turning round within so many metres of a known place is no sign of being lost."""


@dataclass(frozen=True, slots=True)
class Shape:
    """What a path has done."""

    turns: int = 0
    """How often it turned right round, other than at a known place."""
    since_turn: float = np.inf
    """In metres."""
    circled: bool = False
    """It has come round to where it was, and set off the same way again."""


def shape_of(metres: Array, places: Sequence[Array]) -> Shape:
    """Describe a path, given in metres like the known places."""
    count = int(along(metres)[-1] / _STEP) + 1
    if count <= 2 * _ARM:
        return Shape()
    path = resample(metres, count)
    chords = path[_ARM:] - path[:-_ARM]
    headings = chords / np.maximum(np.hypot(*chords.T), 1e-9)[:, None]
    sharp = (headings[_ARM:] * headings[:-_ARM]).sum(axis=1) < _ABOUT_TURN
    turns: list[int] = []
    for at in np.flatnonzero(np.diff(sharp.astype(int), prepend=0) == 1) + _ARM:
        apart = not turns or np.hypot(*(path[at] - path[turns[-1]])) > _LEAST_LEG
        if apart and all(np.hypot(*(path[at] - place)) > AT_A_PLACE for place in places):
            turns.append(at)
    since_turn = _STEP * (count - turns[-1]) if turns else np.inf
    return Shape(len(turns), float(since_turn), _circled(path, headings))


def winding(metres: Array) -> float:
    """Give a path's length over the greatest distance within it: 1 if straight, 2 out and back."""
    span = np.hypot(*(metres[:, None] - metres).T).max()
    return float(along(metres)[-1] / max(span, AT_A_PLACE))


def _circled(path: Array, headings: Array) -> bool:
    here = path - path[-1]
    near = np.hypot(*here.T) < _SAME_STREET
    again = near[_ARM:] & (headings @ headings[-1] > _SAME_WAY)
    swept = here[:-1, 0] * here[1:, 1] - here[:-1, 1] * here[1:, 0]
    area_since = np.abs(np.append(swept[::-1].cumsum()[::-1], 0)) / 2
    return bool((again & (area_since[_ARM:] > _LEAST_AREA)).any())
