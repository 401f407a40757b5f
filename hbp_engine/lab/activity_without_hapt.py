"""Measures what the activity model would lose without HAPT, whose terms forbid commercial use.

FallAllD takes its place, as the only other set with stairs and changes of posture at the waist.
"""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..detectors.motion.worn_activity.model import CHANGES, POSTURES, STATES, Model
from .activity import WAIST, fit_leans, fit_movement, transitions
from .activity_data import Take, takes, whole_take, windows_of
from .activity_scores import Scores
from .recordings import entries

_FOLDERS = ("falls/fallalld_waist", "falls/fallalld_chest")
_TASKS = {
    "walking": "A020 A022",
    "running": "A024 A025",
    "stairs_up": "A030 A035",
    "stairs_down": "A033 A036",
    "rest": "A017 A028 A041 A042",
    "stand_to_sit": "A013",
    "sit_to_stand": "A014",
}
_MIDDLE = (5.0, 15.0)
"""The seconds of a 20 s trial that are taken to hold its task. A judgement."""
_AROUND_CHANGE = {"stand_to_sit": ("standing", "sitting"), "sit_to_stand": ("sitting", "standing")}
_CHANGE_EDGES = np.array([-6, -3, -1.25, 1.25, 3, 6])
"""Seconds from the strongest movement that bound a posture, its change and the next. Judgements."""
_STATE_SECONDS, _CHANGE_SECONDS = 20.0, 2.5
"""How long a state and a change of posture last, which short trials cannot show. Judgements."""


def evaluate(data: Path) -> dict[str, float]:
    """Train with FallAllD in place of HAPT, and give the figures on all of HAPT."""
    everyone, scores = list(takes(data)), Scores()
    others = [take for take in everyone if take.folder != WAIST]
    model = Model.from_arrays(_fit(others, list(_trials(data))))
    for take in everyone:
        if take.folder == WAIST:
            scores.add(take, model)
    return scores.figures()


def _fit(others: Sequence[Take], trials: Sequence[Take]) -> dict[str, Any]:
    seconds = np.array([_CHANGE_SECONDS if each in CHANGES else _STATE_SECONDS for each in STATES])
    waist = [take for take in trials if take.placement == "waist"]
    # A trial holds one task, so upright comes from the same person's trials of walking.
    people = []
    for person in sorted({take.person for take in waist}):
        own = [windows_of(take) for take in waist if take.person == person]
        windows, labels = map(np.concatenate, zip(*own, strict=True))
        people.append((windows, labels))
    # The postures' labels are guesses, which suit the leans but made the network worse.
    moving = [
        replace(take, labels=np.where(np.isin(take.labels, POSTURES), "", take.labels))
        for take in trials
    ]
    return {
        **fit_movement([*others, *moving], _FOLDERS),
        "transitions": transitions(1 - 1 / seconds),
        **fit_leans(people),
    }


def _trials(data: Path) -> Iterator[Take]:
    label_of = {task: label for label, names in _TASKS.items() for task in names.split()}
    for folder in _FOLDERS:
        for entry in entries(data, folder):
            if entry["task"] in label_of:
                yield _labelled(whole_take(folder, entry), label_of[entry["task"]])


def _labelled(take: Take, label: str) -> Take:
    """Label the part of a trial that holds its task."""
    edges, labels = np.array(_MIDDLE), [label]
    if label in _AROUND_CHANGE:
        strongest = max(take.blocks, key=lambda block: block.acceleration.var(axis=0).sum())
        before, after = _AROUND_CHANGE[label]
        edges, labels = strongest.start + 0.5 + _CHANGE_EDGES, [before, "", label, "", after]
    return replace(take, times=np.append(-np.inf, edges), labels=np.array(["", *labels, ""]))


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_dir():
        sys.exit(__doc__)
    sys.stdout.write(f"{evaluate(Path(sys.argv[1]))}\n")
