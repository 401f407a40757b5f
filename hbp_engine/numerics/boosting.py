"""Gradient-boosted trees as plain arrays, so that the home needs no scikit-learn."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from .arrays import Array
from .forest import Forest


@dataclass(frozen=True, eq=False)
class Boosted:
    """A classifier of two classes, whose trees' leaves add up to the log odds."""

    trees: Forest
    baseline: float

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any], prefix: str = "") -> Self:
        """Rebuild it from what `lab.export.boosted_arrays` gave."""
        return cls(Forest.from_arrays(arrays, prefix), float(arrays[f"{prefix}baseline"]))

    def probabilities(self, rows: Array) -> Array:
        """Give each row's probability of the second class."""
        odds = self.baseline + self.trees.probabilities(rows)[:, 0] * len(self.trees.roots)
        logistic: Array = (1 + np.tanh(odds / 2)) / 2
        return logistic
