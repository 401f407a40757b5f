"""What a method of comparing days is given, and what it answers."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hbp_engine.findings import Feature
from hbp_engine.numerics.arrays import Array


@dataclass(frozen=True, slots=True)
class Days:
    """A row a day and a column a feature, with NaN where a value is missing."""

    values: Array
    weekend: NDArray[np.bool_]


@dataclass(frozen=True, slots=True)
class Comparison:
    """Recent days beside the learned ones. Every feature has a value among both."""

    features: Sequence[Feature]
    weights: Array
    learned: Days
    recent: Days
    window_days: int
    normal_scores: Sequence[float]
    """Those of earlier windows that were found normal."""


@dataclass(frozen=True, slots=True)
class Change:
    """A feature that has moved."""

    feature: Feature
    recent: float
    usual: float
    alarming: bool = False
    """Its group would raise the alert alone."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """How far the window is from the routine, from 0 to 1, and how far is too far."""

    score: float
    threshold: float
    changes: Sequence[Change]
    """The most telling first."""
    normal_scores: Sequence[float]
    """What the threshold rests on, to be handed back with the next comparison."""
