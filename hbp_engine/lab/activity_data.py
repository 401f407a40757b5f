"""The recordings that the activity model learns from, as labelled windows."""

import csv
import gzip
from collections.abc import Iterator
from dataclasses import dataclass
from math import log
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.ndimage import gaussian_filter1d, map_coordinates

from ..detectors.motion.worn_activity.description import LENGTH, RATE, SECONDS, describe, thinned
from ..detectors.motion.worn_activity.model import AFOOT, MOVEMENTS
from ..detectors.motion.worn_activity.tracker import QUIET
from ..findings import MotionBlock
from ..numerics.arrays import Array
from ..profile import Placement
from .recordings import blocks, entries, recording

Labels = NDArray[np.str_]

LABELLED = ("activity/hapt", "activity/wisdm", "gait/tug")
STEPS = "steps/oxford"
_TRIALS = {
    "falls/sisfall": {"walking": "D01 D02", "running": "D03 D04", "rest": "D12 D13 D14 D15 D16"},
    "falls/weda": {"walking": "D01 D03", "running": "D02", "rest": "D04 D05 D06 D08 D09 D10 D11"},
    "falls/mobifall": {
        "walking": "WAL",
        "running": "JOG",
        "stairs_up": "STU",
        "stairs_down": "STN",
        "rest": "STD SCH CSI CSO",
    },
}
"""The daily tasks of the fall sets that hold one movement throughout."""
_MOVEMENT_OF = {
    **{name: name for name in MOVEMENTS},
    **dict.fromkeys(("sitting", "standing", "lying", "seated", "sit_to_lie", "lie_to_sit"), "rest"),
    **dict.fromkeys(("stand_to_sit", "stand_to_lie"), "sitting_down"),
    **dict.fromkeys(("sit_to_stand", "lie_to_stand"), "standing_up"),
    # The wrist recordings do not say which way their stairs go.
    **dict.fromkeys(("turning", "stairs"), "walking"),
}
_STRIDING = 0.7
"""In m/s². A trial of walking starts and ends at rest, and a second below this is not a walk."""
_PACES = (0.7, 1.15)
"""Most of those recorded were young, so more of their copies are slowed than quickened."""
_CLIPPED = 2 * 9.81
_SHAKING = (0.2, 1.4)
"""In m/s² an axis, from a smooth road to a hand on the wheel on a rough one."""
_SHAKING_LOG_HZ = (log(0.7), log(8.0))
_DAMPING = 0.6


@dataclass(frozen=True, eq=False)
class Take:
    """One recording, with the label of each of its samples."""

    folder: str
    entry: dict[str, str]
    blocks: list[MotionBlock]
    times: Array
    labels: Labels

    @property
    def person(self) -> str:
        """Who it is. Where the data set does not say, each recording counts as a person."""
        return self.entry.get("subject", self.entry["file"])

    @property
    def placement(self) -> Placement:
        """Where the device was worn."""
        return cast("Placement", self.entry["placement"])

    def labels_at(self, times: Array) -> Labels:
        """Give the label in force at each time."""
        labels: Labels = self.labels[(self.times.searchsorted(times, "right") - 1).clip(0)]
        return labels


def takes(data: Path) -> Iterator[Take]:
    """Read every recording that has a label."""
    for folder in LABELLED:
        for entry in entries(data, folder):
            with gzip.open(entry["path"], "rt", newline="") as file:
                times, labels = zip(
                    *((float(row["time"]), row["label"]) for row in csv.DictReader(file)),
                    strict=True,
                )
            yield Take(folder, entry, blocks(recording(entry)), np.array(times), np.array(labels))
    for entry in entries(data, STEPS):
        yield whole_take(STEPS, entry, "walking")
    for folder, tasks in _TRIALS.items():
        label_of = {task: label for label, names in tasks.items() for task in names.split()}
        for entry in entries(data, folder):
            if entry["task"] in label_of:
                yield whole_take(folder, entry, label_of[entry["task"]])


def whole_take(folder: str, entry: dict[str, str], label: str = "") -> Take:
    """Read a recording that has one label throughout."""
    return Take(folder, entry, blocks(recording(entry)), np.zeros(1), np.array([label]))


def windows_of(take: Take, rng: np.random.Generator | None = None) -> tuple[Array, Labels]:
    """Give a window a second, with its label. With `rng`, as if of another person and sensor."""
    samples = np.concatenate([thinned(block.acceleration) for block in take.blocks])
    times = np.add.outer([block.start for block in take.blocks], np.arange(RATE) / RATE).ravel()
    if rng:
        samples, times = _varied(samples, times, rng)
    if len(samples) < LENGTH:
        return np.empty((0, LENGTH, 3)), take.labels[:0]
    windows = sliding_window_view(samples, LENGTH, axis=0)[::RATE].swapaxes(1, 2)
    return windows.copy(), take.labels_at(times[LENGTH // 2 :: RATE][: len(windows)])


def examples(take: Take, rng: np.random.Generator | None) -> tuple[Array, NDArray[Any]] | None:
    """Give the features and the movement of each window that the network would be asked about."""
    windows, labels = windows_of(take, rng)
    movements = np.array([_MOVEMENT_OF.get(label, "") for label in labels], dtype=np.str_)
    spreads = np.sqrt(windows.reshape(-1, SECONDS, RATE, 3).var(axis=2).sum(axis=2))
    usable = (movements != "") & (spreads.max(axis=1) > QUIET)
    if take.folder not in LABELLED:
        usable &= ~np.isin(movements, (*AFOOT, "running")) | (spreads.min(axis=1) > _STRIDING)
    if not usable.any():
        return None
    classes = np.array([MOVEMENTS.index(movement) for movement in movements[usable]])
    return describe(windows[usable], take.placement).features, classes


def rides(take: Take, rng: np.random.Generator) -> tuple[Array, NDArray[Any]] | None:
    """Give examples of rest in a simulated vehicle: resting windows, shaken at random."""
    windows, labels = windows_of(take)
    windows = windows[np.array([_MOVEMENT_OF.get(label) == "rest" for label in labels], dtype=bool)]
    if not (count := len(windows)):
        return None
    hertz = np.fft.rfftfreq(LENGTH, 1 / RATE)[:, None]
    resonance = np.exp(rng.uniform(*_SHAKING_LOG_HZ, (count, 1, 3)))
    gains = 1 / np.hypot(1 - (hertz / resonance) ** 2, _DAMPING * hertz / resonance)
    shaking = np.fft.irfft(gains * np.fft.rfft(rng.normal(size=windows.shape), axis=1), axis=1)
    shaking = shaking @ rng.normal(size=(count, 3, 3))
    shaking *= rng.uniform(*_SHAKING, (count, 1, 1)) / shaking.std(axis=(1, 2), keepdims=True)
    classes = np.full(count, MOVEMENTS.index("rest"))
    return describe(windows + shaking, take.placement).features, classes


def _varied(samples: Array, times: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    pace = rng.uniform(*_PACES)
    places = np.arange(rng.uniform(0, RATE), len(samples) - 1, pace)
    samples = np.column_stack(
        [map_coordinates(axis, [places], mode="mirror") for axis in samples.T]
    )
    gravity = gaussian_filter1d(samples, RATE / 2, axis=0)
    samples = gravity + (samples - gravity) * pace * rng.uniform(0.8, 1.2)
    if rng.random() < 0.3:  # A sensor of 12.5 Hz.
        samples[1:-1:2] = (samples[:-2:2] + samples[2::2]) / 2
    if rng.random() < 0.3:
        samples = samples.clip(-_CLIPPED, _CLIPPED)
    return samples, times[places.astype(np.intp)]
