"""Trains the activity model, and measures it on people whom it has not seen."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from hmmlearn.hmm import CategoricalHMM
from sklearn.linear_model import LogisticRegression

from ..detectors.motion.worn_activity.description import describe
from ..detectors.motion.worn_activity.model import AFOOT, STATES, Model
from ..detectors.motion.worn_activity.posture import Upright
from ..numerics.arrays import Array
from .activity_data import Labels, Take, examples, rides, takes, windows_of
from .activity_networks import fit_networks, network_arrays
from .activity_scores import Scores

WAIST = "activity/hapt"
_FOLDS = 5
_COPIES = 2
_WAIST_COPIES = 6
"""Varied copies of each recording. The only one with stairs at the waist is small, so gets more."""

_ON_FOOT = ("standing", *AFOOT, "running")
_FOLLOWS = {
    **dict.fromkeys(_ON_FOOT, (*_ON_FOOT, "sitting_down")),
    "sitting": ("lying", "standing_up"),
    "lying": ("sitting", "standing", "standing_up"),
    "sitting_down": ("sitting", "lying"),
    "standing_up": ("standing", "walking"),
}
"""What a body can do next. Learned from the recordings, it would be the order of their script."""
_UNSEEN_CHANGE = 0.02
"""The odds of any other change, as when getting up is missed."""
_STATE_OF = {"stand_to_sit": "sitting_down", "sit_to_stand": "standing_up"}
_LEAST_LEAN_SPREAD = 0.05
"""About 3°, by which a belt shifts in the course of a day."""


def train(data: Path) -> dict[str, Any]:
    """Give the model's arrays, learned from every recording."""
    return fit(list(takes(data)))


def evaluate(data: Path) -> dict[str, float]:
    """Give the figures of the whole detectors, cross-validated by person."""
    everyone, scores = list(takes(data)), Scores()
    people = sorted({(take.folder, take.person) for take in everyone})
    fold_of = {person: number % _FOLDS for number, person in enumerate(people)}
    for fold in range(_FOLDS):
        unseen = [take for take in everyone if fold_of[take.folder, take.person] == fold]
        model = Model.from_arrays(fit([take for take in everyone if take not in unseen]))
        for take in unseen:
            scores.add(take, model)
    return scores.figures()


def fit(lessons: Sequence[Take]) -> dict[str, Any]:
    """Learn the network, how long each state lasts, and how the waist leans in each."""
    waist = [take for take in lessons if take.folder == WAIST]
    return {
        **fit_movement(lessons, [WAIST]),
        "transitions": transitions(_stays(waist)),
        **fit_leans(map(windows_of, waist)),
    }


def fit_movement(lessons: Sequence[Take], with_stairs: Collection[str]) -> dict[str, Any]:
    """Learn the network. `with_stairs` names the folders that have stairs at the waist."""
    rng = np.random.default_rng(0)
    found = [
        examples(take, rng if copy else None)
        for take in lessons
        for copy in range(1 + (_WAIST_COPIES if take.folder in with_stairs else _COPIES))
    ]
    found += [rides(take, rng) for take in lessons]
    features, classes = map(np.concatenate, zip(*filter(None, found), strict=True))
    return network_arrays(fit_networks(features, classes), "movement")


def _stays(lessons: Sequence[Take]) -> Array:
    """Estimate how long each state lasts by Baum-Welch, since many seconds have no label."""
    count = len(STATES)
    symbol_of = {state: number for number, state in enumerate(STATES)}
    sequences = [
        [symbol_of.get(_STATE_OF.get(label, label), count) for label in windows_of(take)[1]]
        for take in lessons
    ]
    chain = CategoricalHMM(count, n_features=count + 1, params="t", init_params="", n_iter=10)
    chain.startprob_ = np.full(count, 1 / count)
    chain.transmat_ = 0.9 * np.eye(count) + 0.1 / count
    chain.emissionprob_ = np.column_stack([np.eye(count), np.ones(count)]) / 2
    chain.fit(np.concatenate(sequences)[:, None], [len(sequence) for sequence in sequences])
    stays: Array = np.diag(chain.transmat_).copy()
    # Lasting states share one figure, or the longest would win wherever the evidence is even.
    lasting = [state not in _STATE_OF.values() for state in STATES]
    stays[lasting] = np.median(stays[lasting])
    return stays


def transitions(stays: Array) -> Array:
    """Give the chances that one state follows another, from those that each goes on."""
    odds = np.array([[1 if b in _FOLLOWS[a] else _UNSEEN_CHANGE for b in STATES] for a in STATES])
    np.fill_diagonal(odds, 0)
    chances: Array = np.diag(stays) + odds * ((1 - stays) / odds.sum(axis=1))[:, None]
    return chances


def fit_leans(wearings: Iterable[tuple[Array, Labels]]) -> dict[str, Array]:
    """Learn how the waist leans, from the labelled windows of each wearing of a device."""
    leans: dict[str, list[tuple[float, float]]] = {state: [] for state in STATES}
    for windows, labels in wearings:
        _, ups, forwards = describe(windows, "waist")
        upright, walking = Upright(), labels == "walking"
        for up, forward in zip(ups[walking], forwards[walking], strict=True):
            upright.learn(up, forward)
        for up, label in zip(ups, labels, strict=True):
            if upright.known and label in leans:
                leans[label].append(upright.lean(up))
    seated = [False] * len(leans["standing"]) + [True] * len(leans["sitting"])
    line = LogisticRegression(class_weight="balanced")
    line.fit(leans["standing"] + leans["sitting"], seated)
    samples = [[onward for _, onward in leans[state]] for state in AFOOT]
    return {
        "seated": np.append(line.coef_, line.intercept_),
        "lean_centres": np.array([np.median(each) for each in samples]),
        "lean_spreads": np.hypot([np.std(each) for each in samples], _LEAST_LEAN_SPREAD),
    }
