"""Scores the measures of gait on public recordings, and on simulated walks.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.gait DATA_FOLDER

The thresholds were chosen on every other subject, beginning with the first.
"""

import csv
import gzip
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

import numpy as np

from hbp_engine import Monitor, Profile
from hbp_engine.detector import AnyDetector
from hbp_engine.detectors.motion.body_tags import BodyTagsDetector
from hbp_engine.detectors.motion.step_detection import PedometerDetector
from hbp_engine.detectors.motion.streams import MotionDetector
from hbp_engine.detectors.motion.worn_activity import WornActivityDetector
from hbp_engine.detectors.walking.gait.tags import TagGaitDetector
from hbp_engine.detectors.walking.gait.worn import WornGaitDetector
from hbp_engine.findings import Finding
from hbp_engine.findings.gait import GaitMeasure, Transition
from hbp_engine.lab.recordings import entries, recording
from hbp_engine.profile import Placement
from hbp_engine.runtime.playback import play
from hbp_engine.simulator.gait import Gait, Walker
from hbp_engine.sources.recording import Recording

from .arguments import data_folder

DETECTORS: tuple[type[AnyDetector], ...] = (
    MotionDetector,
    WornActivityDetector,
    PedometerDetector,
    BodyTagsDetector,
    WornGaitDetector,
    TagGaitDetector,
)
MOVEMENTS = {
    "standing_up": "stand_up",
    "sit_to_stand": "stand_up",
    "sitting_down": "sit_down",
    "stand_to_sit": "sit_down",
    "turning": "turn",
}
PLACEMENTS: tuple[Placement, ...] = ("pocket", "waist")
Entry = dict[str, str]
Span = tuple[str, float, float]


@dataclass
class Score:
    """A labelled movement is found by a transition of its kind that overlaps it."""

    labelled: Counter[str] = field(default_factory=Counter)
    durations: defaultdict[str, list[tuple[float, float]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    others: Counter[str] = field(default_factory=Counter)

    def add(self, found: Iterable[Finding], labels: Sequence[Span]) -> None:
        """Take a recording."""
        left = [each for each in found if isinstance(each, Transition)]
        for label, since, until in labels:
            if name := MOVEMENTS.get(label):
                self.labelled[name] += 1
                for each in left:
                    if each.value == name and each.since < until and each.until > since:
                        self.durations[name].append((until - since, each.until - each.since))
                        left.remove(each)
                        break
        for each in left:
            middle = (each.since + each.until) / 2
            during = next((label for label, _, until in labels if until >= middle), "")
            self.others[f"{each.value} in {during or 'no label'}"] += 1

    def share(self, name: str) -> float:
        """Give the share that was found."""
        return len(self.durations[name]) / self.labelled[name]

    def error(self, name: str) -> float:
        """Give the median error of duration, in seconds."""
        return float(np.median(np.abs(np.diff(self.durations[name]))))

    def show(self, title: str) -> None:
        """Print it."""
        print(title)
        for name, count in sorted(self.labelled.items()):
            agreement = np.corrcoef(np.transpose(self.durations[name]))[0, 1]
            print(
                f"  {name}: {self.share(name):.1%} of {count},"
                f" median error {self.error(name):.2f} s, r = {agreement:.2f}"
            )
        print(f"  others: {dict(sorted(self.others.items()))}")


def watch(motion: Recording, saved: dict[str, object] | None = None) -> list[Finding]:
    """Give what is found in a recording."""
    return list(play(Monitor(Profile(), detectors=DETECTORS, saved=saved), [motion]))


def labels(entry: Entry) -> list[Span]:
    """Give the runs of a recording's labels."""
    with gzip.open(entry["path"], "rt") as file:
        runs = groupby(csv.DictReader(file), lambda row: row.get("label", ""))
        times = [(label, [float(row["time"]) for row in rows]) for label, rows in runs]
    return [(label, run[0], run[-1]) for label, run in times]


def measures(found: Iterable[Finding]) -> dict[str, list[float]]:
    """Give the values of each measure."""
    values = defaultdict(list)
    for each in found:
        if isinstance(each, GaitMeasure):
            values[each.feature.key].append(each.value)
    return dict(values)


def halves(data: Path) -> tuple[list[Entry], list[Entry]]:
    """Give the phone's Timed Up and Go trials: those used in development, and the rest."""
    trials = [entry for entry in entries(data, "gait/tug") if entry["placement"] == "pocket"]
    used = sorted({entry["subject"] for entry in trials})[::2]
    return [e for e in trials if e["subject"] in used], [
        e for e in trials if e["subject"] not in used
    ]


def score(trials: Iterable[Entry]) -> Score:
    """Score recordings, each from a cold start."""
    result = Score()
    for entry in trials:
        result.add(watch(recording(entry)), labels(entry))
    return result


def after_a_walk(entry: Entry, spans: Sequence[Span]) -> list[Finding]:
    """Replay a recording whose walks come last, knowing from the first of them which way is up."""
    walked = next(until for label, _, until in spans if label == "walking")
    monitor = Monitor(Profile(), detectors=DETECTORS)
    monitor.feed(each for each in recording(entry).observations if each.time < walked + 20)
    return watch(recording(entry), {"worn_gait": monitor.save()["worn_gait"]})


def everyday(data: Path, name: str) -> None:
    """Print the transitions in other recordings, and how the measures vary within each."""
    result, hours, spreads, medians = Score(), 0.0, defaultdict(list), defaultdict(list)
    for entry in entries(data, name):
        spans = labels(entry)
        found = after_a_walk(entry, spans) if name == "activity/hapt" else watch(recording(entry))
        result.add(found, spans)
        hours += (spans[-1][2] - spans[0][1]) / 3600
        for key, values in measures(found).items():
            if len(values) >= 4:
                medians[key].append(np.median(values))
                spreads[key].append(np.std(values, ddof=1) / np.mean(values))
    result.show(f"{name}, {hours:.1f} h")
    for key, typical in medians.items():
        print(f"  {key}: {np.median(typical):.2f}, varying by {np.median(spreads[key]):.0%}")


def tags(data: Path) -> None:
    """Print how often the real tags allow each measure."""
    found = [
        each
        for entry in entries(data, "tags/confidence")
        for each in watch(recording(entry | {"placement": "chest"}))
    ]
    print("tags/confidence")
    for key, values in measures(found).items():
        print(f"  {key}: {len(values)} times, {np.percentile(values, (25, 50, 75)).round(2)}")


def simulated_speed(way: Gait, placement: Placement) -> float:
    """Give the median speed that is measured over five simulated minutes."""
    walks = (Walker(way, seed=seed).walk(60).worn(placement) for seed in range(100, 105))
    return float(
        np.median(measures(each for walk in walks for each in watch(walk))["walking_speed"])
    )


def slowing() -> None:
    """Print how a simulated walk that is 15% slower shows, however the slowing comes about."""
    usual = Gait()
    for cause, share in (("shorter steps", 1.0), ("both", 0.5), ("slower steps", 0.0)):
        length, time = usual.step_length * 0.85**share, usual.step_time / 0.85 ** (1 - share)
        slow = replace(usual, step_length=length, step_time=time)
        for placement in PLACEMENTS:
            speeds = [simulated_speed(each, placement) for each in (usual, slow)]
            print(f"simulated, {cause}, {placement}: {speeds[1] / speeds[0] - 1:.1%}")


def main(data: Path) -> None:
    """Print every figure."""
    for title, trials in zip(("development", "held out"), halves(data), strict=True):
        score(trials).show(f"gait/tug, {title}")
    for name in ("activity/hapt", "steps/oxford", "everyday/bangle"):
        everyday(data, name)
    tags(data)
    slowing()


if __name__ == "__main__":
    main(data_folder(__doc__))
