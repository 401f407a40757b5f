"""A small neural network as plain arrays, so that the home needs no scikit-learn."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any, Self

import numpy as np

from .arrays import Array


@dataclass(frozen=True, eq=False)
class Network:
    """Perceptrons of one shape, rectified between layers, whose answers are averaged."""

    layers: tuple[tuple[Array, Array], ...]
    """Each layer's weights and biases, with the perceptrons along the first axis."""

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Any], name: str) -> Self:
        """Rebuild a network from what `lab.activity_networks.network_arrays` gave."""
        depths = takewhile(lambda depth: f"{name}_weights{depth}" in arrays, count())
        return cls(tuple((arrays[f"{name}_weights{d}"], arrays[f"{name}_bias{d}"]) for d in depths))

    def scores(self, rows: Any) -> Array:
        """Give the last layer's output, by perceptron, row and class."""
        for weights, bias in self.layers[:-1]:
            rows = np.maximum(rows @ weights + bias, 0)
        weights, bias = self.layers[-1]
        scores: Array = rows @ weights + bias
        return scores

    def probabilities(self, rows: Array) -> Array:
        """Give each row's class probabilities."""
        scores = self.scores(rows.astype(np.float32))
        odds = np.exp(scores - scores.max(axis=2, keepdims=True))
        shares: Array = (odds / odds.sum(axis=2, keepdims=True)).sum(axis=0, dtype=np.float64)
        return shares / len(odds)
