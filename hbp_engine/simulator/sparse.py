"""Simulated weeks of a phone or tag that reports its acceleration once a second."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..detector import Event
from ..numerics.arrays import Array
from ..observations import Samples, SparseMotion
from ..profile import Profile
from ..units import DAY, HOUR, MINUTE

Doing = Literal["table", "asleep", "sitting", "pottering", "walking"]
Device = Literal["phone", "tag"]
"""A phone spends the nights and part of the days on a table. A tag is worn throughout."""

_DOINGS: tuple[Doing, ...] = ("table", "asleep", "sitting", "pottering", "walking")
_TABLE, _ASLEEP, _SITTING, _POTTERING, _WALKING = range(5)
_SHAKE = np.array([0.0, 0.02, 0.06, 0.7, 1.7])
"""In m/s² on each axis, by what is being done."""
_SHIFTS = np.array([0.0, 0.05, 0.4, 1.0, 1.0])
"""The chance of a change of posture in a minute."""
_WAY_UP = np.array([[0, 0, 1], [1, 0, 0.3], [0, 0.4, 1], [0, 1, 0.1], [0, 1, 0]])
_NOISE = {"phone": 0.015, "tag": 0.06}


class ScriptedSpell(NamedTuple):
    """A stretch in which the person does one thing, whatever their plans."""

    start: float
    end: float
    doing: Doing


def stream(
    profile: Profile,
    start: float,
    end: float,
    *,
    device: Device = "phone",
    episodes: Sequence[ScriptedSpell] = (),
    batch: float = 8 * MINUTE,
    seed: int = 0,
) -> Iterator[SparseMotion]:
    """Give the batches. The same seed is the same person, living the same days."""
    day = profile.local(start).date()
    while (midnight := profile.midnight(day)) < end:
        rng = np.random.default_rng([seed, day.toordinal()])
        plan = _plan(day, profile, device, rng, seed)
        minutes = midnight + MINUTE * np.arange(len(plan))
        for episode in episodes:
            plan[(minutes >= episode.start) & (minutes < episode.end)] = _DOINGS.index(
                episode.doing
            )
        values = _feel(plan, _NOISE[device], rng)
        times = midnight + np.arange(len(values), dtype=np.float64)
        first, last = np.searchsorted(times, [start, np.floor(end)])
        for at in range(first, last, int(batch)):
            rows = slice(at, min(at + int(batch), last))
            yield SparseMotion(
                float(times[rows][-1] + 1), device, Samples(times[rows], values[rows])
            )
        day += timedelta(days=1)


def story(profile: Profile, end: float, *, trouble: bool, seed: int = 0) -> list[Event]:
    """Give six weeks of a phone. With `trouble`, its owner has been pacing for hours."""
    start = profile.midnight(profile.local(end - 42 * DAY).date())
    episodes = [ScriptedSpell(end - 10 * HOUR, end, "walking")] if trouble else []
    return list(stream(profile, start, end, episodes=episodes, batch=HOUR, seed=seed))


def _plan(
    day: date, profile: Profile, device: Device, rng: np.random.Generator, seed: int
) -> NDArray[np.int64]:
    """Give what is done in each minute of a day."""
    habit = np.random.default_rng(seed)
    rising, sitting, walk_at = habit.uniform(6, 8), habit.uniform(15, 45), habit.uniform(9.5, 16)
    midnight = profile.midnight(day)
    plan = np.full(round((profile.next_midnight(midnight) - midnight) / MINUTE), _ASLEEP)

    def spend(hour: float, minutes: float, doing: int) -> None:
        plan[round(60 * hour) : round(60 * hour + minutes)] = doing

    up = rising + rng.normal(0, 0.4) + (rng.random() < 0.1) * rng.uniform(0.5, 1.5)
    bed, vigour, now = rising + 15 + rng.normal(0, 0.4), rng.lognormal(0, 0.25), up
    while now < bed:
        busy, rest = 1 + rng.exponential(6 * vigour), rng.gamma(2, sitting / 2 / vigour)
        spend(now, busy + rest + 1, _SITTING)
        spend(now, busy, _POTTERING)
        now += (busy + rest) / 60
    for chance, hour, minutes, doing in (
        (0.7, walk_at + rng.normal(0, 0.7), rng.uniform(20, 70), _WALKING),
        (0.3, rng.normal(14, 0.5), rng.uniform(30, 100), _ASLEEP),
        (0.3, rng.normal(20, 0.5), rng.uniform(80, 150), _SITTING),
        (0.07, rng.uniform(9, 16), rng.uniform(60, 150), _POTTERING),
        (0.7, rng.uniform(1, 5), rng.uniform(3, 8), _POTTERING),
    ):
        if rng.random() < chance:
            spend(hour, minutes, doing)
    spend(bed, 24 * 60, _ASLEEP)
    if device == "phone":
        spend(0, 60 * up, _TABLE)
        spend(bed, 24 * 60, _TABLE)
        for _ in range(rng.poisson(1.2)):
            spend(rng.uniform(up, bed), rng.exponential(90), _TABLE)
    return plan


def _feel(plan: NDArray[np.int64], noise: float, rng: np.random.Generator) -> Array:
    shifts = (rng.random(len(plan)) < _SHIFTS[plan]) | (np.diff(plan, prepend=-1) != 0)
    held = np.maximum.accumulate(np.where(shifts, np.arange(len(plan)), 0))
    up = (_WAY_UP[plan] + rng.normal(0, 0.08, (len(plan), 3)) * (plan != _TABLE)[:, None])[held]
    gravity = 9.81 * up / np.linalg.norm(up, axis=1, keepdims=True)
    spread = np.hypot(_SHAKE[plan] * rng.lognormal(0, 0.25, len(plan)), noise)
    values: Array = rng.standard_normal((len(plan), 60, 3)) * spread[:, None, None]
    values += gravity[:, None]
    return values.reshape(-1, 3)
