"""How likely it is that an impact was a fall."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...arrays import Array
from ...numerics.forest import Forest
from ...profile import Placement
from .features import describe

PLACEMENTS = ("waist", "pocket", "wrist")
"""Those with recordings. Any other is judged as the model was taught to judge an unknown one."""


def with_placement(features: Array, placement: Placement) -> Array:
    """Add a column for each of `PLACEMENTS`, at the end."""
    flags = [float(placement == each) for each in PLACEMENTS]
    return np.column_stack([features, np.tile(flags, (len(features), 1))])


class Classifier:
    """The mean of a forest and a committee of small neural networks, which err differently."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._forest = Forest.from_arrays(arrays, "forest_")
        self._centre, self._scale = arrays["centre"], arrays["scale"]
        self._layers = [
            (arrays[f"weights_{layer}"].astype(float), arrays[f"biases_{layer}"].astype(float))
            for layer in range(int(arrays["layers"]))
        ]

    def probability(self, window: Array, placement: Placement) -> float:
        """Judge the window of an impact."""
        return float(self.probabilities(with_placement(describe(window[None]), placement))[0])

    def probabilities(self, rows: Array) -> Array:
        """Judge rows of features, with their placement."""
        mean: Array = (self._forest.probabilities(rows)[:, 1] + self._committee(rows)) / 2
        return mean

    def _committee(self, rows: Array) -> Array:
        """Run all the networks at once: their weights are stacked along the first axis."""
        signal = (rows - self._centre) / self._scale
        for weights, biases in self._layers:
            output = signal @ weights + biases[:, None]
            signal = output.clip(0)
        logistic: Array = (1 + np.tanh(output[..., 0] / 2)).mean(axis=0) / 2
        return logistic
