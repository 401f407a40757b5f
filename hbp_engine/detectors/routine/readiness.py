"""Tells when enough has been learned of a feature."""

import numpy as np

from hbp_engine.findings import Feature
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kde import quantiles

from .tails import least_changes

_LEAST_PRESENCE = 0.7
"""A feature needs values for this share of the learning days, since some miss a day."""
_PATIENCE = 2
"""After this many learning periods, a feature that still drifts is taken as it is."""


def has_settled(feature: Feature, values: Array, learning_days: int) -> bool:
    """Tell whether there are enough values, and their later half is like the earlier.

    The halves differ while a sensor is still being placed, or someone is convalescing.
    """
    values = values[np.isfinite(values)]
    if len(values) < _LEAST_PRESENCE * learning_days:
        return False
    if len(values) >= _PATIENCE * learning_days:
        return True
    half = len(values) // 2
    lower, middle, upper = quantiles(
        np.column_stack([values[:half], values[-half:]]), 0.25, 0.5, 0.75
    )
    tolerated = (upper - lower).sum() + least_changes([feature], middle[1:])[0]
    return bool(abs(middle[1] - middle[0]) <= tolerated)
