"""Measures absent and abnormal activity on simulated weeks, and what real recordings allow.

.venv/bin/python -m benchmarks.sparse DATA [FIRST_SEED]
"""

import csv
import json
import sys
import time
from collections import Counter
from pathlib import Path

import numpy as np

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.motion.sparse.detector import SparseDetector
from hbp_engine.detectors.motion.sparse.device import Device, Hour
from hbp_engine.detectors.motion.sparse.minutes import MinuteBuffer
from hbp_engine.detectors.motion.sparse.pattern import Summary, learn
from hbp_engine.findings import Alert, Level
from hbp_engine.observations import Samples
from hbp_engine.simulator import sparse as simulator
from hbp_engine.units import DAY, HOUR

from .arguments import data_folder

PROFILE = Profile()
START = 1_780_272_000.0
PEOPLE, LEARNING, JUDGED = 8, 12, 30
TROUBLES: dict[str, tuple[float, float, simulator.Doing]] = {
    "in a chair from 9:00 for 7 h": (9, 7, "sitting"),
    "pacing from 1:00 for 3 h": (1, 3, "pottering"),
    "pacing from 14:00 for 5 h": (14, 5, "walking"),
    "on a table from 9:00 for 10 h": (9, 10, "table"),
}


def simulated(method: str, first_seed: int) -> None:
    """Count the alerts of ordinary weeks, and then try each trouble on the day after."""
    false: Counter[Level] = Counter()
    delays: dict[str, list[float]] = {name: [] for name in TROUBLES}
    options, end = {"sparse": {"method": method}}, START + (LEARNING + JUDGED) * DAY
    for seed in range(first_seed, first_seed + PEOPLE):
        device: simulator.Device = "tag" if seed % 2 else "phone"
        monitor = Monitor(PROFILE, options=options, detectors=[SparseDetector])
        days = simulator.stream(PROFILE, START, end, device=device, batch=HOUR, seed=seed)
        alerts = [each for each in monitor.feed(days) if isinstance(each, Alert)]
        false.update(each.level for each in alerts if each.time > START + LEARNING * DAY)
        saved = json.dumps(monitor.save())
        for name, (hour, hours, doing) in TROUBLES.items():
            trouble = simulator.ScriptedSpell(end + hour * HOUR, end + (hour + hours) * HOUR, doing)
            copy = Monitor(
                PROFILE, options=options, saved=json.loads(saved), detectors=[SparseDetector]
            )
            day = simulator.stream(
                PROFILE, end, trouble.end, device=device, episodes=[trouble], batch=HOUR, seed=seed
            )
            delays[name] += [
                (each.time - trouble.start) / HOUR
                for each in copy.feed(day)
                if isinstance(each, Alert) and each.time > trouble.start
            ][:1]
    months = PEOPLE * JUDGED / 30
    print(f"{method}: {len(saved) / 1000:.0f} kB saved; in {months:.0f} ordinary months:")
    print(f"  {false[Level.WARNING]} warnings, {false[Level.NOTICE]} notices")
    for name, hours_to in delays.items():
        median = f", after a median {np.median(hours_to):.1f} h" if hours_to else ""
        print(f"  {name}: {len(hours_to)} of {PEOPLE} alerted{median}")


def cost() -> None:
    """Time a stream that comes a sample at a time."""
    batches = list(simulator.stream(PROFILE, START + 9 * HOUR, START + 12 * HOUR, batch=1))
    monitor, began = Monitor(PROFILE, detectors=[SparseDetector]), time.process_time()
    monitor.feed(batches)
    print(f"a sample at a time: {(time.process_time() - began) / (3 * HOUR):.3%} of a core")


def real(folder: Path) -> None:
    """Thin each recording to 1 Hz, and compare it with a pattern learned from all the others."""
    hours: dict[str, Hour] = {}
    with (folder / "index.csv").open() as index:
        for name in (row["file"] for row in csv.DictReader(index)):
            table = np.loadtxt(folder / name, delimiter=",", skiprows=1, usecols=range(4))
            device, hour = Device(name, tag=False), Hour(0, 12)
            for minutes in MinuteBuffer().add(Samples(START + table[:, 0], table[:, 1:])):
                device.take(minutes, hour)
            if hour.seen:
                hours[name] = hour
    for name, hour in hours.items():
        others = Summary()
        for other in hours.values():
            others = others if other is hour else others.joined(other.summary, every=1)
        scores = learn(others, standardise=False).compare(hour.summary, hour.clock)
        print(f"{name}: {hour.seen} min, {hour.carried} carried, {hour.moving} moving, {scores}")


def labelled(folder: Path) -> None:
    """Give the share of each activity's minutes that count as moving about, at 1 Hz."""
    moving: dict[str, list[bool]] = {}
    for path in sorted(folder.glob("*.csv.gz")):
        table = np.loadtxt(path, delimiter=",", skiprows=1, dtype=str)
        for label in np.unique(table[:, -1]):
            rows = table[table[:, -1] == label, :4].astype(float)
            for minutes in MinuteBuffer().add(Samples(rows[:, 0] - rows[0, 0], rows[:, 1:])):
                moving.setdefault(label, []).extend(minutes.moving)
    for label, each in moving.items():
        print(f"{label}: {sum(each)} of {len(each)} minutes count as moving about")


if __name__ == "__main__":
    real(data_folder(__doc__) / "everyday" / "bangle")
    labelled(data_folder(__doc__) / "activity" / "wisdm")
    cost()
    for chosen in ("default", "published"):
        simulated(chosen, int(sys.argv[2]) if len(sys.argv) > 2 else 100)
