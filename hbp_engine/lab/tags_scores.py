"""Scores a model of the body tags by replaying labelled recordings through a monitor."""

from collections.abc import Callable, Iterator, Sequence
from math import dist
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..detectors.falls import FallDetector
from ..detectors.motion.body_tags import BodyTagsDetector
from ..detectors.motion.body_tags.model import Model
from ..findings import UNKNOWN, Fall, FallSettled, WornActivity
from ..monitor import Monitor
from ..observations import BodyPlace, Observation, TagDistance, TagPosition
from ..profile import Profile
from ..runtime.playback import play
from ..sources.recording import Recording
from .tags_examples import Labelled

Setup = Callable[[Sequence[TagPosition]], Iterator[Observation]]

_IN_TIME = 25.0
"""Seconds from the start of a fall, within which a finding is about it."""


def _only(*tags: BodyPlace) -> Setup:
    return lambda readings: (reading for reading in readings if reading.tag in tags)


def _distances(readings: Sequence[TagPosition]) -> Iterator[Observation]:
    latest: dict[BodyPlace, tuple[float, float, float]] = {}
    for reading in readings:
        here = latest[reading.tag] = reading.x, reading.y, reading.z
        for other, there in latest.items():
            if other != reading.tag:
                yield TagDistance(reading.time, reading.tag, other, dist(here, there))


SETUPS: dict[str, Setup] = {
    "four tags": _only("chest", "belt", "ankle_left", "ankle_right"),
    "chest and an ankle": _only("chest", "ankle_right"),
    "chest and belt": _only("chest", "belt"),
    "chest": _only("chest"),
    "belt": _only("belt"),
    "ankles": _only("ankle_left", "ankle_right"),
    "distances": _distances,
}


class Outcome(NamedTuple):
    """One recording's labels beside what was said, and its falls beside what was found."""

    labels: NDArray[Any]
    said: NDArray[Any]
    falls: list[float]
    suspected: list[float]
    alarms: list[float]


def outcome(fitted: Model, rows: Labelled, setup: Setup, *, intent: bool = True) -> Outcome:
    """Replay a recording."""

    class Tags(BodyTagsDetector):
        model = fitted

    readings = [reading for reading, _ in rows]
    times, labels = np.array([each.time for each in readings]), np.array([row[1] for row in rows])
    options = {Tags.name: {"allow_for_intent": intent}}
    monitor = Monitor(Profile(), detectors=[Tags, FallDetector], options=options)
    found = list(play(monitor, [Recording(setup(readings), times[0], times[-1])]))
    changes = [each for each in found if isinstance(each, WornActivity)]
    names = [UNKNOWN, *("walking" if each.value == "standing" else each.value for each in changes)]
    falling = times[labels == "falling"]
    return Outcome(
        labels,
        np.array(names)[np.searchsorted([each.since for each in changes], times, side="right")],
        falling[np.diff(falling, prepend=-np.inf) > 5].tolist(),
        [each.time for each in found if isinstance(each, Fall)],
        [each.time for each in found if isinstance(each, FallSettled) and each.value == "alarm"],
    )


def figures(outcomes: Sequence[Outcome]) -> dict[str, Any]:
    """Sum up the outcomes."""
    labels = np.concatenate([each.labels for each in outcomes])
    said = np.concatenate([each.said for each in outcomes])
    result: dict[str, Any] = {
        "eight_classes": round(float(np.mean(labels == said)), 3),
        "recall": {
            str(name): round(float(np.mean(said[labels == name] == name)), 2)
            for name in np.unique(labels)
        },
        "recordings": len(outcomes),
        "falls": sum(len(each.falls) for each in outcomes),
    }
    for kind in ("suspected", "alarms"):
        delays, false = [], 0
        for each in outcomes:
            after = np.subtract.outer(getattr(each, kind), each.falls)
            fits = (after >= 0) & (after <= _IN_TIME)
            delays += after.min(axis=0, where=fits, initial=np.inf)[fits.any(axis=0)].tolist()
            false += int((~fits.any(axis=1)).sum())
        delay = round(float(np.median(delays)), 1) if delays else None
        result[kind] = {"caught": len(delays), "false": false, "median_seconds": delay}
    return result
