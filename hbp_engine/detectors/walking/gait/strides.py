"""The walking signature and the posture transitions, from tags (Luštrek et al. 2009, 3.4.1).

A tag's error is as large as much of what is measured. So nothing is read off single positions:
a shape is fitted to all the readings of some seconds, and given up if it does not fit.
"""

from collections.abc import Iterator, Mapping
from math import acos, degrees

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.observations import BodyPlace

from . import cycles
from . import measures as m

Tracks = Mapping[BodyPlace, Array]
"""For each tag, a row a reading: the time, x, y and z."""

_LEAST_READINGS = 15
_SLOWEST, _FASTEST = 0.2, 2.5
"""The range of walking speeds that is believed, in m/s."""
_STRAIGHT = 0.25
"""In metres: how far the typical reading may be from a straight walk at an even speed."""
_STRIDE_TIMES = np.arange(0.8, 2.4, 0.01)
"""The stride times that are tried, in seconds."""
_EXPLAINED = 0.6
"""The share of the ankles' movement to and fro that the stride must account for."""
_FINE = 0.08
"""In metres: the largest error of a tag with which the shape of a stride can be seen."""
_CYCLE = np.linspace(0, 1, 50, endpoint=False)
_SWING_SHARES = np.arange(0.2, 0.505, 0.01)
"""The shares of a stride with the foot in the air that are tried."""
_RISE_TIMES = np.geomspace(0.6, 8, 40)
"""The durations of a change of posture that are tried, in seconds."""
_LEAST_RISE, _CLEAR = 0.2, 2.5
"""A change of height is so many metres, and so many times the tag's error."""


def trunk_of(tracks: Tracks) -> Array | None:
    """Give the belt's track, or else the chest's."""
    found = (tracks[tag] for tag in ("belt", "chest") if tag in tracks)
    return next((track for track in found if len(track) >= _LEAST_READINGS), None)


def measure_strides(tracks: Tracks) -> Iterator[m.Measured]:
    """Measure some seconds of walking, if it was in a straight line."""
    if (trunk := trunk_of(tracks)) is None:
        return
    start = trunk[0, 0]
    velocity, origin = np.polyfit(trunk[:, 0] - start, trunk[:, 1:3], 1)
    speed = float(np.hypot(*velocity))
    if not _SLOWEST <= speed <= _FASTEST:
        return
    x, y = velocity / speed
    turned = np.array([[1, 0, 0, 0], [0, x, -y, 0], [0, y, x, 0], [0, 0, 0, 1]])

    def relative(track: Array) -> Array:
        moved: Array = (track - (start, *origin, 0)) @ turned
        moved[:, 1] -= speed * moved[:, 0]
        return moved

    if np.median(np.hypot(*relative(trunk)[:, 1:3].T)) > _STRAIGHT:
        return
    yield m.WALKING_SPEED, speed
    body = {tag: relative(each) for tag, each in tracks.items() if len(each) >= _LEAST_READINGS}
    ankles = [body[tag] for tag in ("ankle_left", "ankle_right") if tag in body]
    if not ankles or (stride := _stride_time(ankles)) is None:
        return
    yield m.CADENCE, 120 / stride
    yield m.STEP_TIME, stride / 2
    yield m.STEP_LENGTH, 100 * speed * stride / 2
    yield from _signature(ankles, relative(trunk), stride, speed, hips=trunk is tracks.get("belt"))


def _stride_time(ankles: list[Array]) -> float | None:
    explained = np.zeros(len(_STRIDE_TIMES))
    for ankle in ankles:
        onward = ankle[:, 1] - ankle[:, 1].mean()
        wave = np.exp(2j * np.pi * ankle[:, 0] / _STRIDE_TIMES[:, None]) @ onward
        explained += 2 * np.abs(wave) ** 2 / len(onward) / max(onward @ onward, 1e-9) / len(ankles)
    best = int(explained.argmax())
    clear = explained[best] >= _EXPLAINED and 0 < best < len(explained) - 1
    return float(_STRIDE_TIMES[best]) if clear else None


def _signature(
    ankles: list[Array], trunk: Array, stride: float, speed: float, *, hips: bool
) -> Iterator[m.Measured]:
    shapes = []
    for track in (trunk, *ankles):
        weights, errors = cycles.fit(track[:, 0] / stride, track[:, 1:])
        if errors.std() > _FINE:
            return
        shapes.append(track[:, 1:].mean(axis=0) + cycles.waves(_CYCLE) @ weights)
    hip, feet = shapes[0], np.array(shapes[1:])
    swing = stride * float(np.mean([_swing_share(each, stride, speed) for each in ankles]))
    yield m.SWING_TIME, swing
    yield m.SUPPORT_TIME, stride - swing
    yield m.FOOT_LIFT, 100 * float(np.ptp(feet[..., 2], axis=1).mean())
    yield m.SWAY, 100 * 4 * float(abs(np.fft.rfft(hip[:, 1])[1])) / len(_CYCLE)
    if len(feet) == 2:
        yield m.DOUBLE_SUPPORT_TIME, max(stride - 2 * swing, 0.0)
        yield m.STEP_WIDTH, 100 * float(np.ptp(feet[..., 1].mean(axis=1)))
    if hips:
        onward, down = feet[..., 0] - hip[:, 0], hip[:, 2] - feet[..., 2]
        yield m.HIP_SWING, degrees(np.ptp(np.arctan2(onward, down), axis=1).mean())
        # A leg is straight at its longest, and the thigh is as long as the shank.
        legs = np.hypot(onward, down)
        yield m.KNEE_BEND, degrees(2 * acos((legs.min(axis=1) / legs.max(axis=1)).mean()))


def _swing_share(ankle: Array, stride: float, speed: float) -> float:
    """A foot stands still, and then eases forward by a stride. Find for how long it does that."""
    phase = (ankle[:, 0] / stride - _CYCLE[:, None]) % 1
    onward = speed * stride * (_eased(phase / _SWING_SHARES[:, None, None]) - phase)
    return float(_SWING_SHARES[(ankle[:, 1] - onward).var(axis=-1).min(axis=-1).argmin()])


def time_rise(trunk: Array, *, upwards: bool) -> tuple[float, float] | None:
    """Give the start and the end of the one change of height in a track, if it is clear."""
    times, heights = trunk[:, 0], trunk[:, 3] - trunk[:, 3].mean()
    middles = np.linspace(times[0], times[-1], 60)[1:-1]
    ramps = _eased((times - middles[:, None]) / _RISE_TIMES[:, None, None] + 0.5)
    ramps -= ramps.mean(axis=-1, keepdims=True)
    power = np.vecdot(ramps, ramps)
    rises = ramps @ heights / power
    best = np.unravel_index((rises**2 * power).argmax(), rises.shape)
    error = float((heights - rises[best] * ramps[best]).std())
    half, middle = float(_RISE_TIMES[best[0]]) / 2, float(middles[best[1]])
    clear = rises[best] * (1 if upwards else -1) >= max(_LEAST_RISE, _CLEAR * error)
    whole = times[0] < middle - half and middle + half < times[-1]
    jump = best[0] == 0  # No ramp is quick enough, so it is the radio and not the person.
    return (middle - half, middle + half) if clear and whole and not jump else None


def movement_speed(tracks: Tracks) -> float | None:
    """Give the tags' mean speed, between the median positions of their seconds."""
    speeds = []
    for track in tracks.values():
        if len(track) >= _LEAST_READINGS:
            seconds = np.array_split(track, max(round(np.ptp(track[:, 0])), 2))
            moves = np.diff([np.median(each, axis=0) for each in seconds if len(each)], axis=0)
            speeds.append(np.linalg.norm(moves[:, 1:], axis=1).sum() / max(moves[:, 0].sum(), 1))
    return float(np.mean(speeds)) if speeds else None


def _eased(share: Array) -> Array:
    share = share.clip(0, 1)
    return share * share * (3 - 2 * share)
