"""Cutting a long recording into tasks, at pauses or at marker jumps (4.3.2)."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import find_peaks

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kmeans import kmeans

from ..recordings import RATE
from .activities import stretches

PUBLISHED_THRESHOLD = 0.01
"""Of the envelope, in m/s²."""
PUBLISHED_SPACING = 150 * RATE
SHORTEST = 8 * RATE
"""What is shorter is taken for the synchronising jumps or a change of posture."""

_JUMP = 7.0
_HALF_PAUSE, _AFTER_FIRST_JUMP = 5 * RATE, 15 * RATE
_STILL = 0.5
_BUSY = 2.0
"""A walk's envelope. More counts as this, or a run would lift the threshold above the walks."""

Span = tuple[int, int]
"""The first sample, and the one after the last."""


def envelope(vertical: Array) -> Array:
    """Give the root mean square over a second."""
    level: Array = np.sqrt(np.maximum(uniform_filter1d(vertical**2, RATE), 0))
    return level


def own_threshold(level: Array) -> float:
    """Give the level midway between the recording's quiet and busy seconds."""
    return float(kmeans(np.sqrt(np.minimum(level[::RATE, None], _BUSY)), 2).centres.mean() ** 2)


def by_onsets(level: Array, threshold: float) -> list[Span]:
    """Give the spans in which the envelope stays above a threshold."""
    return [(first, end) for first, end in stretches(level > threshold) if end - first >= SHORTEST]


def by_peaks(vertical: Array, spacing: int = PUBLISHED_SPACING) -> list[Span]:
    """Give the spans between jumps, of which the first is the burst that synchronises devices."""
    peaks = find_peaks(vertical, height=_JUMP, distance=spacing)[0].tolist()
    spans = (
        (peak + (_HALF_PAUSE if at else _AFTER_FIRST_JUMP), following - _HALF_PAUSE)
        for at, (peak, following) in enumerate(pairwise([*peaks, len(vertical) + _HALF_PAUSE]))
    )
    return [(first, end) for first, end in spans if first < end]


def marker_jumps(vertical: Array) -> list[int]:
    """Give the jumps that stand alone in the middle of a pause."""
    level = envelope(vertical)
    around = np.r_[-4 * RATE : -2 * RATE, 2 * RATE : 4 * RATE]
    return [
        peak
        for peak in find_peaks(vertical, height=_JUMP, distance=_HALF_PAUSE)[0].tolist()
        if _HALF_PAUSE <= peak < len(level) - _HALF_PAUSE and level[peak + around].max() < _STILL
    ]


def edge_errors(labelled: Sequence[Span], found: Sequence[Span]) -> list[float]:
    """For each labelled span that a found one matches, give their edges' mean distance in seconds.

    Two spans match when they share more than three quarters of the time that either covers.
    """
    return [
        (abs(first - start) + abs(end - stop)) / 2 / RATE
        for first, end in labelled
        for start, stop in found
        if min(end, stop) - max(first, start) > 0.75 * (max(end, stop) - min(first, start))
    ]
