"""Trains the fall classifiers, and measures the whole detector on people that it has not seen."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, get_args

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from ..detectors.falls.classifier import ON_THE_BODY, Classifier, Part, part_of, with_placement
from ..numerics.arrays import Array
from .export import boosted_arrays
from .falls_examples import Trial, read_trials
from .falls_scores import figures

_TREES = 200
_NETWORKS = 4
_HIDDEN = (96, 32)
_EPOCHS = 15
"""Stopping short of convergence is part of the regularisation."""
_BORROWED = 4
"""One in so many of the body's examples."""
_FOLDS = 3
_PRIORS: dict[Part, float] = {"wrist": 0.07, "body": 0.8}
"""What the odds are multiplied by, since life holds more jolts than training does.

Chosen on the cross-validated figures, so that the false alerts come first."""


def train(data: Path) -> dict[str, Any]:
    """Give the arrays of the model to ship."""
    return fitted(read_trials(data))


def evaluate(data: Path) -> dict[str, Any]:
    """Give figures cross-validated by person."""
    trials = read_trials(data)
    fold_of = folds(trials)
    models = [
        Classifier(fitted([each for each in trials if fold_of[each.person] != fold]))
        for fold in range(_FOLDS)
    ]
    return figures([(each, models[fold_of[each.person]]) for each in trials])


def folds(trials: Sequence[Trial]) -> dict[str, int]:
    """Deal the people out, those who fell at the wrist first, as they are the fewest."""
    by_need = sorted(trials, key=lambda t: (not t.fall, t.placement != "wrist", t.person))
    people = dict.fromkeys(trial.person for trial in by_need)
    return {person: number % _FOLDS for number, person in enumerate(people)}


def fitted(trials: Sequence[Trial]) -> dict[str, Any]:
    """Give the arrays that `Classifier` reads."""
    return {name: each for part in get_args(Part) for name, each in fit_part(part, trials).items()}


def fit_part(part: Part, trials: Sequence[Trial]) -> dict[str, Any]:
    """Fit one committee. The wrist's also learns from the body, as an arm can fall with it."""
    examples = [
        (trial.rows[:: 1 if part_of(trial.placement) == part else _BORROWED], trial)
        for trial in trials
        if part in ("wrist", part_of(trial.placement))
    ]
    rows = np.concatenate([rows for rows, _ in examples])
    if part == "wrist":
        rows = with_placement(rows[:, : -len(ON_THE_BODY)], "wrist").astype("f4")
    return fit(part, rows, np.concatenate([[trial.fall] * len(own) for own, trial in examples]))


def fit(part: Part, rows: Array, falls: Array) -> dict[str, Any]:
    """Give the arrays of one `Ensemble`."""
    trees = HistGradientBoostingClassifier(
        max_iter=_TREES,
        learning_rate=0.08,
        max_features=0.15,
        min_samples_leaf=30,
        max_bins=63,
        early_stopping=False,
        random_state=0,
    ).fit(rows, falls)
    centre, spread = rows.mean(axis=0), rows.std(axis=0)
    scale = np.where(spread > 0, spread, 1)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        networks = [
            MLPClassifier(_HIDDEN, alpha=0.02, max_iter=_EPOCHS, random_state=seed).fit(
                (rows - centre) / scale, falls
            )
            for seed in range(_NETWORKS)
        ]
    arrays = {"centre": centre, "scale": scale, "prior": np.array(_PRIORS[part])}
    for layer in range(len(_HIDDEN) + 1):
        arrays[f"weights{layer}"] = np.array([each.coefs_[layer] for each in networks], "f2")
        arrays[f"bias{layer}"] = np.array(
            [each.intercepts_[layer][None] for each in networks], "f2"
        )
    arrays |= boosted_arrays(trees, "trees_")
    return {f"{part}_{name}": array for name, array in arrays.items()}
