"""Worn motion: the activity, steps and taught tasks."""

from collections import defaultdict

import numpy as np

from .scorer import Figures, Scorer, Table, agreement, mean, of, read, timeline

_SIX = ("walking", "stairs_up", "stairs_down", "sitting", "standing", "lying")
_REST = dict.fromkeys(("sitting", "standing", "lying", "still"), "rest")
_AFOOT = dict.fromkeys(("walking", "stairs", "stairs_up", "stairs_down"), "afoot")


def turned(table: Table, seed: int) -> Table:
    """Give the same recording with the device worn another way round."""
    spin, _ = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))
    spin *= np.linalg.det(spin)
    vectors = np.array([row[1:7] for row in table.rows], float).reshape(-1, 3)
    axes = (vectors @ spin).reshape(-1, 6).round(2).tolist()
    rows = [[row[0], *map(str, new), row[7]] for row, new in zip(table.rows, axes, strict=True)]
    return Table(table.header, rows)


def walk_first(table: Table) -> Table:
    """Begin a recording at its first walk, so that upright is known before the postures come."""
    rows = table.rows
    at = next((number for number, row in enumerate(rows) if row[-1] == "walking"), 0)
    pairs = zip(rows, rows[at:] + rows[:at], strict=True)
    return Table(table.header, [[old[0], *new[1:]] for old, new in pairs])


def activity(scorer: Scorer) -> Figures:
    """Give the share of labelled samples that are named rightly."""
    six = {name: name for name in _SIX}
    cold = [turned(read(entry), seed) for seed, entry in enumerate(scorer.index("activity/hapt"))]
    wrist = [read(entry) for entry in scorer.index("activity/wisdm")]
    trials = {
        "waist.six_classes": (list(map(walk_first, cold)), "waist", six),
        "waist_cold.four_classes": (cold, "waist", six | _REST),
        "wrist.three_classes": (wrist, "wrist", _REST | _AFOOT | {"running": "running"}),
    }
    return {
        name: agreement(tables, scorer.replay(tables, "--placement", placement), groups)
        for name, (tables, placement, groups) in trials.items()
    }


def steps(scorer: Scorer) -> Figures:
    """Give the mean relative error of a walk's count."""
    errors = [
        abs(
            max((each["value"] for each in of(found, "steps")), default=0) / int(entry["steps"]) - 1
        )
        for entry, found in scorer.replay_worn(scorer.index("steps/oxford"))
    ]
    return {"mean_error": mean(errors)}


def taught(scorer: Scorer) -> Figures:
    """Teach two takes of each of a person's daily movements, and have up to three more named."""
    people: defaultdict[str, defaultdict[str, list[Table]]] = defaultdict(lambda: defaultdict(list))
    for entry in scorer.index("falls/weda"):
        if entry["fall"] == "0":
            people[entry["subject"]][entry["task"]].append(read(entry))
    hits = []
    for own in people.values():
        if len(tasks := {task: takes for task, takes in own.items() if len(takes) >= 3}) < 3:
            continue
        lessons = [
            Table([*header, "label"], [[*row, task] for row in rows])
            for task, takes in tasks.items()
            for header, rows in takes[:2]
        ]
        tests = [(task, take) for task, takes in tasks.items() for take in takes[2:5]]
        replayed = scorer.replay(
            (take for _, take in tests), "--placement", "wrist", taught=lessons
        )
        for (task, take), found in zip(tests, replayed, strict=True):
            said = [name for name in timeline(found, "task", take.times, "since") if name in tasks]
            hits.append(bool(said) and max(sorted(tasks), key=said.count) == task)
    return {"right_after_two_takes": mean(hits)}
