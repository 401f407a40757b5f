"""Kills one sensor silently in real homes, and counts the faults named when none was killed.

.venv/bin/python -m benchmarks.sensor_health DATA/homes/tihm [even|odd]
"""

import csv
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from statistics import median

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.coverage import CoverageDetector
from hbp_engine.findings import Alert, Level, SensorHealth
from hbp_engine.monitor import Snapshot
from hbp_engine.observations import Availability, Observation, Reading, Role, SensorChange, Source
from hbp_engine.sources.files import read_file
from hbp_engine.sources.recording import ReadOptions
from hbp_engine.units import DAY, HOUR, NEVER

from .arguments import data_folder

KILLED_AFTER = 21.5 * DAY
"""Noon on the first day of the fourth week."""
FOLLOWED = 7 * DAY
SKIPPED_SHARE = 0.6
"""Of the hours in which the person who uses the kitchen less stays out of it."""
TRIALS = 5


def monitor(saved: Snapshot | None = None) -> Monitor:
    """Give a monitor of the sensors' health alone."""
    return Monitor(Profile(), detectors=[CoverageDetector], saved=saved)


class Week:
    """A home's fourth week, to be replayed with some of its readings left out."""

    def __init__(self, readings: list[Reading]) -> None:
        self.start = readings[0].time // DAY * DAY + KILLED_AFTER
        before = [each for each in readings if each.time < self.start]
        self.readings = [each for each in readings if 0 <= each.time - self.start < FOLLOWED]
        self.sources = sorted({each.source for each in before}, key=lambda source: source.id)
        learner = monitor()
        learner.feed(before)
        self._saved = learner.save()

    def named(self, readings: Iterable[Reading]) -> dict[str, float]:
        """Give the hours until each sensor that is named."""
        known: list[Observation] = [Availability(self.start, s, True) for s in self.sources]
        hours: dict[str, float] = {}
        for found in monitor(self._saved).feed([*known, *readings]):
            if isinstance(found, SensorHealth):
                hours = dict.fromkeys(found.problems, (found.time - self.start) / HOUR) | hours
        return hours

    def without(self, source: Source) -> Iterator[Reading]:
        """Give the week with one sensor dead."""
        return (each for each in self.readings if each.source != source)

    def less_kitchen(self, seed: int) -> Iterator[Reading]:
        """Give the week with the kitchen unused in some of its hours."""
        skipped = cache(lambda hour: random.Random(f"{seed} {hour}").random() < SKIPPED_SHARE)
        for each in self.readings:
            fires = isinstance(each, SensorChange) and each.active
            if not (fires and each.source.room == "kitchen" and skipped(each.time // HOUR)):
                yield each


def measure(paths: list[Path]) -> None:
    """Print the figures of some homes."""
    delays: dict[str, list[float]] = defaultdict(list)
    counts: Counter[str] = Counter()
    months = 0.0
    for path in paths:
        observations = read_file(str(path), ReadOptions()).observations
        readings = [each for each in observations if isinstance(each, Reading)]
        months += (readings[-1].time - readings[0].time) / (30 * DAY)
        for found in monitor().feed(readings):
            if isinstance(found, Alert) and found.level is Level.WARNING:
                counts["untouched"] += 1
                print(f"  {path.name}: {found.message}")
        week = Week(readings)
        for source in week.sources:
            if source.role in (Role.MOTION, Role.ENTRANCE):
                named = week.named(week.without(source))
                counts["others"] += len(named.keys() - {source.id})
                for group in (source.id, "any room") if source.room else (source.id,):
                    delays[group].append(named.get(source.id, NEVER))
        plain = Week([r for r in readings if r.source.role is not Role.DOOR])
        for label, home in (("fridge", week), ("no fridge", plain)):
            counts[label] += sum(bool(home.named(home.less_kitchen(n))) for n in range(TRIALS))
    for group, hours in sorted(delays.items()):
        caught = [each for each in hours if each < NEVER]
        delay = f", median of those {median(caught):.0f} h" if caught else ""
        print(f"{group}: {len(caught)} of {len(hours)} named in a week{delay}")
    print(f"other sensors named in those weeks: {counts['others']}")
    print(f"untouched: {counts['untouched']} warnings in {months:.1f} months")
    for label in ("fridge", "no fridge"):
        print(f"less kitchen use, {label}: named in {counts[label]} of {TRIALS * len(paths)} weeks")


if __name__ == "__main__":
    folder = data_folder(__doc__)
    with (folder / "index.csv").open() as index:
        homes = [folder / row["file"] for row in csv.DictReader(index)]
    for half in sys.argv[2:] or ("even", "odd"):
        print(f"Homes at {half} positions")
        measure(homes[("even", "odd").index(half) :: 2])
