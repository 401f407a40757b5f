"""Scores discovered clusters against labels that they never saw, through a real monitor.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.discovery DATA [next_day|sitting|devices]...

Every other person was used in development, so the two halves are given apart.
"""

import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import cast

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import adjusted_rand_score

from hbp_engine import Monitor, Profile
from hbp_engine.detector import AnyDetector
from hbp_engine.detectors.tasks.clusters.detector import DiscoveryDetector
from hbp_engine.detectors.tasks.clusters.devices import Devices
from hbp_engine.findings import UNKNOWN, Carried, DayEnded, MotionBlock, StreamEnded
from hbp_engine.findings.discovery import Movement
from hbp_engine.lab.recordings import blocks, entries, recording
from hbp_engine.observations import Observation
from hbp_engine.units import DAY

from .arguments import data_folder

DETECTORS: list[type[AnyDetector]] = [DiscoveryDetector]
BASIC = ("sitting", "standing", "walking")
Options = dict[str, object]
SETTINGS: dict[str, Options] = {
    "k-means": {},
    "Ward": {"method": "ward"},
    "mixture": {"method": "mixture"},
    "k-means, not balanced": {"balance": False},
}
Names = NDArray[np.str_]
Labelled = list[tuple[MotionBlock, str]]


def seconds(row: dict[str, str]) -> Labelled:
    """Give the blocks that the detectors would see in a file, each with the label of its middle."""
    times, labels = np.loadtxt(row["path"], str, delimiter=",", skiprows=1, usecols=(0, -1)).T
    found = [replace(block, stream=block.placement) for block in blocks(recording(row))]
    middles = times.astype(float).searchsorted([block.start + 0.5 for block in found])
    return list(zip(found, labels.take(middles, mode="clip"), strict=True))


def people(data: Path, name: str) -> Iterator[list[dict[str, str]]]:
    """Give each person's rows of the index."""
    return (list(rows) for _, rows in groupby(entries(data, name), lambda row: row["subject"]))


def mostly_sitting(day: Labelled) -> Labelled:
    """Repeat each stretch of sitting in its place, until sitting is 90% of the whole recording."""
    sitting = sum(label == "sitting" for _, label in day)
    times = round(9 * (len(day) - sitting) / sitting)
    longer: Labelled = []
    for label, group in groupby(day, lambda second: second[1]):
        stretch = list(group)
        if label == "sitting":
            longer += [
                stretch[0],
                *(stretch[1:-1] * 2 * times)[: len(stretch) * times],
                stretch[-1],
            ]
        else:
            longer += stretch
    return [(replace(b, time=at + 1, start=at), label) for at, (b, label) in enumerate(longer)]


def wear(monitor: Monitor, day: Labelled, start: float) -> list[Movement]:
    """Put the devices on, and take them off at the end."""
    streams = sorted({block.stream for block, _ in day})
    moved = [replace(block, time=start + block.time, offset=start) for block, _ in day]
    moved.sort(key=lambda block: block.time)
    ended = [StreamEnded(moved[-1].time, stream) for stream in streams]
    events = [*(Carried(start, True, stream) for stream in streams), *moved, *ended]
    found = monitor.feed(cast("list[Observation]", events))
    return [each for each in found if isinstance(each, Movement)]


def next_day(first: Labelled, second: Labelled, options: Options) -> tuple[Names, Names]:
    """Learn from one day. Give the labels of the next, and the diary's movement at each."""
    monitor = Monitor(
        Profile(), options={"discovery": options | {"first_minutes": 1}}, detectors=DETECTORS
    )
    wear(monitor, first, 0)
    monitor.feed([cast("Observation", DayEnded(DAY, "1970-01-01", 0, DAY, True, True))])
    frozen = {"discovery": options | {"first_minutes": 1440}}
    monitor = Monitor(Profile(), options=frozen, saved=monitor.save(), detectors=DETECTORS)
    shown = wear(monitor, second, DAY)
    assert not monitor.failures
    at = np.searchsorted([each.since for each in shown], [DAY + b.start + 0.5 for b, _ in second])
    names = np.array([UNKNOWN, *(each.value for each in shown)])
    return np.array([label for _, label in second]), names[at]


def halves(scores: Sequence[float]) -> str:
    """Word the mean over everyone and over each half."""
    return (
        f"{np.mean(scores):.3f} (development {np.mean(scores[::2]):.3f}, "
        f"others {np.mean(scores[1::2]):.3f}, worst {min(scores):.2f})"
    )


def hapt(data: Path, *, sitting: bool) -> None:
    """Learn from the whole first recording, and score the basic activities of the second."""
    scores: dict[str, list[float]] = {name: [] for name in SETTINGS}
    for rows in people(data, "activity/hapt"):
        first, second = (seconds(row) for row in rows[:2])
        first = mostly_sitting(first) if sitting else first
        for name, options in SETTINGS.items():
            labels, found = next_day(first, second, options)
            copies = np.isin(labels, BASIC).astype(int)
            if sitting:
                sat = labels == "sitting"
                copies[sat] = round(9 * copies[~sat].sum() / sat.sum())
            scores[name].append(adjusted_rand_score(labels.repeat(copies), found.repeat(copies)))
    for name, each in scores.items():
        print(f"{'90% sitting' if sitting else 'next day'}, {name}: ARI {halves(each)}")


def devices(data: Path) -> None:
    """Join up each person's trials, date the watch wrongly by up to 3 s, and measure the lag."""
    errors, rng = [], np.random.default_rng(0)
    for rows in people(data, "gait/tug"):
        both, start, delay = [], 0, rng.uniform(-3, 3)
        for pair in zip(rows[::2], rows[1::2], strict=True):
            trials = [seconds(row) for row in pair]
            for at, sides in enumerate(zip(*trials, strict=False), start):
                for (block, _), late in zip(sides, (0, delay), strict=True):
                    both.append(replace(block, time=at + late, start=at, offset=late, fresh=False))
            start += min(map(len, trials))
        worn = Devices({})
        for block in sorted(both, key=lambda block: block.time):
            worn.carry(block.stream, carried=True)
            list(worn.add(block))
        errors.append(abs(worn.pairing.lag - delay))
    near = sum(error <= 0.5 for error in errors)
    print(
        f"alignment: median error {np.median(errors):.2f} s, {near} of {len(errors)} within 0.5 s"
    )


def cost(data: Path) -> None:
    """Time the detector alone, its learning included."""
    day = mostly_sitting(seconds(next(entries(data, "activity/hapt"))))
    monitor, began = Monitor(Profile(), detectors=DETECTORS), time.process_time()
    wear(monitor, day, 0)
    print(f"cost: {(time.process_time() - began) / len(day):.3%} of a core")


if __name__ == "__main__":
    folder = data_folder(__doc__)
    for part in sys.argv[2:] or ("next_day", "sitting", "devices"):
        if part == "devices":
            devices(folder)
        else:
            hapt(folder, sitting=part == "sitting")
    cost(folder)
