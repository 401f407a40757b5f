"""Measures the supervised study, by our method and by Finocchio's.

.venv/bin/python -m benchmarks.study DATA [hapt|wisdm|simulated ...]
"""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hbp_engine.lab.study.examples import PRIVATE, examples_of
from hbp_engine.lab.study.progress import quiet
from hbp_engine.lab.study.recordings import RATE, LabelledRecording, Track, load
from hbp_engine.lab.study.validation import Method, evaluate
from hbp_engine.simulator.motion import stand, walk

from .arguments import data_folder

OURS = Method(windows=6)
THESIS = replace(OURS, features="thesis", select=True, classifiers=("knn", "svm", "tree", "forest"))
METHODS = {
    "ours": OURS,
    "thesis features": replace(THESIS, select=False),
    "thesis features, filtered": THESIS,
    "thesis features, filtered, shuffled": replace(THESIS, split="window"),
}
HAPT = ("walking", "stairs_up", "stairs_down", "sitting", "standing", "lying")
SIMULATED = {
    "waiting": (stand, 0, 0.0),
    "on a bus": (stand, 3, 8.0),
    "strolling": (walk, 15, 1.1),
    "walking uphill": (walk, 40, 0.9),
}
"""Two pairs that move alike, each with its rise in pulse and its speed."""


def simulated(person: int, seconds: int = 60) -> LabelledRecording:
    """Make up a person with a resting pulse and a pace of their own."""
    random, parts = np.random.default_rng(person), []
    resting, pace = random.normal(70, 8), random.uniform(0.7, 1.3)
    for move, rise, speed in SIMULATED.values():
        pulse = random.normal(resting + rise, 4, seconds // 5).repeat(5 * RATE)
        fixes = np.abs(random.normal(pace * speed, 0.3, seconds)).repeat(RATE)
        felt = move(seconds, seed=int(random.integers(2**32)))
        parts.append(np.column_stack([felt, pulse, fixes]))
    channels = np.hsplit(np.vstack(parts), [3, 4])
    signals = dict(zip(("acceleration", *PRIVATE), channels, strict=True))
    track = Track("", "wrist", 0.0, signals, np.repeat(list(SIMULATED), seconds * RATE))
    return LabelledRecording(str(person), "", {"wrist": track})


def measure(title: str, recordings: Sequence[LabelledRecording], method: Method) -> None:
    """Print each classifier's accuracy, over all people and over every other one."""
    placement = next(iter(recordings[0].tracks))
    labels = HAPT * (placement == "waist")
    whole = examples_of(recordings, placement, method.features, method.windows, quiet, labels)
    sets = {title: whole}
    if set(PRIVATE) & set(whole.channels):
        sets[f"{title}, no pulse or speed"] = whole.without(PRIVATE)
    half = np.unique(whole.people, return_inverse=True)[1] % 2 == 0
    for name, examples in sets.items():
        print(f"{name}: {len(set(whole.people))} people, {examples.rows.shape}")
        for classifier in method.classifiers:
            right = evaluate(classifier, examples, method, quiet).predicted == examples.labels
            halves = f"{right[half].mean():.3f}, {right[~half].mean():.3f}"
            print(f"  {classifier:9}{right.mean():.3f}  (halves {halves})", flush=True)


def main(data: Path, names: Sequence[str]) -> None:
    """Measure each data set."""
    for name in names or ("hapt", "wisdm", "simulated"):
        if name == "simulated":
            measure(name, [simulated(person) for person in range(10)], OURS)
            continue
        recordings = load([data / "activity" / name])
        for title, method in METHODS.items():
            measure(f"{name}, {title}", recordings, method)


if __name__ == "__main__":
    main(data_folder(__doc__), sys.argv[2:])
