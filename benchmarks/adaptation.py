"""Measures what corrections, a wrong correction and self-training do to the activity model.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.adaptation DATA_FOLDER

Each half of the people is scored with a model trained on the other half. The constants were chosen
on the first half. Lessons come from a person's first recording, and the score from the second.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hbp_engine import Profile
from hbp_engine.detectors.motion.worn_activity import WornActivityDetector
from hbp_engine.detectors.motion.worn_activity.model import AFOOT, POSTURES, Model
from hbp_engine.findings import UNKNOWN, Finding, StreamEnded, WornActivity
from hbp_engine.lab.activity import fit
from hbp_engine.lab.activity_data import Take, takes, whole_take
from hbp_engine.lab.activity_scores import from_first_walk
from hbp_engine.lab.recordings import entries
from hbp_engine.observations import CorrectActivity

from .arguments import data_folder

WAIST, WRIST, OLDER = "activity/hapt", "activity/wisdm", "falls/weda"
TASKS = {"D01": "walking", **dict.fromkeys(("D04", "D09", "D10", "D11"), "still")}
NAMES = {
    WAIST: {name: name for name in (*AFOOT, *POSTURES)},
    WRIST: dict.fromkeys((*POSTURES, "still"), "still")
    | dict.fromkeys((*AFOOT, "stairs"), "walking")
    | {"running": "running"},
}
NAMES[OLDER] = NAMES[WRIST]


class Spell(NamedTuple):
    """An activity, from one second of a recording up to another."""

    activity: str
    start: int
    stop: int


def spells(names: Iterable[str]) -> Iterator[Spell]:
    """Give each run of one activity that is long enough to correct."""
    start = 0
    for name, run in groupby(names):
        stop = start + len(list(run))
        if name and stop - start >= 8:
            yield Spell(name, start, stop)
        start = stop


def truth(take: Take) -> np.ndarray:
    """Give each second's label."""
    labels = take.labels_at(np.array([block.start + 0.5 for block in take.blocks]))
    return np.array([NAMES[take.folder].get(label, "") for label in labels])


def shown(detector: WornActivityDetector, take: Take, lessons: Sequence[Spell] = ()) -> np.ndarray:
    """Give each second's activity, making each correction as its spell ends."""
    found: list[Finding] = []
    for number, block in enumerate(take.blocks, 1):
        found += detector.observe(block)
        for activity, start, stop in lessons:
            if stop == number:
                found += detector.observe(CorrectActivity(block.time, activity, stop - start))
    found += detector.observe(StreamEnded(take.blocks[-1].time, take.blocks[-1].stream))
    views = [view for view in found if isinstance(view, WornActivity)]
    middles = [block.start + block.offset + 0.5 for block in take.blocks]
    values = [NAMES[take.folder].get(name, "") for name in (UNKNOWN, *(v.value for v in views))]
    return np.array(values)[np.searchsorted([view.since for view in views], middles)]


def pair(recorded: Sequence[Take]) -> tuple[Take, Take] | None:
    """Give two recordings. At the wrist there is one, so each activity is cut in half."""
    first = recorded[0]
    if first.folder == OLDER:
        return first, recorded[1]
    if first.folder == WAIST:
        return (from_first_walk(first), from_first_walk(recorded[1])) if recorded[1:] else None
    runs = list(spells(first.labels_at(np.array([block.start for block in first.blocks]))))

    def half(part: int) -> Take:
        kept = [n for _, a, b in runs for n in np.array_split(range(a, b), 2)[part]]
        return replace(first, blocks=[first.blocks[n] for n in kept])

    return half(0), half(1)


def older(data: Path) -> dict[tuple[str, str], list[Take]]:
    """Join each older person's first takes of five tasks into a recording, and their second."""
    rounds = defaultdict(list)
    for entry in entries(data, OLDER):
        if entry["older"] == "1" and entry["task"] in TASKS and "_R03" not in entry["file"]:
            take = whole_take(OLDER, entry, TASKS[entry["task"]])
            rounds[entry["subject"], "_R02" in entry["file"]].append(take)
    people = defaultdict(list)
    for (person, _), parts in sorted(rounds.items()):
        seconds = [(block, take.labels[0]) for take in parts for block in take.blocks]
        joined = [
            replace(block, time=n + 1, start=n, offset=0, stream="watch", fresh=not n)
            for n, (block, _) in enumerate(seconds)
        ]
        labels = np.array([label for _, label in seconds])
        times = np.arange(len(joined), dtype=float)
        people[OLDER, person].append(Take(OLDER, {}, joined, times, labels))
    return people


def accuracies(first: Take, second: Take, model: Model, seed: int) -> dict[str, float]:
    """Score the second recording after each kind of lesson from the first."""

    def fresh() -> WornActivityDetector:
        detector = WornActivityDetector(Profile())
        detector.model = model
        return detector

    rng, real, guessed = np.random.default_rng(seed), truth(first), shown(fresh(), first)
    errors = {s: int((guessed[s.start : s.stop] != s.activity).sum()) for s in spells(real)}
    worst = sorted((s for s in errors if errors[s] >= 3), key=errors.__getitem__, reverse=True)
    victim = list(errors)[rng.integers(len(errors))]
    other = str(rng.choice(sorted(set(real) - {"", victim.activity})))
    own = sorted(spells(guessed), key=lambda spell: spell.stop - spell.start)
    plans = {
        "no corrections": [],
        "the worst mistake corrected": worst[:1],
        "up to three corrected": worst[:3],
        "one spell of each activity named": list({s.activity: s for s in errors}.values()),
        "one wrong correction": [victim._replace(activity=other)],
        "self-training": list({spell.activity: spell for spell in own}.values()),
    }
    labels, scores = truth(second), {}
    for name, lessons in plans.items():
        taught, tested = fresh(), fresh()
        if lessons:
            shown(taught, first, lessons)
        tested.state.corrections = taught.state.corrections
        scores[name] = float((shown(tested, second) == labels)[labels != ""].mean())
    return scores


def report(title: str, people: Mapping[tuple[str, str], Sequence[Take]], model: Model) -> None:
    """Print the mean over people, and the range of what a person gains."""
    for folder in NAMES:
        pairs = [pair(recorded) for (where, _), recorded in people.items() if where == folder]
        scores = [accuracies(*each, model, seed) for seed, each in enumerate(pairs) if each]
        for name in scores[0] if scores else ():
            gains = [each[name] - each["no corrections"] for each in scores]
            print(
                f"{title}, {folder}, {len(scores)} people, {name}: "
                f"{np.mean([each[name] for each in scores]):.3f} "
                f"({min(gains):+.3f} to {max(gains):+.3f})"
            )


def main(data: Path) -> None:
    """Print every figure."""
    everyone = list(takewhile(lambda take: take.folder in NAMES, takes(data)))
    people = defaultdict(list)
    for take in everyone:
        people[take.folder, take.person].append(take)
    for half, title in enumerate(("development", "held out")):
        unseen = {person: people[person] for person in sorted(people)[half::2]}
        arrays = fit([take for take in everyone if (take.folder, take.person) not in unseen])
        model = Model.from_arrays(arrays)
        report(title, unseen, model)
    report("older", older(data), model)


if __name__ == "__main__":
    main(data_folder(__doc__))
