"""The shipped model of the activities (Luštrek et al. 2009, section 3.2.2)."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.network import Network

STATES = (
    "walking",
    "sitting",
    "sitting_on_ground",
    "lying",
    "lying_on_ground",
    "on_all_fours",
    "going_down",
    "standing_up",
    "falling",
)
"""The paper's eight, with lying split by what is lain on. Walking includes standing."""
CHEST_HEIGHT = 0.72
"""Of an upright person's chest tag, in body heights."""

_AGES = np.array([100, 40, 15, 5, 0])
"""The spans, in moments before the present, over which previous activities are averaged."""
MEMORY = int(_AGES[0])
_WEIGHT = 0.3
"""Neighbouring moments share most of their frames, so each is worth only part of a witness."""
_FLOOR = 1e-3
"""Added to each probability, so that no state is ruled out."""


def with_previous(rows: Array, guesses: Array) -> Array:
    """Append the previous activities. `guesses` ends with those of `rows`."""
    sums = np.zeros((MEMORY + 1 + len(guesses), len(STATES)))
    np.cumsum(guesses, axis=0, out=sums[MEMORY + 1 :])
    moments = MEMORY + np.arange(len(guesses) - len(rows), len(guesses))
    means = np.diff(sums[moments[:, None] - _AGES], axis=1) / -np.diff(_AGES)[:, None]
    return np.column_stack([rows, means.reshape(len(rows), -1).astype(rows.dtype)])


class Model:
    """Two classifiers, and the chances that one activity follows another.

    The second is told what the first made of the last 20 seconds. The first is told nothing of
    the past, so a mistake cannot keep itself alive.
    """

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._first = Network.from_arrays(arrays, "first")
        self._second = Network.from_arrays(arrays, "second")
        self._shares: Array = arrays["shares"]
        self.transitions: Array = arrays["transitions"]

    def judge(self, rows: Array, earlier: Array) -> tuple[Array, Array]:
        """Give the probabilities of `STATES` for each row, and the next call's `earlier`."""
        first = self._first.probabilities(rows)
        guesses = np.concatenate([earlier, first])
        second = self._second.probabilities(with_previous(rows, guesses))
        return (first + second) / 2, guesses[-MEMORY:]

    def evidence(self, probabilities: Array) -> Array:
        """Turn probabilities into likelihoods for a hidden Markov model."""
        likelihoods: Array = ((probabilities + _FLOOR) / self._shares**0.75) ** _WEIGHT
        return likelihoods
