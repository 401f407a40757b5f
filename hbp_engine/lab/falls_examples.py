"""The impacts in the public recordings, as recorded and as other devices would have felt them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import numpy as np

from ..arrays import Array
from ..detectors.falls.classifier import with_placement
from ..detectors.falls.features import describe
from ..detectors.falls.impacts import GRAVITY, MARGIN, RATE, Impact, Impacts, around
from ..profile import Placement
from .recordings import blocks, entries, recording

FALL_SETS = ("falls/sisfall", "falls/mobifall", "falls/weda")
EVERYDAY_SETS = ("activity/hapt", "activity/wisdm", "everyday/bangle", "steps/oxford")

_COPIES = 6
_UNPLACED = 0.25
"""The share of examples whose placement is hidden, so that an unknown one can be judged."""
_CUT_SHORT = 0.15
_SAME_FALL = 1.0
"""In a staged fall, jolts within so many seconds of the hardest are the fall. Others are unused."""


@dataclass(frozen=True, eq=False)
class Trial:
    """One recording."""

    data_set: str
    person: str
    """Or the file, where a data set does not say who wore the device."""
    fall: bool
    older: bool
    entry: dict[str, str]
    rows: Array
    """The features of its impacts, and of those in altered copies of it."""


def read_trials(data: Path) -> list[Trial]:
    """Read the staged falls, the daily movements beside them, and the everyday recordings."""
    rng = np.random.default_rng(0)
    return [
        Trial(
            name,
            entry.get("subject", entry["file"]),
            entry.get("fall") == "1",
            entry.get("older") == "1",
            entry,
            _rows(entry, rng),
        )
        for name in FALL_SETS + EVERYDAY_SETS
        for entry in entries(data, name)
    ]


def _rows(entry: dict[str, str], rng: np.random.Generator) -> Array:
    samples = np.concatenate([block.acceleration for block in blocks(recording(entry))])
    windows = []
    for copy in [samples, *(_altered(samples, rng) for _ in range(_COPIES))]:
        found = list(_impacts(copy))
        if entry.get("fall") == "1" and found:
            hardest = max(found, key=_violence)
            found = [each for each in found if abs(each.time - hardest.time) <= _SAME_FALL]
        windows += [each.window if copy is samples else _cut(each.window, rng) for each in found]
    features = describe(np.array(windows or [np.ones((2 * MARGIN, 3))]))[: len(windows)]
    rows = with_placement(features, cast("Placement", entry["placement"]))
    rows[rng.random(len(rows)) < _UNPLACED, features.shape[1] :] = 0
    return rows.astype(np.float32)


def _impacts(samples: Array) -> Iterator[Impact]:
    impacts = Impacts()
    for second in range(len(samples) // RATE):
        yield from impacts.add(second, samples[second * RATE : (second + 1) * RATE])
    yield from impacts.finish()


def _violence(impact: Impact) -> float:
    """The peak alone would not do: on a sensor that clips, a step can be as high."""
    return float(impact.window[MARGIN - RATE // 2 : MARGIN + RATE // 2].var(axis=0).sum())


def _altered(samples: Array, rng: np.random.Generator) -> Array:
    """Change the pace and vigour of a recording, and the sensor's rate, range, bias and noise."""
    rate = rng.choice([12.5, 25, RATE, RATE, RATE])
    pace = rng.uniform(0.85, 1.15)
    times = np.arange(len(samples)) / RATE / pace
    taken = np.arange(rng.uniform(0, 1), times[-1], 1 / rate)
    values = _interpolated(taken, times, samples)

    size = np.linalg.norm(values, axis=1, keepdims=True) + 1e-9
    values *= (size / GRAVITY) ** rng.uniform(-0.2, 0.15) * rng.uniform(0.97, 1.03)
    values += rng.normal(0, 0.2, 3) + rng.normal(0, rng.uniform(0, 0.08), values.shape)
    if (limit := GRAVITY * rng.choice([2, 4, 16, 16])) < np.abs(values).max():
        turned = values @ np.linalg.qr(rng.normal(size=(3, 3)))[0]
        values = turned.clip(-limit, limit)
    return _interpolated(np.arange(taken[0], taken[-1], 1 / RATE), taken, values)


def _interpolated(wanted: Array, times: Array, values: Array) -> Array:
    return np.column_stack([np.interp(wanted, times, column) for column in values.T])


def _cut(window: Array, rng: np.random.Generator) -> Array:
    """Now and then, let the stream die soon after the impact."""
    if rng.random() > _CUT_SHORT:
        return window
    return around(window[: MARGIN + rng.integers(RATE // 2, 2 * RATE)], MARGIN)
