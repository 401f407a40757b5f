"""The comparison as in Fernandes (2019), section 3.3.1."""

import numpy as np

from hbp_engine.numerics import kde
from hbp_engine.numerics.arrays import Array

from .comparison import Change, Comparison, Verdict

_MARGIN = 1.1
"""Equation 3.12: the threshold is 10% above the most distant normal behaviour."""
_NARROWEST = 1e-6
"""The thesis has no constant feature, whose bandwidth would be 0."""
_WORTH_NAMING = 0.5
"""A feature is given as a reason if its values were under half as likely as its commonest."""


def compare(comparison: Comparison) -> Verdict:
    """Average, over features and days, how far each density is below its peak."""
    learned, recent = comparison.learned.values, comparison.recent.values
    length = comparison.window_days
    bandwidth = np.maximum(kde.scott_bandwidth(learned), _NARROWEST)
    peak = kde.peak_density(learned, bandwidth)

    def distances(days: Array) -> Array:
        return np.maximum(1 - kde.density(learned, bandwidth, days) / peak, 0)

    def by_day(table: Array) -> Array:
        """Apply equation 3.10 to the features that each day has."""
        total = np.isfinite(table) @ comparison.weights
        result: Array = (np.nan_to_num(table) @ comparison.weights)[total > 0]
        return result / total[total > 0]

    normal = comparison.normal_scores or (
        np.convolve(by_day(distances(learned)), np.ones(length) / length, "valid").tolist()
    )
    table = distances(recent)
    by_feature = np.nanmean(table, axis=0)
    now, usual = np.nanmean(recent, axis=0), kde.quantiles(learned, 0.5)[0]
    changes = [
        Change(comparison.features[at], float(now[at]), float(usual[at]))
        for at in np.argsort(-by_feature)
        if by_feature[at] > _WORTH_NAMING
    ]
    # Only a full window is judged, and only the highest normal score ever matters.
    score = float(by_day(table).mean()) if len(recent) == length else 0.0
    return Verdict(score, max(_MARGIN * max(normal), _NARROWEST), changes, [max(normal)])
