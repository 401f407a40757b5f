"""Scores the activity detector and the pedometer against a recording's labels."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from operator import itemgetter

import numpy as np

from ..detectors.motion.step_detection import PedometerDetector
from ..detectors.motion.worn_activity import WornActivityDetector
from ..detectors.motion.worn_activity.model import AFOOT, POSTURES, Model
from ..findings import UNKNOWN, Finding, MotionBlock, StepsTaken, StreamEnded, WornActivity
from ..profile import Profile
from ..units import HOUR
from .activity_data import STEPS, Take

_SIX = {name: name for name in (*AFOOT, *POSTURES)}
_REST = dict.fromkeys((*POSTURES, "still"), "rest")
_THREE = _REST | dict.fromkeys((*AFOOT, "stairs"), "afoot") | {"running": "running"}
_SEATED_FIGURES = {
    "activity/hapt": "waist.steps_an_hour_seated",
    "activity/wisdm": "wrist.steps_an_hour_seated",
}


def findings(seconds: Sequence[MotionBlock], model: Model) -> list[Finding]:
    """Run both detectors over a stream's seconds, with this model in place of the shipped one."""
    activity, pedometer = WornActivityDetector(Profile()), PedometerDetector(Profile())
    activity.model = model
    found: list[Finding] = []
    for event in (*seconds, StreamEnded(seconds[-1].time, seconds[-1].stream)):
        views = [view for view in activity.observe(event) if isinstance(view, WornActivity)]
        found += views
        for each in (event, *views):
            found += pedometer.observe(each)
    return found


def _steps(seconds: Sequence[MotionBlock], model: Model) -> int:
    return sum(each.count for each in findings(seconds, model) if isinstance(each, StepsTaken))


def from_first_walk(take: Take) -> Take:
    """Move what comes before the first walk to the end, so that upright can be learned first."""
    cut = int(take.times[np.argmax(take.labels == "walking")] - take.blocks[0].start)
    moved = [
        replace(old, acceleration=new.acceleration)
        for old, new in zip(take.blocks, take.blocks[cut:] + take.blocks[:cut], strict=True)
    ]
    start = take.blocks[0].start
    times = start + (take.times - start + cut) % len(take.blocks)
    return replace(take, blocks=moved, labels=take.labels_at(times))


class Scores:
    """Gathers the share of samples named correctly, as dated by `since`, and the step error."""

    def __init__(self) -> None:
        self._results: dict[str, list[float]] = defaultdict(list)

    def add(self, take: Take, model: Model) -> None:
        """Score a recording by whichever figures its data set is for."""
        if take.folder in _SEATED_FIGURES:
            self._count_seated(_SEATED_FIGURES[take.folder], take, model)
        if take.folder == "activity/hapt":
            self._agree("waist.six_classes", from_first_walk(take), model, _SIX)
            self._agree("waist_cold.four_classes", take, model, _SIX | _REST)
        elif take.folder == "activity/wisdm":
            self._agree("wrist.three_classes", take, model, _THREE)
        elif take.folder == STEPS:
            steps = _steps(take.blocks, model)
            self._results["steps.mean_error"].append(abs(steps / int(take.entry["steps"]) - 1))

    def figures(self) -> dict[str, float]:
        """Give each figure."""
        return {name: round(float(np.mean(each)), 3) for name, each in self._results.items()}

    def _count_seated(self, figure: str, take: Take, model: Model) -> None:
        starts = np.array([block.start for block in take.blocks])
        seated = (take.labels_at(starts) == "sitting") & (take.labels_at(starts + 1) == "sitting")
        for is_seated, run in groupby(zip(seated, take.blocks, strict=True), itemgetter(0)):
            if is_seated:
                seconds = [block for _, block in run]
                self._results[figure] += [HOUR * _steps(seconds, model) / len(seconds)] * len(
                    seconds
                )

    def _agree(self, figure: str, take: Take, model: Model, groups: Mapping[str, str]) -> None:
        views = [each for each in findings(take.blocks, model) if isinstance(each, WornActivity)]
        values = [UNKNOWN, *(view.value for view in views)]
        shown = np.searchsorted([view.since for view in views], take.times, "right")
        self._results[figure] += [
            groups[label] == groups.get(values[index])
            for label, index in zip(take.labels.tolist(), shown.tolist(), strict=True)
            if label in groups
        ]
