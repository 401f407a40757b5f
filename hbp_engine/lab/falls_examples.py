"""The impacts in the public recordings, as recorded and as other devices would have felt them."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import numpy as np

from ..detectors.falls.classifier import with_placement
from ..detectors.falls.features import describe
from ..detectors.falls.impacts import GRAVITY, MARGIN, RATE, Impact, Impacts, around
from ..numerics.arrays import Array
from ..numerics.filters import resample
from ..profile import Placement
from .recordings import entries

FALL_SETS = (
    "falls/sisfall",
    "falls/mobifall",
    "falls/weda",
    "falls/fallalld_waist",
    "falls/fallalld_chest",
    "falls/fallalld_wrist",
)
FREE_LIVING = "free_living/nurses"
EVERYDAY_SETS = ("activity/wisdm", "everyday/bangle", "steps/oxford", "gait/tug", FREE_LIVING)

_COPIES = {
    "falls/sisfall": (2, 2),
    "falls/fallalld_wrist": (10, 2),
    "falls/weda": (8, 2),
    "activity/wisdm": (0, 2),
    "everyday/bangle": (0, 2),
    FREE_LIVING: (0, 1),
}
_USUAL_COPIES = (6, 6)
"""Altered copies of a fall, and of any other recording. Small data sets get more."""
_LONGEST_COPY = 40 * 60 * RATE
_UNPLACED = 0.25
"""The share of examples whose placement is hidden, so that the placements learn from each other."""
_CUT_SHORT = 0.15
_SAME_FALL = 1.0
"""In a staged fall, jolts within so many seconds of the hardest are the fall. Others are unused."""
_BAND_RATE, _BAND_STEPS = 32, 64
"""The free-living wristband's samples a second, and its steps to a g. It has 256 of them."""


@dataclass(frozen=True, eq=False)
class Trial:
    """One recording."""

    data_set: str
    person: str
    """Or the file, where a data set does not say who wore the device."""
    placement: Placement
    fall: bool
    entry: dict[str, str]
    samples: Array
    rows: Array
    """The features of its impacts, and of those in altered copies of it."""


def read_trials(data: Path, names: tuple[str, ...] = FALL_SETS + EVERYDAY_SETS) -> list[Trial]:
    """Read the staged falls, the daily movements beside them, and the everyday recordings."""
    rng = np.random.default_rng(0)
    return [_trial(name, entry, rng) for name in names for entry in entries(data, name)]


def as_a_wristband(samples: Array) -> Array:
    """Give motion as the free-living recordings' sensor would have felt it."""
    times = np.arange(len(samples)) / RATE
    taken = np.arange(0, times[-1], 1 / _BAND_RATE)
    steps = (_interpolated(taken, times, samples) / GRAVITY * _BAND_STEPS).round().clip(-128, 127)
    return _interpolated(times, taken, steps / _BAND_STEPS * GRAVITY)


def _trial(name: str, entry: dict[str, str], rng: np.random.Generator) -> Trial:
    table = np.loadtxt(entry["path"], delimiter=",", skiprows=1, usecols=range(4))
    times, first = np.unique(table[:, 0], return_index=True)
    samples = resample(times, table[first, 1:], times[0], int((times[-1] - times[0]) * RATE), RATE)
    placement, fall = cast("Placement", entry["placement"]), entry.get("fall") == "1"

    windows = _windows(samples, fall=fall)
    for _ in range(_COPIES.get(name, _USUAL_COPIES)[not fall]):
        copy = _altered(samples[:_LONGEST_COPY], rng)
        # Falls and daily movements take the wristband's form alike, so that it is no clue.
        if placement == "wrist" and name != FREE_LIVING and rng.random() < 0.5:
            copy = as_a_wristband(copy)
        windows += [_cut(window, rng) for window in _windows(copy, fall=fall)]
    features = describe(np.array(windows or [np.ones((2 * MARGIN, 3))]))[: len(windows)]
    rows = with_placement(features, placement)
    rows[rng.random(len(rows)) < _UNPLACED, features.shape[1] :] = 0
    # FallAllD's people wore all three devices at once.
    person = f"{name.partition('_')[0]} {entry.get('subject', entry['file'])}"
    return Trial(name, person, placement, fall, entry, samples.astype("f4"), rows.astype("f4"))


def _windows(samples: Array, *, fall: bool) -> list[Array]:
    found = list(impacts_in(samples))
    if fall and found:
        hardest = max(found, key=_violence)
        found = [each for each in found if abs(each.time - hardest.time) <= _SAME_FALL]
    return [each.window for each in found]


def impacts_in(samples: Array) -> Iterator[Impact]:
    """Give the impacts that the detector would judge."""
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
