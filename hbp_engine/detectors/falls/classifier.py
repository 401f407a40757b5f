"""How likely it is that an impact was a fall."""

from collections.abc import Mapping
from typing import Any, Literal, get_args

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.boosting import Boosted
from hbp_engine.numerics.network import Network
from hbp_engine.profile import Placement

from .features import describe

Part = Literal["wrist", "body"]
"""An arm moves quite unlike the rest, so it has a model of its own."""

ON_THE_BODY = ("waist", "pocket", "chest")


def part_of(placement: Placement) -> Part:
    """Name the model that judges a placement."""
    return "wrist" if placement == "wrist" else "body"


def with_placement(features: Array, placement: Placement) -> Array:
    """Add a column for each placement on the body, at the end."""
    flags = [float(placement == each) for each in ON_THE_BODY]
    return np.column_stack([features, np.tile(flags, (len(features), 1))])


def times_as_likely(probability: Any, factor: float) -> Any:
    """Multiply the odds of a probability, or of an array of them."""
    return factor * probability / (factor * probability + 1 - probability)


class Ensemble:
    """The mean of boosted trees and some small neural networks, which err differently."""

    def __init__(self, arrays: Mapping[str, Any], part: Part) -> None:
        self._trees = Boosted.from_arrays(arrays, f"{part}_trees_")
        self._networks = Network.from_arrays(arrays, part)
        self._centre, self._scale = arrays[f"{part}_centre"], arrays[f"{part}_scale"]
        self._prior = float(arrays[f"{part}_prior"])

    def probabilities(self, rows: Array) -> Array:
        """Judge rows of features, with their placement."""
        scores = self._networks.scores((rows - self._centre) / self._scale)
        by_networks = (1 + np.tanh(scores[..., 0] / 2)).mean(axis=0) / 2
        mean: Array = times_as_likely(
            (self._trees.probabilities(rows) + by_networks) / 2, self._prior
        )
        return mean


class Classifier:
    """Judges an impact by the committee for its placement."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._committees = {part: Ensemble(arrays, part) for part in get_args(Part)}

    def probability(self, window: Array, placement: Placement) -> float:
        """Judge the window of an impact."""
        rows = with_placement(describe(window[None]), placement)
        return float(self._committees[part_of(placement)].probabilities(rows)[0])
