"""Examples for the body tags' model: recordings, simulated people, and variations of both."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hbp_engine.observations.anatomy import CHEST, FIRST, SECOND, USUAL_HEIGHT, separations

from ..detectors.motion.body_tags.attributes import AFTER, BEFORE, STRIDE, describe
from ..detectors.motion.body_tags.cleaning import RATE, Cleaner, Frames, stacked
from ..detectors.motion.body_tags.model import CHEST_HEIGHT, STATES
from ..numerics.arrays import Array
from ..observations import TagPosition
from ..simulator.tags import TaggedPerson

Labelled = Sequence[tuple[TagPosition, str]]

_ONTO_THE_GROUND = ("falling", "on_all_fours", "sitting_on_ground")
"""The recordings do not say what is lain on. After one of these it is the floor; else a bed."""
_BIAS, _DRIFT_SECONDS = 0.06, 8
"""The error that is added to each tag, in metres, and how long it takes to change."""


@dataclass(frozen=True, eq=False)
class Take:
    """A cleaned recording, with an index into `STATES` for each frame."""

    frames: Frames
    states: NDArray[Any]
    height: float


def take(rows: Labelled) -> Take:
    """Clean a recording as the detector would."""
    cleaner = Cleaner(rows[0][0].time)
    dated: list[tuple[float, Frames]] = []
    for reading, _ in rows:
        dated += cleaner.frames(reading.time, USUAL_HEIGHT)
        cleaner.put(reading)
    states, before = [], ""
    for label, run in groupby(label for _, label in rows):
        state = "lying_on_ground" if label == "lying" and before in _ONTO_THE_GROUND else label
        states += [STATES.index(state)] * len(list(run))
        before = label
    at = np.searchsorted([reading.time for reading, _ in rows], [time for time, _ in dated])
    frames, truth = stacked([frame for _, frame in dated]), np.array(states)[at]
    chest = np.nanmedian(frames.positions[truth == STATES.index("walking"), CHEST, 2])
    return Take(frames, truth, float(chest) / CHEST_HEIGHT)


def simulated(seed: int) -> Take:
    """Simulate what the recordings lack: standing still, high beds, slides and precise tags."""
    random = np.random.default_rng(seed)
    between = random.uniform
    person = TaggedPerson(height=between(1.5, 1.9), noise=between(0.005, 0.08), seed=seed)
    low = "lying" if seed % 2 else "sitting_on_ground"
    scenes = (
        lambda: person.go_down("sitting", between(1, 3)),
        lambda: person.lie_on_bed(between(0.35, 0.7)),
        lambda: person.lie_on_bed(between(0.35, 0.7)).stay(7).fall(),
        lambda: person.go_down("sitting").stay(7).fall(low),
        lambda: person.fall(seconds=between(0.6, 1.2)),
        lambda: person.slide_to_floor(low, between(3, 10)),
        lambda: person.go_down("on_all_fours"),
    )
    for scene in random.permutation(len(scenes)):
        person.stay(between(0, 9)).walk(between(2, 6), between(0.3, 1.1)).stay(between(0, 2))
        scenes[scene]().stay(between(7, 12)).get_up(between(1.5, 4))
    result = take(list(zip(person.readings, person.labels, strict=True)))
    on_floor = result.frames.positions[:, CHEST, 2] < 0.3
    result.states[on_floor & (result.states == STATES.index("lying"))] = STATES.index(
        "lying_on_ground"
    )
    return result


def varied(source: Take, random: np.random.Generator, *, whole: bool) -> tuple[Array, NDArray[Any]]:
    """Give attributes and states at another pace and size, with other errors, perhaps mirrored.

    Unless `whole`, some of the tags are left out, or all but the distances between them.
    """
    pace, count = random.uniform(0.75, 1.25), len(source.states)
    at = np.arange(random.uniform(0, STRIDE), count - 1, pace).round().astype(int)
    at = np.pad(at, (BEFORE, AFTER), "edge")
    order = [0, 1, 3, 2, 4, 5] if random.random() < 0.5 else list(range(6))
    positions, velocities, scatter = (each[at][:, order] for each in source.frames[:3])
    knots = random.normal(0, _BIAS, (len(at) // (_DRIFT_SECONDS * RATE) + 2, 6, 3))
    knot, share = np.divmod(np.arange(len(at)) / (_DRIFT_SECONDS * RATE), 1)
    drift = np.diff(knots, axis=0)[knot.astype(int)] * share[:, None, None]
    positions += knots[knot.astype(int)] + drift
    frames = Frames(
        positions, velocities * pace, scatter * random.uniform(0.7, 1.3), separations(positions)
    )
    if not whole:
        absent = (random.integers(1, 16) >> np.arange(6)) % 2 == 0
        frames.distances[:, absent[FIRST] | absent[SECOND]] = np.nan
        if (~absent).sum() > 1 and random.random() < 0.25:
            absent[:] = True
        for each in frames[:3]:
            each[:, absent] = np.nan
    moments = np.arange(BEFORE, len(at) - AFTER, STRIDE)
    rows = describe(frames, source.height * random.uniform(0.92, 1.08), moments)
    return rows.astype(np.float32), source.states[at[moments]]
