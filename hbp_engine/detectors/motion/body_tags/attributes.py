"""The attributes of a moment (Luštrek et al. 2009, sections 3.2.1 and 3.2.2).

Lengths are in body heights. Nothing depends on where in the home the person is, or on their
heading. An attribute whose tags are absent is 0, beside a flag that says so.
"""

import numpy as np
from numpy.typing import NDArray

from hbp_engine.numerics.arrays import Array
from hbp_engine.observations.anatomy import BELT, CHEST, LEFT_ANKLE, PAIRS, RIGHT_ANKLE

from .cleaning import Frames

STRIDE = 2
"""Frames from one judged moment to the next."""

_EDGES = np.array([-50, -30, -16, -8, -3, 2, 7, 13, 20])
"""The spans, in frames from the moment, over which each attribute is averaged."""
BEFORE, AFTER = -int(_EDGES[0]), int(_EDGES[-1])

_MODELLED = slice(0, 4)
"""There are no recordings of a tag on the wrist."""
_LINKS = [index for index, pair in enumerate(PAIRS) if max(pair) <= RIGHT_ANKLE]
_LEG = 0.55
"""The distance from belt to ankle with a straight leg, as a share of the person's height."""
_QUIET = 0.02
"""Added before a logarithm, so that differences within any system's noise count for little."""


def describe(frames: Frames, height: float, moments: NDArray[np.intp]) -> Array:
    """Give a row for each index, which needs `BEFORE` frames before it and `AFTER` from it on."""
    channels = _channels(frames, height)
    sums = np.zeros((len(channels) + 1, channels.shape[1]))
    np.cumsum(np.nan_to_num(channels), axis=0, out=sums[1:])
    means = np.diff(sums[moments[:, None] + _EDGES], axis=1) / np.diff(_EDGES)[:, None]
    present = np.column_stack([frames.positions[:, _MODELLED, 2], frames.distances[:, _LINKS]])
    return np.column_stack([means.reshape(len(moments), -1), np.isfinite(present[moments])])


def _channels(frames: Frames, height: float) -> Array:
    positions = frames.positions[:, _MODELLED] / height
    velocities = frames.velocities[:, _MODELLED] / height
    distances = frames.distances / height

    def between(one: int, other: int) -> Array:
        return distances[:, PAIRS.index((min(one, other), max(one, other)))]

    def cosine(one: int, corner: int, other: int) -> Array:
        """Apply the law of cosines, which needs no positions."""
        a, b, c = between(one, corner), between(other, corner), between(one, other)
        ratio: Array = np.clip((a * a + b * b - c * c) / (2 * a * b + 1e-3), -1, 1)
        return ratio

    def knee(ankle: int) -> Array:
        angle: Array = np.arcsin(np.minimum(between(BELT, ankle) / _LEG, 1))
        return angle

    def slope(upper: int, lower: int) -> Array:
        return (positions[:, upper, 2] - positions[:, lower, 2]) / (between(upper, lower) + 0.05)

    ankles = (LEFT_ANKLE, RIGHT_ANKLE)
    swing = np.abs(np.diff(distances[:, _LINKS], axis=0, prepend=distances[:1, _LINKS]))
    return np.column_stack(
        [
            positions[..., 2],
            distances[:, _LINKS],
            np.log1p(np.hypot(velocities[..., 0], velocities[..., 1]) / (4 * _QUIET)),
            np.abs(velocities[:, :2, 2]),
            np.log1p(frames.scatter[:, _MODELLED] / (4 * _QUIET)),
            np.log1p(np.fmax.reduce(swing, axis=1) / _QUIET),
            slope(CHEST, BELT),
            np.fmax(*(slope(CHEST, ankle) for ankle in ankles)),
            np.fmin(*(cosine(CHEST, BELT, ankle) for ankle in ankles)),
            cosine(LEFT_ANKLE, BELT, RIGHT_ANKLE),
            np.fmax(*(knee(ankle) for ankle in ankles)),
        ]
    )
