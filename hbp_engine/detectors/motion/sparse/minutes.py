"""Cuts a stream into whole minutes, and sums up each. No raw sample gets further."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.features import correlations, extract
from hbp_engine.observations import Samples

from ..slow_tag import STIR, plausible

SAMPLES = 60
"""Of a minute, once its gaps are filled."""
FEWEST_SAMPLES = 30
FEATURE_COUNT = 58
"""As in Figueiredo et al. (III.A and IV.A)."""

_GRAVITY = 9.8
_SMOOTHED, _WINDOW = 4, 12
"""Samples in the paper's moving average, and in its window of features."""
_MOVING_SHARE = 0.2
"""Of a minute's samples must differ from the one before, as in a walk to the next room."""
_JOLT = 0.5
"""In m/s². A step changes the magnitude too, which the turn of a wrist hardly does."""
_FEATURES = (
    "mean",
    "standard_deviation",
    "interquartile_range",
    "kurtosis",
    "skewness",
    "root_mean_square",
    "zero_crossings",
    "median_absolute_deviation",
    "median_frequency",
    "maximum_frequency",
    "fundamental_frequency",
    "total_energy",
    "autocorrelation",
)
"""The autocorrelation is last, so that all but its first lag can be cut off."""


@dataclass(frozen=True, slots=True, eq=False)
class Minutes:
    """Minutes of one hour, a row each."""

    numbers: NDArray[np.int64]
    """Counted from the epoch."""
    moving: NDArray[np.bool_]
    attitudes: Array
    """The mean acceleration, which is the way up."""
    magnitudes: Array
    """Less gravity."""
    smoothed: Array
    features: Array
    """The paper's 58, of the minute's first window."""


@dataclass(slots=True)
class MinuteBuffer:
    """Holds one stream's unfinished minute, which is never saved."""

    done: int = -1
    """The last minute that was given out. Samples up to its end are repeats, or too late."""
    parts: list[Samples] = field(default_factory=list)

    def add(self, samples: Samples) -> list[Minutes]:
        """Take samples, and give the minutes that they finish, hour by hour."""
        fresh = plausible(samples.values) & np.isfinite(samples.times)
        fresh &= samples.times >= (self.done + 1) * SAMPLES
        if not fresh.any():
            return []
        self.parts.append(Samples(samples.times[fresh], samples.values[fresh]))
        current = int(self.parts[-1].times.max() + 1) // SAMPLES
        if current - 1 <= self.done:
            return []
        seconds = np.concatenate([part.times for part in self.parts]).astype(np.int64)
        values = np.concatenate([part.values for part in self.parts])
        over = seconds < current * SAMPLES
        self.done, self.parts = current - 1, [Samples(seconds[~over].astype(float), values[~over])]
        if over.sum() < FEWEST_SAMPLES:
            return []
        numbers, grid, counts = _lay_out(seconds[over], values[over])
        hours = [numbers // 60 == hour for hour in np.unique(numbers // 60)]
        return [_sum_up(numbers[rows], grid[rows], counts[rows]) for rows in hours]


def _lay_out(seconds: NDArray[np.int64], values: Array) -> tuple[NDArray[np.int64], Array, Array]:
    """Give the minutes with enough samples, their values by axis and second, and their counts."""
    seconds, firsts = np.unique(seconds, return_index=True)
    numbers, starts, counts = np.unique(seconds // SAMPLES, return_index=True, return_counts=True)
    full = counts >= FEWEST_SAMPLES
    wanted = numbers[full, None] * SAMPLES + np.arange(SAMPLES)
    held = np.maximum(np.searchsorted(seconds, wanted, side="right") - 1, starts[full, None])
    return numbers[full], values[firsts[held]].swapaxes(1, 2), counts[full].astype(float)


def _sum_up(numbers: NDArray[np.int64], grid: Array, counts: Array) -> Minutes:
    magnitudes = np.linalg.norm(grid, axis=1) - _GRAVITY
    signals = np.concatenate([grid, magnitudes[:, None]], axis=1)
    length = SAMPLES - _SMOOTHED + 1
    smoothed = np.mean([signals[..., lag : lag + length] for lag in range(_SMOOTHED)], axis=0)
    window = smoothed[..., :_WINDOW]
    each = extract(window, _FEATURES, rate=1)[..., : len(_FEATURES)]
    features = np.hstack([each.reshape(len(grid), -1), correlations(window)])
    jolts = (np.linalg.norm(np.diff(grid), axis=1) > STIR) & (np.abs(np.diff(magnitudes)) > _JOLT)
    moving = jolts.sum(axis=1) >= _MOVING_SHARE * counts
    return Minutes(numbers, moving, grid.mean(axis=2), magnitudes, smoothed[:, 3], features)
