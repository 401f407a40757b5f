"""A GPS logger at its worst: it drops out, wanders indoors, and may be on for journeys only.

It gives no accuracy. Every figure here is a judgement.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.signal import lfilter

from ..findings.outdoors import Point
from ..numerics.arrays import Array
from ..numerics.geo import to_degrees
from ..observations import Fix
from ..units import HOUR, MINUTE
from .walks import Trip

_INDOORS = 10 * MINUTE
"""A longer stay is indoors."""
_WANDERING = 20 * MINUTE
"""Indoors, fixes keep coming for this long. Then the logger sleeps."""
_ASLEEP = 20 * MINUTE
"""Between the fixes of a sleeping logger."""
_DROPOUTS = 1 / HOUR
_ERROR = 6.0
"""In metres, under the open sky."""


class Tracker:
    """Gives a fix every so many `seconds` of a trip."""

    def __init__(
        self, home: Point, seed: int = 0, *, journeys_only: bool = False, seconds: float = 5.0
    ) -> None:
        self._home, self._noise = home, np.random.default_rng(seed)
        self._journeys_only, self._seconds = journeys_only, seconds

    def fixes(self, trips: Iterable[Trip], start: float) -> Iterator[Fix]:
        """Give the fixes from a time on, to the end of the last trip."""
        for trip in trips:
            if not self._journeys_only:
                times = np.arange(start + _ASLEEP, trip.start, _ASLEEP, dtype=np.float64)
                yield from self._fixes(times, self._noise.normal(0, 2 * _ERROR, (len(times), 2)))
            yield from self._fixes(*self._follow(trip))
            start = trip.end

    def _follow(self, trip: Trip) -> tuple[Array, Array]:
        noise = self._noise
        times = np.arange(trip.start, trip.end, self._seconds, dtype=np.float64)
        places = trip.at(times) + _ERROR * self._drift(len(times), MINUTE)
        on = np.ones(len(times), dtype=bool)
        still = ~np.diff(trip.places, axis=0).any(axis=1) & (np.diff(trip.times) > _INDOORS)
        for came, left in zip(trip.times[:-1][still], trip.times[1:][still], strict=True):
            inside = np.flatnonzero((times > came) & (times < left))
            places[inside] += noise.uniform(10, 50) * self._drift(len(inside), 4 * MINUTE)
            asleep = inside[times[inside] > came + _WANDERING]
            on[asleep] = False
            on[asleep[:: round(_ASLEEP / self._seconds)]] = not self._journeys_only
        for began in noise.uniform(
            trip.start, trip.end, noise.poisson(_DROPOUTS * (trip.end - trip.start))
        ):
            on &= (times < began) | (times > began + noise.uniform(1, 14) * MINUTE)
        if self._journeys_only:
            late, early = noise.exponential(4 * MINUTE, 2)
            forgotten = noise.uniform(trip.start, trip.end) if noise.random() < 0.25 else trip.end
            on &= (times > trip.start + late) & (times < forgotten - early)
        return times[on], places[on]

    def _drift(self, count: int, lasting: float) -> Array:
        """Give errors with a deviation of 1, which last about so many seconds."""
        memory = np.exp(-self._seconds / lasting)
        shocks = self._noise.normal(size=(count, 2))
        return np.asarray(lfilter([(1 - memory**2) ** 0.5], [1, -memory], shocks, axis=0))

    def _fixes(self, times: Array, places: Array) -> Iterator[Fix]:
        rows = np.column_stack([times, to_degrees(places, self._home)]).tolist()
        return (Fix(time, time, north, east) for time, north, east in rows)
