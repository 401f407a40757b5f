"""Nested cross-validation: nothing is scaled, selected or tuned on the windows that score it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from time import process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import clone
from sklearn.dummy import DummyClassifier
from sklearn.model_selection import ParameterGrid
from sklearn.preprocessing import MinMaxScaler

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.selection import uncorrelated, varying

from .classifiers import CLASSIFIERS
from .examples import Examples
from .progress import Progress

OUTER_FOLDS, _INNER_FOLDS = 5, 3
SHARES = (0.1, 0.25, 0.5, 1.0)
"""Of the training data, along a learning curve."""

_STRONG = 0.7
Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Method:
    """How a study is made."""

    features: str = "home"
    split: str = "person"
    """Or `window`, which shuffles everybody's windows as Finocchio does."""
    grid: str = "quick"
    select: bool = False
    """Filter the features by correlation, then variance (Finocchio 2020, 3.5)."""
    classifiers: Sequence[str] = tuple(CLASSIFIERS)
    labels: Sequence[str] = ()
    windows: int = 20
    """The most of each person and label."""


class Inputs:
    """Scales features to between 0 and 1, and selects among them, by the training rows."""

    def __init__(self, rows: Array, *, select: bool) -> None:
        self._scaler = MinMaxScaler().fit(rows)
        self.kept = np.arange(rows.shape[1])
        if select and (columns := varying(self(rows))):
            self.kept = np.array(uncorrelated(self(rows), columns, _STRONG))
            variances = self(rows).var(axis=0)
            self.kept = self.kept[variances >= np.median(variances)]

    def __call__(self, rows: Array) -> Array:
        scaled: Array = self._scaler.transform(rows)[:, self.kept]
        return scaled


@dataclass(frozen=True, eq=False)
class Outcome:
    """How one classifier did on the windows that it was not trained on."""

    name: str
    predicted: NDArray[np.str_]
    accuracies: list[float]
    settings: list[Settings]
    """Like `accuracies`, one an outer fold."""
    fit_seconds: float
    predict_seconds: float

    @property
    def title(self) -> str:
        """The classifier's name for a reader."""
        return CLASSIFIERS[self.name].title

    @property
    def usual_settings(self) -> Settings:
        """Those that won in most folds."""
        return dict(Counter(tuple(each.items()) for each in self.settings).most_common(1)[0][0])


def folds(
    examples: Examples, split: str, most: int
) -> Iterator[tuple[Examples, NDArray[np.bool_]]]:
    """Give what to train on, and which rows to test on. One person is split by time."""
    people, fold = np.unique(examples.people, return_inverse=True)
    if split == "window" or len(people) == 1:
        for label in examples.classes:
            own = np.flatnonzero(examples.labels == label)
            blocks = np.arange(len(own)) * most // len(own)
            fold[own] = (
                np.random.default_rng(0).permutation(blocks) if split == "window" else blocks
            )
    for number in np.unique(fold % most):
        if not (tested := fold % most == number).all():
            yield examples.only(~tested), tested


def fit(name: str, settings: Settings, rows: Array, labels: NDArray[np.str_]) -> Any:
    """Train a classifier, or where there is nothing to tell apart, guess the commonest label."""
    if len(set(labels)) == 1 or not np.ptp(rows, axis=0).any():
        return DummyClassifier().fit(rows, labels)
    estimator = clone(CLASSIFIERS[name].estimator).set_params(**settings)
    if "n_neighbors" in settings:
        estimator.set_params(n_neighbors=min(settings["n_neighbors"], len(rows)))
    return estimator.fit(rows, labels)


def tune(name: str, examples: Examples, method: Method) -> Settings:
    """Search the grid, by the same kind of split as will score the result."""
    grid: list[Settings] = list(ParameterGrid(getattr(CLASSIFIERS[name], method.grid)))
    right = np.zeros(len(grid))
    for training, tested in folds(examples, method.split, _INNER_FOLDS):
        inputs = Inputs(training.rows, select=method.select)
        known, new = inputs(training.rows), inputs(examples.rows[tested])
        for at, settings in enumerate(grid):
            predicted = fit(name, settings, known, training.labels).predict(new)
            right[at] += (predicted == examples.labels[tested]).sum()
    return grid[right.argmax()]


def evaluate(name: str, examples: Examples, method: Method, progress: Progress) -> Outcome:
    """Predict every window once, by a classifier that was tuned and trained without its fold."""
    predicted, accuracies, chosen, fitting, predicting = (
        np.empty_like(examples.labels),
        [],
        [],
        0.0,
        0.0,
    )
    outer = list(folds(examples, method.split, OUTER_FOLDS))
    for training, tested in progress(outer, CLASSIFIERS[name].title):
        chosen.append(tune(name, training, method))
        inputs = Inputs(training.rows, select=method.select)
        began = process_time()
        model = fit(name, chosen[-1], inputs(training.rows), training.labels)
        fitted = process_time()
        predicted[tested] = model.predict(inputs(examples.rows[tested]))
        fitting, predicting = fitting + fitted - began, predicting + process_time() - fitted
        accuracies.append(float(np.mean(predicted[tested] == examples.labels[tested])))
    return Outcome(
        name, predicted, accuracies, chosen, fitting / len(outer), predicting / len(predicted)
    )


def learning_curve(outcome: Outcome, examples: Examples, method: Method) -> Array:
    """Give a row for each of `SHARES`: windows trained on, and accuracy on them and on the rest.

    Split by person, the training data grow a person at a time, since that is how they are gathered.
    """
    points = []
    outer = folds(examples, method.split, OUTER_FOLDS)
    for number, (training, tested) in enumerate(outer):
        people, unit = np.unique(training.people, return_inverse=True)
        if method.split == "window" or len(people) < len(SHARES):
            unit = np.arange(len(unit))
        rank = np.random.default_rng(number).permutation(unit.max() + 1)[unit]
        for share in SHARES:
            part = training.only(rank < share * (unit.max() + 1))
            inputs = Inputs(part.rows, select=method.select)
            model = fit(outcome.name, outcome.settings[number], inputs(part.rows), part.labels)
            scores = (model.score(inputs(e.rows), e.labels) for e in (part, examples.only(tested)))
            points.append([len(part.rows), *scores])
    curve: Array = np.reshape(points, (-1, len(SHARES), 3)).mean(axis=0)
    return curve
