"""A person's gait over months, as the measurements that a carried phone would give."""

from collections.abc import Callable
from datetime import timedelta

import numpy as np
from scipy.signal import lfilter

from ..detector import Event
from ..detectors.walking.gait import measures
from ..findings.gait import GaitMeasure
from ..numerics.arrays import Array
from ..profile import Profile
from ..units import HOUR

_MEASURES = (
    # The typical value; the power of the speed that it follows; its own spread from day to day
    # and from one measurement to the next; and the number of those in a day.
    (measures.WALKING_SPEED, 0.95, 1.0, 0.01, 0.15, 14),
    (measures.CADENCE, 102.0, 0.4, 0.01, 0.07, 14),
    (measures.STEP_LENGTH, 56.0, 0.6, 0.015, 0.10, 14),
    (measures.STEP_TIME_VARIABILITY, 4.5, -1.2, 0.08, 0.35, 14),
    (measures.SWAY, 3.8, -0.4, 0.06, 0.20, 14),
    (measures.TURN_TIME, 2.4, -0.8, 0.03, 0.22, 10),
    (measures.STAND_UP_TIME, 1.7, -1.0, 0.04, 0.22, 10),
    (measures.SIT_DOWN_TIME, 2.0, -0.6, 0.04, 0.25, 10),
)
_YEAR = 365
_DAILY, _SPELLS, _SEASONS = 0.03, 0.025, 0.025
"""Shares of the speed: two standard deviations, and an amplitude."""
_PERSISTENCE = 0.85
_ILLNESSES_A_YEAR = 3
_MISSING = 0.12
_STORY_DAYS = 42


def slowing(start: int, days: int = 30, by: float = 0.15) -> Callable[[Array], Array]:
    """Give the share of the speed that is left on each day, in an even decline that then stays."""
    return lambda day: 1 - by * np.clip((day - start) / days, 0, 1)


def gait_days(
    profile: Profile,
    start: float,
    days: int,
    *,
    seed: int = 0,
    decline: Callable[[Array], Array] | None = None,
    mishaps: bool = True,
) -> list[GaitMeasure]:
    """Give the measurements of so many days. `mishaps` are illnesses and days without the phone."""
    rng = np.random.default_rng(seed)
    day = np.arange(days, dtype=float)
    season = _SEASONS * np.sin(2 * np.pi * (day / _YEAR + rng.random()))
    speed = np.exp(_DAILY * rng.standard_normal(days) + _SPELLS * _spells(rng, days) + season)
    speed *= rng.uniform(0.75, 1.25) * (decline(day) if decline else 1)
    carried = np.ones(days)
    if mishaps:
        carried[rng.random(days) < _MISSING] = 0
        for first in np.flatnonzero(rng.random(days) < 1 / _YEAR):
            carried[first : first + 14] = 0
        for first in np.flatnonzero(rng.random(days) < _ILLNESSES_A_YEAR / _YEAR):
            ill = slice(first, first + rng.integers(3, 11))
            speed[ill] *= rng.uniform(0.8, 0.92)
            carried[ill] *= 0.6
    first_day = profile.local(start).date()
    midnights = np.array([profile.midnight(first_day + timedelta(n)) for n in range(days)])
    found: list[GaitMeasure] = []
    for feature, typical, power, daily, each, count in _MEASURES:
        own = daily * (rng.standard_normal(days) + _spells(rng, days)) / np.sqrt(2)
        on = np.repeat(np.arange(days), rng.poisson(count * carried))
        values = (
            typical * speed[on] ** power * np.exp(own[on] + each * rng.standard_normal(len(on)))
        )
        times = midnights[on] + HOUR * rng.uniform(8, 21, len(on))
        pairs = zip(times.tolist(), values.tolist(), strict=True)
        found += [GaitMeasure(time, feature, value, profile.placement) for time, value in pairs]
    return sorted(found, key=lambda measure: measure.time)


def _spells(rng: np.random.Generator, days: int) -> Array:
    """Give good and bad spells of about a week, with a standard deviation of 1."""
    shocks = rng.standard_normal(days)
    shocks[1:] *= np.sqrt(1 - _PERSISTENCE**2)
    return np.asarray(lfilter([1.0], [1.0, -_PERSISTENCE], shocks), dtype=float)


def story(profile: Profile, end: float, *, trouble: bool, seed: int = 0) -> list[Event]:
    """Give six weeks up to `end`. With `trouble`, walking slows by a quarter in the last four."""
    start = profile.midnight(profile.local(end).date() - timedelta(_STORY_DAYS - 1))
    decline = slowing(15, 18, 0.25) if trouble else None
    measured = gait_days(profile, start, _STORY_DAYS, seed=seed, decline=decline, mishaps=False)
    return [measure for measure in measured if measure.time <= end]
