"""Allows somebody who often travels to ride far from familiar ground."""

from dataclasses import dataclass
from itertools import groupby

from hbp_engine.numerics.ranks import kth_largest

from .gauge import MARGIN, RIDE, Gauge, Scale

_FEWEST_TRIPS = 3
"""In the 60 days that a gauge remembers, so more than one alert a month."""
_LEAP = 2000.0
"""So many metres between two positions are taken for a ride, however long the silence."""


@dataclass(slots=True)
class Travel:
    """Tells the distance that was ridden from the distance that was walked."""

    ridden: float = 0.0
    """How much of the present distance from familiar ground is due to rides."""

    def take(self, far: Gauge, taken: float, strayed: float, step: float) -> None:
        """Take a position, before the gauge does."""
        if step > min(RIDE * (taken - far.seen), _LEAP):
            self.ridden += strayed - far.strayed
        self.ridden = min(max(self.ridden, 0.0), strayed)

    def allowance(self, far: Gauge, scale: Scale) -> float:
        """Give the metres to add to the limit. A trip of several days counts once."""
        if not self.ridden:
            return 0.0
        runs = groupby(far.peaks[:-1], key=lambda peak: peak > scale.most)
        trips = [max(days) for beyond, days in runs if beyond]
        if len(trips) < _FEWEST_TRIPS:
            return 0.0
        return min(self.ridden, MARGIN * kth_largest(trips, 2))
