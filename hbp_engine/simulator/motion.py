"""Simulated acceleration of a worn device: `RATE` rows a second, in m/s² with gravity.

The pieces can be concatenated. They are sketches for the demo and the tests, and no model is
trained on them. The same `seed` gives the same samples.
"""

from collections.abc import Callable

import numpy as np

from ..numerics.arrays import Array

RATE = 50

_G = 9.81
_UPRIGHT, _FLOORED, _FLAT = 0.0, 85.0, 90.0
"""Degrees by which gravity has turned from the device's y axis towards its z axis."""
_SENSOR_NOISE = 0.008
_TREMOR = 0.06
_STEPS_A_SECOND = 1.8


def stand(seconds: float, *, seed: int = 0) -> Array:
    """Stand still."""
    return _alive(_UPRIGHT, seconds, seed)


def walk(seconds: float, *, seed: int = 0) -> Array:
    """Walk at 1.8 steps a second."""
    step = 2 * np.pi * _STEPS_A_SECOND * _times(seconds)
    sideways = 0.9 * np.sin(step / 2)
    upwards = _G + 2.4 * np.sin(step) + 0.7 * np.sin(2 * step + 0.6)
    forwards = 1.4 * np.sin(step + 1.2) + 0.4 * np.sin(2 * step)
    return _noisy(np.column_stack([sideways, upwards, forwards]), 0.2, seed)


def fall(*, seed: int = 0) -> Array:
    """Stumble, topple, hit the floor a little over 1 s in, and come to rest: 3 s in all."""
    times = _times(3)
    tilt = np.interp(times, (0.3, 0.7, 1.1, 1.35, 1.8), (_UPRIGHT, 20, 75, 100, _FLOORED))
    weight = np.interp(times, (0.2, 0.35, 0.55, 0.9, 1.05, 1.2), (1, 1.25, 0.75, 0.3, 0.6, 1))
    blow = 4.2 * _pulse(times, 1.14, 0.045) + 0.9 * _pulse(times, 1.38, 0.06)
    rebound = 0.5 * _pulse(times, 1.27, 0.04)
    samples = _gravity(tilt) * (weight + blow - rebound)[:, None]
    samples[:, 0] += 1.5 * _G * (_pulse(times, 1.12, 0.03) - 0.5 * _pulse(times, 1.22, 0.04))
    shaking = np.interp(times, (0, 1.0, 1.15, 1.6, 2.2, 3), (0.4, 1, 3.5, 1, 0.25, _TREMOR))
    return _noisy(samples, shaking[:, None], seed)


def lie(seconds: float, *, seed: int = 0) -> Array:
    """Lie on the floor, with the tremor and the breathing of a living body."""
    return _alive(_FLOORED, seconds, seed)


def get_up(*, seed: int = 0) -> Array:
    """Rise from the floor in 4 s."""
    times = _times(4)
    effort = np.sin(np.pi * times / 4)
    tilt = np.interp(times, (0, 1.5, 2.3, 4), (_FLOORED, 55, 45, _UPRIGHT))
    weight = 1 + 0.12 * effort * np.sin(2 * np.pi * 0.6 * times)
    return _noisy(_gravity(tilt) * weight[:, None], _TREMOR + 0.4 * effort[:, None], seed)


def on_table(seconds: float, *, seed: int = 0) -> Array:
    """Lie flat on something hard, feeling nothing but the sensor's own noise."""
    return _noisy(_gravity(np.full_like(_times(seconds), _FLAT)), _SENSOR_NOISE, seed)


def drop(*, seed: int = 0) -> Array:
    """Fall freely for a metre, clatter and come to lie flat: 1.5 s in all."""
    samples = on_table(1.5, seed=seed)
    landing, bounce, rest = 23, 30, 34
    samples[:rest] = _noisy(np.zeros((rest, 3)), 0.3, seed)
    samples[[landing, bounce, rest]] = (25, 45, 50), (-14, 8, 28), (4, -5, 18)
    return samples


def _times(seconds: float) -> Array:
    return np.arange(round(seconds * RATE), dtype=np.float64) / RATE


def _pulse(times: Array, at: float, width: float) -> Array:
    return np.exp(-0.5 * ((times - at) / width) ** 2)


def _gravity(tilt: Array) -> Array:
    angle = np.radians(tilt)
    return _G * np.column_stack([np.zeros_like(angle), np.cos(angle), np.sin(angle)])


def _alive(tilt: float, seconds: float, seed: int) -> Array:
    breathing = 0.5 * np.sin(2 * np.pi * 0.25 * _times(seconds))
    return _noisy(_gravity(tilt + breathing), _TREMOR, seed)


def _noisy(samples: Array, spread: float | Array, seed: int) -> Array:
    return samples + spread * np.random.default_rng(seed).normal(size=samples.shape)


MOTION_SCENARIOS: dict[str, Callable[[], Array]] = {
    "walk": lambda: np.concatenate([stand(2), walk(30), stand(3)]),
    "fall": lambda: np.concatenate([walk(8), fall(), lie(70)]),
    "fall_and_recover": lambda: np.concatenate([walk(8), fall(), lie(3), get_up(), walk(20)]),
    "dropped_phone": lambda: np.concatenate([walk(8), drop(), on_table(30)]),
}
