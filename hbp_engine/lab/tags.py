"""Trains the body tags' model, and measures it on people whom it has not seen."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..detectors.motion.body_tags.model import STATES, Model, with_previous
from ..numerics.network import Network
from ..sources.files import read_labelled_file
from .activity_networks import fit_networks, network_arrays
from .recordings import entries
from .tags_examples import Labelled, Take, simulated, take, varied
from .tags_scores import SETUPS, figures, outcome
from .tags_stress import ALTERATIONS, roughened

_SIMULATED = 16
_WHOLE, _PARTIAL = 8, 6
"""Variations of each recording with all of its tags, and with only some."""
_ROUGH = 3
"""Copies of each recording with worse tags. Half of the variations are made from them."""
_UNSEEN = 0.05
"""The count of a change of activity that no example has."""


def train(data: Path) -> dict[str, Any]:
    """Fit the model to everybody."""
    return fit([copies for _, copies in _takes(_recordings(data))])


def evaluate(data: Path) -> dict[str, Any]:
    """Leave out each person in turn, and replay them through a monitor in each set-up."""
    recordings = _recordings(data)
    takes = _takes(recordings)
    models = {
        left_out: Model(fit([each for person, each in takes if person != left_out]))
        for left_out in sorted({person for person, _ in recordings})
    }
    return _scores(models, recordings)


def fit(recorded: Sequence[Sequence[Take]]) -> dict[str, Any]:
    """Give the arrays of a `Model`, from each recording followed by its roughened copies.

    The two classifiers learn from different variations.
    """
    random = np.random.default_rng(0)
    invented = [simulated(seed) for seed in range(_SIMULATED)]

    def examples() -> tuple[Any, Any]:
        plan = [
            (rough[n // 2 % len(rough)] if n % 2 else plain, n < _WHOLE)
            for plain, *rough in recorded
            for n in range(_WHOLE + _PARTIAL)
        ]
        plan += [(each, whole) for each in invented for whole in (True, False, False)]
        pairs = [varied(each, random, whole=whole) for each, whole in plan]
        return [rows for rows, _ in pairs], [states for _, states in pairs]

    runs, states = examples()
    arrays = network_arrays(fit_networks(np.concatenate(runs), np.concatenate(states)), "first")
    first = Network.from_arrays(arrays, "first")
    runs, states = examples()
    rows = np.concatenate([with_previous(run, first.probabilities(run)) for run in runs])
    arrays |= network_arrays(fit_networks(rows, np.concatenate(states)), "second")
    return arrays | _chain(states)


def _takes(recordings: Sequence[tuple[str, Labelled]]) -> list[tuple[str, list[Take]]]:
    random = np.random.default_rng(0)
    return [
        (person, [take(rows), *(take(roughened(rows, random)) for _ in range(_ROUGH))])
        for person, rows in recordings
    ]


def _scores(
    models: Mapping[str, Model], recordings: Sequence[tuple[str, Labelled]]
) -> dict[str, Any]:
    scores = {
        name: figures([outcome(models[person], rows, setup) for person, rows in recordings])
        for name, setup in SETUPS.items()
    }
    four = SETUPS["four tags"]
    scores["four tags, without intent"] = figures(
        [outcome(models[person], rows, four, intent=False) for person, rows in recordings]
    )
    for name, alter in ALTERATIONS.items():
        random = np.random.default_rng(1)
        scores[f"four tags, {name}"] = figures(
            [outcome(models[person], alter(rows, random), four) for person, rows in recordings]
        )
    return scores


def _chain(runs: Sequence[Any]) -> dict[str, Any]:
    counts = np.zeros((len(STATES), len(STATES)))
    for states in runs:
        np.add.at(counts, (states[:-1], states[1:]), 1 / (_WHOLE + _PARTIAL))
    totals = (counts + _UNSEEN).sum(axis=1)
    return {"transitions": (counts + _UNSEEN) / totals[:, None], "shares": totals / totals.sum()}


def _recordings(data: Path) -> list[tuple[str, Labelled]]:
    index = entries(data, "tags/confidence")
    return [(entry["subject"], read_labelled_file(entry["path"])) for entry in index]
