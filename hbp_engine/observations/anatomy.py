"""What a body allows of its tags, and the filter that enforces it (Luštrek et al. 2009, 3.1.1)."""

from itertools import combinations
from typing import get_args

import numpy as np

from ..numerics.arrays import Array
from .devices import BodyPlace, TagDistance, TagPosition

TAGS: tuple[BodyPlace, ...] = get_args(BodyPlace)
CHEST, BELT, LEFT_ANKLE, RIGHT_ANKLE = range(4)
TRUNK, ANKLES = slice(0, 2), slice(2, 4)
PAIRS = tuple(combinations(range(len(TAGS)), 2))
FIRST, SECOND = np.array(PAIRS).T
USUAL_HEIGHT = 1.7
STREAM = "body tags"
"""The name under which all the tags are one stream."""
_FARTHEST, _LOWEST, _HIGHEST = 1000.0, -2.0, 4.0
"""In metres. Radio errors put a tag well under the floor, but not beyond these."""

_REACH = np.array(
    [
        # The chest to the belt, the ankles and the wrists; the belt to the ankles and the wrists.
        *(0.27, 0.78, 0.78, 0.48, 0.48),
        *(0.58, 0.58, 0.62, 0.62),
        # One ankle to the other, each ankle to the wrists, and one wrist to the other.
        *(0.65, 1.15, 1.15, 1.15, 1.15, 0.9),
    ]
)
"""The farthest that each pair can be apart, in body heights. Any two can all but touch."""
_SLACK = 0.3
"""In metres: the ordinary error of two tags, which is for the other filters."""
_SUSPECTS = [
    np.array([[tag in group for tag in range(len(TAGS))] for group in combinations(range(6), size)])
    for size in (1, 2)
]


def separations(positions: Array) -> Array:
    """Give the distance of each of `PAIRS`, along the last axis."""
    gaps = positions[..., FIRST, :] - positions[..., SECOND, :]
    lengths: Array = np.sqrt((gaps * gaps).sum(axis=-1))
    return lengths


def limits(height: float) -> Array:
    """Give the longest believable distance of each of `PAIRS`, in metres."""
    return _REACH * height + _SLACK


class Anatomy:
    """Finds one or two tags that are too far from the rest, and moves them with the rest.

    Where more than one choice of tags explains the violations, the paper gives up. This takes
    the choice that has jumped farthest since the last sound frame.
    """

    def __init__(self) -> None:
        self._sound = np.full((len(TAGS), 3), np.nan)

    def mend(self, positions: Array, height: float) -> Array:
        """Take a frame, with a row a tag, and NaN for those that are absent."""
        broken = separations(positions) > limits(height)
        if not broken.any():
            self._sound = positions
            return positions
        moves = positions - self._sound
        known = ~np.isnan(moves[:, 0])
        jumps = np.where(known, np.linalg.norm(moves, axis=1), 0)
        for groups in _SUSPECTS:
            explains = (groups[:, FIRST[broken]] | groups[:, SECOND[broken]]).all(axis=1)
            if explains.any():
                wrong = groups[explains][(groups[explains] @ jumps).argmax()]
                if (witnesses := known & ~wrong).any():
                    mended = self._sound + moves[witnesses].mean(axis=0)
                    return np.where(wrong[:, None], mended, positions)
                break
        return positions


def is_plausible(reading: TagPosition | TagDistance) -> bool:
    """Whether a reading can be true. NaN fails every comparison."""
    if isinstance(reading, TagDistance):
        if (pair := pair_of(reading)) is None:
            return False
        return bool(0 <= reading.metres <= 2 * limits(USUAL_HEIGHT)[pair])
    inside = abs(reading.x) <= _FARTHEST and abs(reading.y) <= _FARTHEST
    return reading.tag in TAGS and inside and _LOWEST <= reading.z <= _HIGHEST


def pair_of(reading: TagDistance) -> int | None:
    """Give the index in `PAIRS` of a distance's two tags."""
    ends = tuple(index for index, tag in enumerate(TAGS) if tag in (reading.tag, reading.other))
    return PAIRS.index(ends) if len(ends) == 2 else None
