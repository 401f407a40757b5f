"""The default comparison: how far into the worrying tail the recent days have stayed.

It keeps the KDE a feature of Fernandes (2019), and departs from the thesis in three ways.
A day is scored by its tail probability, which has a direction, so good and bad days cancel.
The weighted mean is taken within each group of features, and the highest group decides, so a
change in one part of life is not diluted by the rest. The threshold has a floor and a ceiling.
"""

from collections.abc import Sequence

import numpy as np

from hbp_engine.findings import Feature
from hbp_engine.numerics import kde
from hbp_engine.numerics.arrays import Array

from .comparison import Change, Comparison, Days, Verdict

_MOST_A_DAY = 3.0
"""Normal scores are capped here, so that one extraordinary day cannot raise an alert."""
_LOWEST_THRESHOLD = 1.35 / _MOST_A_DAY
"""A mean normal score of 1.35: day after day beyond about nine in ten of the usual days."""
_HIGHEST_THRESHOLD = 2.0 / _MOST_A_DAY
"""However irregular the life, a week of extreme days still counts."""
_MARGIN = 1.1
"""The threshold, as a multiple of a high score among the normal days."""
_HIGH_QUANTILE = 0.9
"""The thesis adds its margin to the highest normal score, which only ever ratchets up."""
_FEWEST_SCORES = 14
"""Windows overlap, so fewer scores than this show one stretch of days and not a habit."""

_LEAST_SHARE = 0.15
"""The least change that matters, as a share of the usual value, unless a feature has its own."""
_KERNELS_IN_LEAST_CHANGE = 3
"""For the most regular person, the least change that matters is a full-strength day."""
_NARROWEST = 1e-6
"""Keeps the spread of a constant feature above zero."""
_FEWEST_OF_A_KIND = 4
"""Two weekends."""
_WEEKEND_EVIDENCE = 3.0
"""Standard errors by which weekends must differ; high, as dozens of features are tried."""
_WORTH_NAMING = 0.6
"""A feature is given as a reason from this share of the threshold."""


def compare(comparison: Comparison) -> Verdict:
    """Score the window by its most changed group of features."""
    features, learned, recent = comparison.features, comparison.learned, comparison.recent
    weekend = _weekend_shift(learned)
    samples = learned.values - np.outer(learned.weekend, weekend)
    points = recent.values - np.outer(recent.weekend, weekend)

    usual = kde.quantiles(samples, 0.5)[0]
    least = least_changes(features, usual)
    bandwidth = np.maximum(kde.robust_bandwidth(samples), _narrowest(features, usual, least))
    scores = np.clip(kde.normal_score(samples, bandwidth, points) / _MOST_A_DAY, -1, 1)

    # A day without a value is no evidence either way, so the sum is over the whole window.
    lean = np.nansum(scores, axis=0) / comparison.window_days
    moved = np.nanmean(points, axis=0) - usual
    lean *= np.minimum(np.abs(moved) / least, 1) ** 2
    evidence = np.array([_worrying(*each) for each in zip(features, lean.tolist(), strict=True)])

    strength = _by_group(features, evidence, comparison.weights)
    threshold = _threshold(comparison.normal_scores)
    telling = np.minimum(strength, evidence * comparison.weights) > _WORTH_NAMING * threshold
    now = np.nanmean(recent.values, axis=0)
    changes = [
        Change(
            features[at], float(now[at]), float(now[at] - moved[at]), bool(strength[at] > threshold)
        )
        for at in np.lexsort((-evidence, -strength))
        if telling[at]
    ]
    score = min(max(float(strength.max()), 0.0), 1.0)
    return Verdict(score, threshold, changes, comparison.normal_scores)


def least_changes(features: Sequence[Feature], usual: Array) -> Array:
    """Give the smallest change that matters in each feature."""
    own = np.array([feature.least_change for feature in features])
    return np.where(own > 0, own, np.maximum(_LEAST_SHARE * np.abs(usual), _NARROWEST))


def _narrowest(features: Sequence[Feature], usual: Array, least: Array) -> Array:
    """Give a floor for the bandwidth. That of a count is half its Poisson spread."""
    chance = np.sqrt(np.abs(usual) + 0.5) / 2 * [feature.counted for feature in features]
    floor: Array = np.maximum(least / _KERNELS_IN_LEAST_CHANGE, chance)
    return floor


def _weekend_shift(days: Days) -> Array:
    """Give how much higher each feature is at weekends, or 0 where that could be chance."""
    kinds = np.array([~days.weekend, days.weekend], dtype=np.float64)
    counts = kinds @ np.isfinite(days.values)
    divisors = np.maximum(counts, 1)
    means = kinds @ np.nan_to_num(days.values) / divisors
    squares = np.nansum((days.values - kinds.T @ means) ** 2, axis=0)
    error = np.sqrt(squares / np.maximum(counts.sum(axis=0) - 2, 1) * (1 / divisors).sum(axis=0))
    shift = means[1] - means[0]
    real = (counts.min(axis=0) >= _FEWEST_OF_A_KIND) & (np.abs(shift) > _WEEKEND_EVIDENCE * error)
    return np.where(real, shift, 0.0)


def _worrying(feature: Feature, lean: float) -> float:
    if feature.direction == "both":
        return abs(lean)
    return lean if feature.direction == "up" else -lean


def _by_group(features: Sequence[Feature], evidence: Array, weights: Array) -> Array:
    """Give each feature its group's weighted mean, scaled by the group's highest weight."""
    groups = np.array([feature.group or feature.key for feature in features])
    shares = (groups[:, None] == groups) * weights
    strength: Array = shares @ evidence / shares.sum(axis=1) * shares.max(axis=1)
    return strength


def _threshold(normal_scores: Sequence[float]) -> float:
    if len(normal_scores) < _FEWEST_SCORES:
        return _LOWEST_THRESHOLD
    high = sorted(normal_scores)[int(_HIGH_QUANTILE * (len(normal_scores) - 1))]
    return min(max(_MARGIN * high, _LOWEST_THRESHOLD), _HIGHEST_THRESHOLD)
