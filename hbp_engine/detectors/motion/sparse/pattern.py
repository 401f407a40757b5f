"""The three comparisons of Figueiredo et al. (III.A and IV.A), on summaries of the samples."""

from base64 import b64decode, b64encode
from dataclasses import dataclass, field

import numpy as np

from hbp_engine.findings.sparse import Scores
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kmeans import choose_k, kmeans, nearest
from hbp_engine.numerics.pca import Components, from_moments, pca

from .minutes import FEATURE_COUNT, Minutes

HALF_WINDOW = 100_000
"""Samples between one clustering and the next, each of which takes twice as many."""
PUBLISHED: Scores = (1.0, 1.5, 3e5)
"""The paper's thresholds."""

_CLUSTERS = range(2, 11)
"""The numbers of clusters that are tried, as in Figueiredo et al. (III.A and IV.A)."""
_FINEST, _STEP = 0.05, 0.08
"""Numbers are kept as a byte: in steps of 0.004 near zero, and of 8% when large."""
_LEVELS: Array = _FINEST * np.sinh(_STEP * np.arange(-127, 128))
_BINS = slice(127 - 85, 127 + 86)
"""The levels that a magnitude can take: up to 22 m/s²."""
_MAGNITUDES = _LEVELS[_BINS, None]
_KEPT_EVERY = 10
"""Of an hour's windows, one in so many is kept to learn from."""


def _level(values: Array, most: int) -> Array:
    """Give the place of the nearest level, counted from the one `most` below zero."""
    levels: Array = np.rint(np.arcsinh(values / _FINEST) / _STEP).clip(-most, most) + most
    return levels


def _histogram(values: Array) -> Array:
    levels = _level(values.ravel(), len(_MAGNITUDES) // 2).astype(np.intp)
    return np.bincount(levels, minlength=len(_MAGNITUDES)).astype(float)


def _join(packed: str, windows: Array) -> str:
    return b64encode(b64decode(packed) + _level(windows, 127).astype(np.uint8).tobytes()).decode()


@dataclass(slots=True, eq=False)
class Summary:
    """All that the comparisons need of a stretch of samples."""

    smoothed: Array = field(default_factory=lambda: np.zeros(len(_MAGNITUDES)))
    magnitudes: Array = field(default_factory=lambda: np.zeros(len(_MAGNITUDES)))
    """Like `smoothed`, a histogram."""
    moments: Array = field(default_factory=lambda: np.zeros((3, 3)))
    """Sums of the products of one, the hour of the day, and the magnitude."""
    packed: str = ""

    @property
    def samples(self) -> float:
        """How many it stands for."""
        return float(self.moments[0, 0])

    @property
    def windows(self) -> Array:
        """The features, a row a window."""
        return _LEVELS[np.frombuffer(b64decode(self.packed), np.uint8)].reshape(-1, FEATURE_COUNT)

    def add(self, minutes: Minutes, clock: int) -> None:
        """Take in minutes of this hour of the day."""
        counts = _histogram(minutes.magnitudes)
        rows = np.column_stack([np.ones(len(counts)), _timed(clock)])
        self.magnitudes = self.magnitudes + counts
        self.smoothed = self.smoothed + _histogram(minutes.smoothed)
        self.moments = self.moments + rows.T * counts @ rows
        self.packed = _join(self.packed, minutes.features)

    def joined(self, other: "Summary", every: int = _KEPT_EVERY) -> "Summary":
        """Give both as one, with the other's windows thinned."""
        return Summary(
            self.smoothed + other.smoothed,
            self.magnitudes + other.magnitudes,
            self.moments + other.moments,
            _join(self.packed, other.windows[::every]),
        )


def _timed(clock: int) -> Array:
    return np.column_stack([np.full(len(_MAGNITUDES), clock), _MAGNITUDES])


def _shares(summary: Summary, centres: Array) -> Array:
    counts = np.bincount(nearest(_MAGNITUDES, centres)[0], summary.smoothed, len(centres))
    shares: Array = counts / counts.sum()
    return shares


@dataclass(frozen=True, slots=True, eq=False)
class Pattern:
    """What one sliding window has taught."""

    magnitude_centres: Array
    shares: Array
    by_hour: Components
    by_feature: Components
    feature_centres: Array

    def compare(self, hour: Summary, clock: int) -> Scores:
        """Give how far an hour is from the pattern, by each of the three comparisons."""
        magnitude = np.abs(_shares(hour, self.magnitude_centres) - self.shares).sum()
        # In a plane, the distance from one axis is the coordinate along the other.
        off_axes = np.abs(self.by_hour.project(_timed(clock))).mean(axis=1)
        points = self.by_feature.project(hour.windows)
        centres = kmeans(points, len(self.feature_centres), starts=1).centres
        return (
            round(float(magnitude), 3),
            round(float(np.average(off_axes, weights=hour.magnitudes)), 3),
            round(float(nearest(centres, self.feature_centres)[1].mean()), 3),
        )


def learn(window: Summary, *, standardise: bool) -> Pattern:
    """Cluster a window. Unless the features are standardised, their energies outweigh the rest."""
    seen = window.smoothed > 0
    centres = choose_k(
        _MAGNITUDES[seen], _CLUSTERS, "davies_bouldin", weights=window.smoothed[seen], starts=2
    ).centres
    moments = window.moments / window.samples
    mean = moments[0, 1:]
    by_hour = from_moments(mean, moments[1:, 1:] - np.outer(mean, mean), 2, standardise=True)
    by_feature = pca(window.windows, 2, standardise=standardise)
    points = by_feature.project(window.windows)
    clusters = choose_k(points, _CLUSTERS, "calinski_harabasz", starts=2)
    return Pattern(centres, _shares(window, centres), by_hour, by_feature, clusters.centres)
