"""People who vary their ways from day to day, and are never lost.

Places are metres east and north of the home. Every figure here is a judgement of what is hard for
the detectors, and none was fitted to real tracks.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, pi, sin
from random import Random

import numpy as np

from ..numerics.arrays import Array
from ..units import DAY, HOUR, MINUTE
from .walks import Trip

_BLOCK = 100.0
_HOME = np.zeros(2)


@dataclass(frozen=True)
class Lifestyle:
    """The chance of each kind of outing on a day, and how much the ways vary."""

    commute: float = 0.0
    """On weekdays."""
    errand: float = 0.0
    stroll: float = 0.0
    """In the morning, and again in the evening."""
    jog: float = 0.0
    cycle: float = 0.0
    evening_out: float = 0.0
    other_town: float = 0.0
    novelty: float = 0.4
    """The share of errands that go somewhere new, and of ways that are not the favourite."""


LIFESTYLES = {
    "commuter": Lifestyle(commute=0.95, errand=0.6, evening_out=0.15, other_town=0.04),
    "cyclist": Lifestyle(cycle=0.7, errand=0.7, evening_out=0.05, other_town=0.02),
    "jogger": Lifestyle(jog=0.6, errand=0.7, evening_out=0.05, other_town=0.02),
    "dog_walker": Lifestyle(stroll=0.9, errand=0.3, other_town=0.01),
    "traveller": Lifestyle(errand=0.8, stroll=0.2, evening_out=0.1, other_town=0.15, novelty=0.7),
    "potterer": Lifestyle(errand=0.9, stroll=0.03, novelty=0.12),
}


class Explorer:
    """One such person. Their home and haunts lie on a grid of streets."""

    def __init__(self, lifestyle: Lifestyle, seed: int = 0) -> None:
        self._life, self._random = lifestyle, Random(seed)
        self._haunts = [self._near(_HOME, 300, 1100) for _ in range(5)]
        self._work = self._near(_HOME, 3000, 12_000)
        self._pace = self._random.uniform(1.0, 1.6)
        self._times: list[float] = []
        self._places: list[Array] = []

    def days(self, midnight: float, count: int) -> Iterator[Trip]:
        """Give the outings of so many days, the first of which counts as a Monday."""
        free = midnight
        for day in range(count):
            life, random = self._life, self._random
            for hour, chance, outing in (
                (7, life.jog, self._jog),
                (7.5, life.stroll, self._stroll),
                (8, life.commute * (day % 7 < 5), self._commute),
                (9, life.other_town, self._other_town),
                (10, life.cycle, self._cycle),
                (14, life.errand, self._errand),
                (18, life.stroll, self._stroll),
                (19.5, life.evening_out, self._evening_out),
            ):
                start = midnight + day * DAY + HOUR * random.gauss(hour, 0.6)
                if random.random() < chance and start > free:
                    self._times, self._places = [start], [_HOME]
                    outing()
                    free = self._times[-1] + 15 * MINUTE
                    yield Trip(outing.__name__[1:], np.array(self._times), np.array(self._places))

    def _errand(self) -> None:
        for _ in range(self._random.choice((1, 1, 2))):
            new = self._random.random() < self._life.novelty
            self._travel(self._near(_HOME, 300, 1600) if new else self._random.choice(self._haunts))
            self._stay(5, 50)
        self._travel(_HOME)

    def _stroll(self, pace: float = 0.0, reach: float = 600) -> None:
        """Go round by two or three corners, now and then with a lap or a few steps back."""
        start = self._places[-1]
        for _ in range(self._random.randint(2, 3)):
            self._travel(here := self._near(start, 150, reach), pace)
            if (luck := self._random.random()) < 0.1:
                lap = [(_BLOCK, 0), (_BLOCK, _BLOCK), (0, _BLOCK), (0, 0)]
                for corner in lap * self._random.randint(1, 4):
                    self._go(here + corner, pace or self._pace)
            elif luck < 0.2:
                for _ in range(self._random.randint(2, 5)):
                    self._go(here + self._offset(20, 90), pace or self._pace)
        self._travel(start, pace)

    def _jog(self) -> None:
        self._stroll(self._random.uniform(2.0, 3.3), 1400)

    def _cycle(self) -> None:
        self._travel(self._near(_HOME, 1000, 4000), self._random.uniform(2.5, 6))
        self._stay(10, 90)
        self._travel(_HOME, self._random.uniform(2.5, 6))

    def _commute(self) -> None:
        self._ride(self._work)
        self._stay(180, 260)
        self._travel(self._near(self._work, 150, 700))
        self._stay(15, 45)
        self._travel(self._work)
        self._stay(180, 330)
        self._ride(_HOME)

    def _evening_out(self) -> None:
        self._ride(self._near(_HOME, 1500, 7000))
        self._stay(60, 240)
        self._ride(_HOME)

    def _other_town(self) -> None:
        town = self._near(_HOME, 15_000, 80_000)
        self._go(town, 25)
        self._stroll(reach=1200)
        self._stay(40, 200)
        if self._random.random() < 0.3:
            self._stay(18 * 60, 22 * 60)
            self._stroll(reach=1200)
        self._go(_HOME, 25)

    def _ride(self, goal: Array) -> None:
        """Walk to a stop, ride through traffic that at times crawls, and walk the rest."""
        self._travel(self._near(self._places[-1], 100, 500))
        self._stay(1, 10)
        for stop in np.linspace(self._places[-1], self._near(goal, 100, 600), 8)[1:]:
            self._go(stop, self._random.choice((2.2, 6, 9, 12, 14)))
            self._stay(0.2, 1)
        self._travel(goal)

    def _travel(self, goal: Array, pace: float = 0.0) -> None:
        """Go along the streets, by the favourite way or by another."""
        east, north = np.rint((goal - self._places[-1]) / _BLOCK).astype(int).tolist()
        steps = [(np.sign(east), 0)] * abs(east) + [(0, np.sign(north))] * abs(north)
        varied = self._random.random() < self._life.novelty
        (self._random if varied else Random(east + 1000 * north)).shuffle(steps)
        for step in steps:
            speed = (pace or self._pace) * self._random.uniform(0.85, 1.15)
            self._go(self._places[-1] + _BLOCK * np.array(step), speed)
            if self._random.random() < 0.15:
                self._stay(0.1, 1)

    def _go(self, place: Array, speed: float) -> None:
        self._times.append(self._times[-1] + float(np.hypot(*(place - self._places[-1]))) / speed)
        self._places.append(place)

    def _stay(self, least_minutes: float, most_minutes: float) -> None:
        seconds = self._random.uniform(least_minutes, most_minutes) * MINUTE
        self._times.append(self._times[-1] + seconds)
        self._places.append(self._places[-1])

    def _offset(self, least: float, most: float) -> Array:
        bearing = self._random.uniform(0, 2 * pi)
        return self._random.uniform(least, most) * np.array([cos(bearing), sin(bearing)])

    def _near(self, place: Array, least: float, most: float) -> Array:
        """Give a corner so many metres from a place."""
        return _BLOCK * np.rint((place + self._offset(least, most)) / _BLOCK)
