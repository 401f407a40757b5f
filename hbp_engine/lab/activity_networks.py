"""Fits the activity network with scikit-learn, and exports it as plain arrays."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from ..numerics.arrays import Array

_MEMBERS = 3
_HIDDEN = (96, 48)
_EPOCHS = 6
"""Stopping this early is part of the regularisation."""


def fit_networks(features: Array, classes: NDArray[Any]) -> list[Any]:
    """Fit perceptrons that differ in their seeds, each behind a scaler."""
    members = [
        make_pipeline(
            StandardScaler(),
            MLPClassifier(_HIDDEN, alpha=0.05, batch_size=256, max_iter=_EPOCHS, random_state=seed),
        )
        for seed in range(_MEMBERS)
    ]
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        return [member.fit(features.astype(np.float32), classes) for member in members]


def network_arrays(members: Sequence[Any], name: str) -> dict[str, Any]:
    """Give what `Network.from_arrays` reads. The scaling is folded into the first layer."""
    stacks: dict[str, list[Any]] = {}
    for scaler, perceptron in members:
        weights, biases = list(perceptron.coefs_), list(perceptron.intercepts_)
        weights[0] = weights[0] / scaler.scale_[:, None]
        biases[0] = biases[0] - scaler.mean_ @ weights[0]
        for depth, (weight, bias) in enumerate(zip(weights, biases, strict=True)):
            stacks.setdefault(f"{name}_weights{depth}", []).append(weight)
            stacks.setdefault(f"{name}_bias{depth}", []).append(bias[None])
    arrays = {key: np.array(stack, dtype=np.float32) for key, stack in stacks.items()}
    # Weights that have decayed to subnormal numbers do nothing, and slow a CPU many times over.
    return {key: np.where(np.abs(each) < 1e-12, 0, each) for key, each in arrays.items()}
