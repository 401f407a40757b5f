"""Finds turns, standing up and sitting down in some seconds of a worn device's motion.

Each is one pulse of a speed: of turning about the vertical, of the thigh's tilt, or of the trunk's
height. The pulse's width gives the duration, whatever its height, so slow movements count alike.
"""

from collections.abc import Iterator
from math import cos, radians
from typing import NamedTuple

import numpy as np

from hbp_engine.findings import MotionBlock
from hbp_engine.findings.gait import Movement
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import unit

RATE = 10
_BLUR = 0.25
"""In seconds. It takes the steps out of a speed."""
_DRIFT = 2.0
"""In seconds. What changes more slowly is the accelerometer's error, not a change of height."""
_TURN_EDGE, _RISE_EDGE = 0.5, 0.2
"""The share of its peak at which a pulse begins and ends. Steps ripple more through a turn."""
_DURATIONS = (0.4, 8.0)
"""The shortest and the longest movement that is believed, in seconds."""

_TURNING, _A_TURN = radians(25), radians(80)
"""The rate, per second, from which the body is turning, and the angle that makes a turn."""
_TILTING, _A_TILT = radians(12), radians(25)
"""The rate, per second, from which the body is tilting, and the angle that makes a tilt."""
_RISING, _A_RISE = 0.08, 0.1
"""In m/s and metres, after the filters, which leave about half of a change of height."""
_A_BOW = cos(radians(10))
"""Nobody leaves a seat or takes one without leaning, as they may do a stair or a lift."""
_SEATED = 0.6
"""In m/s²: the most that the felt weight varies in a seat."""
_UPRIGHT, _RECLINED = radians(25), radians(60)
"""A trunk that leans more than the second is lying."""


class Move(NamedTuple):
    """A movement, in seconds from the first sample."""

    value: Movement
    since: float
    until: float
    angle: float = 0.0
    """Of a turn, in radians."""


class _Pulse(NamedTuple):
    first: int
    last: int
    since: float
    until: float
    area: float


def find_moves(
    acceleration: Array, rotation: Array, upright: Array, *, on_thigh: bool
) -> list[Move]:
    """Take whole seconds at the rate of a `MotionBlock`, and which way is up on a walk.

    Without a gyroscope, the rotation is 0.
    """
    felt, weight = _thinned(acceleration), np.linalg.norm(acceleration, axis=1)
    up = unit(_blurred(felt, _BLUR))
    lean = np.arccos((up @ upright).clip(-1, 1))
    turning = _blurred(np.vecdot(_thinned(rotation), up), _BLUR)
    moves = [
        Move("turn", pulse.since, pulse.until, pulse.area)
        for way in (turning, -turning)
        for pulse in _pulses(way, _TURNING, _TURN_EDGE)
        if pulse.area >= _A_TURN and np.median(lean[pulse.first : pulse.last]) < _UPRIGHT
    ]
    lift = np.vecdot(felt, up)
    rising = np.cumsum(lift - _blurred(lift, _DRIFT)) / RATE
    rising = _blurred(rising - _blurred(rising, _DRIFT), _BLUR)
    for pulse, rose in _of_the_thigh(lean, rising) if on_thigh else _of_the_trunk(up, rising):
        before = float(np.median(lean[max(pulse.first - RATE, 0) : pulse.first + 1]))
        after = float(np.median(lean[pulse.last : pulse.last + RATE]))
        seated, standing = (before, after) if rose else (after, before)
        in_a_seat = seated > _A_TILT if on_thigh else seated < _RECLINED
        if in_a_seat and standing < _UPRIGHT and _rests(weight, pulse, before=rose):
            moves.append(Move("stand_up" if rose else "sit_down", pulse.since, pulse.until))
    return sorted(moves, key=lambda move: move.since)


def _of_the_thigh(lean: Array, rising: Array) -> Iterator[tuple[_Pulse, bool]]:
    """A phone that is taken out to be read tilts as in sitting down, but it goes up."""
    for sign in (1, -1):
        for pulse in _pulses(-sign * np.gradient(lean) * RATE, _TILTING, _RISE_EDGE):
            rise = sign * rising[pulse.first : pulse.last].sum() / RATE
            if pulse.area >= _A_TILT / 2 and rise > -_A_RISE:
                yield pulse, sign > 0


def _of_the_trunk(up: Array, rising: Array) -> Iterator[tuple[_Pulse, bool]]:
    """The filters put a lesser pulse of the other sign on either side of a real one."""
    for sign in (1, -1):
        for pulse in _pulses(sign * rising, _RISING, _RISE_EDGE):
            around = slice(max(pulse.first - RATE, 0), pulse.last + RATE)
            greatest = sign * rising[around][np.abs(rising[around]).argmax()] > 0
            if pulse.area >= _A_RISE and greatest and (up[around] @ up[around].T).min() < _A_BOW:
                yield pulse, sign > 0


def _rests(weight: Array, pulse: _Pulse, *, before: bool) -> bool:
    """Whether there is calm on the seat's side of a movement."""
    second, scale = MotionBlock.RATE, MotionBlock.RATE // RATE
    side = weight[: pulse.first * scale + 1][::-1] if before else weight[pulse.last * scale :]
    return bool(side[: 2 * second][-second:].std() < _SEATED)


def _pulses(speed: Array, least: float, share: float) -> Iterator[_Pulse]:
    """Give each pulse that reaches `least`, the highest first, unless half of it is cut off."""
    ends, speed = speed[[0, -1]], np.pad(speed[1:-1], 1)
    inner = speed[1:-1]
    peaks = np.flatnonzero((inner >= least) & (inner > speed[:-2]) & (inner >= speed[2:])) + 1
    taken = np.zeros(len(speed), dtype=bool)
    for peak in peaks[np.argsort(-speed[peaks])].tolist():
        edge = share * speed[peak]
        low = np.flatnonzero(speed < edge)
        place = int(low.searchsorted(peak))
        first, last = int(low[place - 1]), int(low[place])
        cut = ends[[first == 0, last == len(speed) - 1]] > speed[peak] / 2
        if cut.any() or taken[first + 1 : last].any():
            continue
        taken[first + 1 : last] = True
        start = first + (edge - speed[first]) / (speed[first + 1] - speed[first])
        end = last - (edge - speed[last]) / (speed[last - 1] - speed[last])
        duration = float(end - start) / RATE
        if _DURATIONS[0] <= duration <= _DURATIONS[1]:
            middle = float(start + end + 1) / 2 / RATE
            area = float(speed[first : last + 1].sum()) / RATE
            yield _Pulse(first, last, middle - duration / 2, middle + duration / 2, area)


def _thinned(samples: Array) -> Array:
    thinned: Array = samples.reshape(-1, MotionBlock.RATE // RATE, 3).mean(axis=1)
    return thinned


def _blurred(values: Array, seconds: float) -> Array:
    from scipy.ndimage import gaussian_filter1d

    blurred: Array = gaussian_filter1d(values, seconds * RATE, axis=0, mode="reflect")
    return blurred
