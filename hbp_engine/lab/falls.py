"""Trains the fall classifier, and measures the whole detector on people that it has not seen."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from ..arrays import Array
from ..detectors.falls import FallDetector
from ..detectors.falls.classifier import Classifier
from ..detectors.motion import MotionDetector
from ..findings import Concern, Fall
from ..monitor import Monitor
from ..playback import play
from ..profile import Placement, Profile
from ..units import HOUR
from .export import forest_arrays
from .falls_examples import FALL_SETS, Trial, read_trials
from .recordings import recording

_TREES = 60
_NETWORKS = 5
_HIDDEN = (96, 32)
_EPOCHS = 20
"""Stopping short of convergence is part of the regularisation."""
_FOLDS = 5


class _Unplaced(Classifier):
    """Judges a placement that was not in its training, as the shipped model must the chest."""

    def probability(self, window: Array, placement: Placement) -> float:
        return super().probability(window, "chest")


def train(data: Path) -> dict[str, Any]:
    """Give the arrays of the model to ship."""
    return _fitted(read_trials(data))


def evaluate(data: Path) -> dict[str, Any]:
    """Give figures cross-validated by person, and with each fall data set left out."""
    trials = read_trials(data)
    people = sorted({(trial.data_set, trial.person) for trial in trials})
    fold_of = {person: number % _FOLDS for number, person in enumerate(people)}
    by_person: list[tuple[Trial, Counter[str]]] = []
    for fold in range(_FOLDS):
        seen = [trial for trial in trials if fold_of[trial.data_set, trial.person] != fold]
        unseen = [trial for trial in trials if fold_of[trial.data_set, trial.person] == fold]
        by_person += _replayed(unseen, Classifier(_fitted(seen)))
    left_out: list[tuple[Trial, Counter[str]]] = []
    for name in FALL_SETS:
        model = _Unplaced(_fitted([trial for trial in trials if trial.data_set != name]))
        left_out += _replayed([trial for trial in trials if trial.data_set == name], model)
    return {"by_person": _figures(by_person), "data_set_left_out": _figures(left_out)}


def fit(rows: Array, falls: Array) -> tuple[Any, list[Any]]:
    """Fit the forest, and the networks, which take standardised rows."""
    forest = ExtraTreesClassifier(_TREES, min_samples_leaf=3, max_features=0.2, random_state=0)
    standard = (rows - rows.mean(axis=0)) / _scale(rows)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        networks = [
            MLPClassifier(_HIDDEN, alpha=0.02, max_iter=_EPOCHS, random_state=seed).fit(
                standard, falls
            )
            for seed in range(_NETWORKS)
        ]
    return forest.fit(rows, falls), networks


def export(rows: Array, forest: Any, networks: Sequence[Any]) -> dict[str, Any]:
    """Flatten what `fit` gave for the rows into what `Classifier` reads."""
    layers = len(networks[0].coefs_)
    arrays = {"centre": rows.mean(axis=0), "scale": _scale(rows), "layers": np.array(layers)}
    for layer in range(layers):
        arrays[f"weights_{layer}"] = np.array([each.coefs_[layer] for each in networks], "f2")
        arrays[f"biases_{layer}"] = np.array([each.intercepts_[layer] for each in networks], "f2")
    return arrays | forest_arrays(forest, "forest_")


def _scale(rows: Array) -> Array:
    spread = rows.std(axis=0)
    return np.where(spread > 0, spread, 1)


def _fitted(trials: Sequence[Trial]) -> dict[str, Any]:
    rows = np.concatenate([trial.rows for trial in trials])
    falls = np.repeat([trial.fall for trial in trials], [len(trial.rows) for trial in trials])
    return export(rows, *fit(rows, falls))


def _replayed(trials: Sequence[Trial], model: Classifier) -> Iterator[tuple[Trial, Counter[str]]]:
    class Trialled(FallDetector):
        classifier = model

    for trial in trials:
        motion = recording(trial.entry)
        found = play(Monitor(Profile(), detectors=[MotionDetector, Trialled]), [motion])
        counts = Counter(type(each).__name__ for each in found)
        counts["seconds"] = round(motion.end - motion.start)
        yield trial, counts


def _figures(results: Sequence[tuple[Trial, Counter[str]]]) -> dict[str, float]:
    shares: defaultdict[str, list[bool]] = defaultdict(list)
    everyday: Counter[str] = Counter()
    for trial, counts in results:
        name, suspected = Path(trial.data_set).name, counts[Fall.__name__] > 0
        if trial.data_set not in FALL_SETS:
            everyday += counts
        elif trial.fall:
            shares[f"{name}.caught"].append(suspected)
            shares[f"{name}.alarmed"].append(counts[Concern.__name__] > 0)
        else:
            shares[f"{name}.quiet"].append(not suspected)
            if trial.older:
                shares[f"{name}.quiet_older"].append(not suspected)
    figures = {name: round(float(np.mean(hits)), 3) for name, hits in sorted(shares.items())}
    if everyday:
        figures["everyday.hours"] = round(everyday["seconds"] / HOUR, 1)
        figures["everyday.false_falls"] = everyday[Fall.__name__]
        figures["everyday.false_alarms"] = everyday[Concern.__name__]
    return figures
