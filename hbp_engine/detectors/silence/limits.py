"""How long a silence may last, learned from the silences before it.

Time is counted on a clock that runs slowly at the hours when this person usually sleeps or naps.
On that clock, silences at any hour can be compared, so a few weeks say a good deal about the
longest that is normal; and a silence that starts before dawn runs out soon after the usual time
of getting up, not a whole night later.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.clock import clock_distance
from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.units import DAY, HOUR, MINUTE

OUT = "<out>"
"""The place of a silence during an outing."""
JUST_IN = "<in>"
"""The place of one that begins on coming home."""
SHORTEST = 45 * MINUTE
"""Shorter silences are too common to say anything about the limit."""

_MEMORY = 56 * DAY
"""How long a silence serves as a precedent."""
_BREAK = 2 * DAY
"""So long without one silence, not even a night's, is an outage or a stay elsewhere."""
_SETTLED = 14 * DAY
"""Until then, cautious assumptions stand in for what has not been seen yet."""

_SLOTS = 48
"""The half hours of a day, in which rest is learned."""
_SLOT = DAY / _SLOTS
_EDGES = np.arange(3 * _SLOTS + 1) * _SLOT
"""Three days of slots: no limit, from any time of day, reaches past them."""
_HOURS = (np.arange(_SLOTS) + 0.5) * _SLOT / HOUR
_ASSUMED_NIGHT = (_HOURS > 21.5) | (_HOURS < 8)

_HABIT = 0.25
"""An hour is one of rest if the person rests then on this share of days."""
_REST_PACE = 0.28
"""The speed of the clock in the hours of rest."""

_RECURRENCE = 3
"""The precedent is the third-longest silence, so that one or two bad days do not move it."""
_OTHER_ROOM = 0.35
_OTHER_HOUR = 0.33
"""What a past silence counts for if it was in another room, or at a quite different hour."""
_SIMILAR_HOURS = 3 * HOUR
"""The standard deviation of the Gaussian that weighs a precedent by its time of day."""

_EVENING = 19 * HOUR
_NIGHT_LASTS = 12 * HOUR
_FEWEST_NIGHTS = 10
"""Nights that are needed to learn when the person gets up."""
_LYING_IN = 1.75 * HOUR
"""How much later than on the third-latest morning they may get up. Chosen on half of the homes."""


class Bounds(NamedTuple):
    """The least limit on the slow clock, once settled and on the first day, and the most."""

    least: float
    at_first: float
    most: float
    margin: float = 2.2
    """The limit as a multiple of the precedent."""
    rest: float = HOUR
    """A spell longer than this counts towards the hours of rest."""


class Precedents(NamedTuple):
    """Which past spells in the same place set a limit on the wall clock."""

    rank: int
    """The longest, the second longest, and so on."""
    within: float
    """How near to the same time of day they began."""
    others: float = 0.0
    """What one at another time of day counts for."""


class Limit(NamedTuple):
    """How long a silence may last, and the longest like it that has been seen."""

    seconds: float
    usual: float | None
    most: float
    """What no leniency may stretch it beyond."""


@dataclass(slots=True)
class Silences:
    """The silences of the last eight weeks of watching, as (start, time of day, length, place)."""

    past: list[tuple[float, float, float, str]] = field(default_factory=list)
    watched: float = 0.0
    """Seconds of watching that they come from."""
    inherited: float = 0.0
    """How many of those do not count towards being settled."""

    def add(self, start: float, clock: float, length: float, place: str) -> None:
        """Remember a silence that ended well. Those before a break do not age during it."""
        if self.past and (gap := start - self.past[-1][0] - self.past[-1][2]) > _BREAK:
            self.past = [(each[0] + round(gap), *each[1:]) for each in self.past]
        while self.past and self.past[0][0] <= start - _MEMORY:
            del self.past[0]
        self.past.append((round(start), round(clock), round(length), place))

    def inherit(self, other: "Silences") -> None:
        """Begin with the hours of rest that another watch has learned, and half settled."""
        self.past, self.watched = list(other.past), other.watched
        self.inherited = max(other.watched - _SETTLED / 2, 0.0)

    def outlast(self, most: float) -> bool:
        """Whether it is a habit to go longer than this, so that no limit can be set."""
        lengths = (length for _, _, length, place in self.past if place != OUT)
        return sum(length > most for length in lengths) >= _RECURRENCE

    def wall_limit(self, clock: float, place: str, bounds: Bounds, like: Precedents) -> Limit:
        """Give the limit where the hours of rest excuse nothing: out, or in a bathroom or hall."""
        lengths = (
            length * (1 if clock_distance(began, clock) <= like.within else like.others)
            for _, began, length, where in self.past
            if where == place
        )
        precedent = kth_largest(lengths, like.rank)
        seconds = min(max(self._least(bounds), bounds.margin * precedent), bounds.most)
        return Limit(seconds, precedent if 0 < precedent < seconds else None, bounds.most)

    def morning_limit(self, clock: float, place: str, bounds: Bounds) -> Limit | None:
        """Give the limit of a stay that begins in the night, by when such stays have ended."""
        since_evening = (clock - _EVENING) % DAY
        ends = [
            start + length
            for _, began, length, where in self.past
            if where == place and (start := (began - _EVENING) % DAY) < _NIGHT_LASTS
        ]
        if since_evening >= _NIGHT_LASTS or self._unsettled > 0.5 or len(ends) < _FEWEST_NIGHTS:
            return None
        usual = kth_largest(ends, _RECURRENCE) - since_evening
        seconds = max(usual + _LYING_IN, bounds.least)
        return Limit(seconds, usual if usual > 0 else None, bounds.most)

    def limit(self, clock: float, place: str, bounds: Bounds) -> Limit:
        """Give the limit of a silence that begins in `place` at the time of day `clock`."""
        unsettled, least = self._unsettled, self._least(bounds)
        past = [silence for silence in self.past if silence[3] != OUT]
        clocks = np.array([silence[1] for silence in past], dtype=float)
        lengths = np.array([silence[2] for silence in past], dtype=float)
        slow_clock = self._slow_clock(clocks, lengths, bounds.rest)
        slow_lengths = np.interp(clocks + lengths, _EDGES, slow_clock)
        slow_lengths -= np.interp(clocks, _EDGES, slow_clock)
        apart = clock_distance(clocks, clock)
        same_room = np.array([silence[3] == place for silence in past], dtype=bool)
        weights = _OTHER_HOUR + (1 - _OTHER_HOUR) * np.exp(-0.5 * (apart / _SIMILAR_HOURS) ** 2)
        weights[~same_room] *= _OTHER_ROOM
        precedent = kth_largest((weights * slow_lengths).tolist(), _RECURRENCE)

        def on_the_wall(slow: float) -> float:
            end = np.interp(np.interp(clock, _EDGES, slow_clock) + slow, slow_clock, _EDGES)
            return float(end) - clock

        seconds = min(on_the_wall(max(least, bounds.margin * precedent)), bounds.most)
        if unsettled > 0.5 or not past:
            return Limit(seconds, None, bounds.most)
        usual = on_the_wall(max(precedent, SHORTEST))
        return Limit(seconds, usual if usual < seconds else None, bounds.most)

    @property
    def _unsettled(self) -> float:
        return max(1 - (self.watched - self.inherited) / _SETTLED, 0.0)

    def _least(self, bounds: Bounds) -> float:
        return bounds.least + self._unsettled * (bounds.at_first - bounds.least)

    def _slow_clock(self, clocks: Array, lengths: Array, a_rest: float) -> Array:
        """Give the slow clock's reading at each of `_EDGES`."""
        rests = lengths > a_rest
        first = (clocks[rests] / _SLOT + 0.5).astype(int)
        last = np.minimum((clocks + lengths)[rests] / _SLOT + 0.5, 3 * _SLOTS).astype(int)
        size = len(_EDGES)
        resting = np.cumsum(np.bincount(first, minlength=size) - np.bincount(last, minlength=size))
        days = min(max(self.watched, DAY), _MEMORY) / DAY
        share = resting[:-1].reshape(3, _SLOTS).sum(axis=0) / days

        # Nobody goes to bed or gets up on the dot: widen the hours of rest, and soften their edges.
        wrapped = np.concatenate([share[-2:], share, share[:2]])
        widened = np.maximum(np.maximum(wrapped[:-2], wrapped[2:]), wrapped[1:-1])
        share = np.convolve(widened, (0.25, 0.5, 0.25), mode="valid")
        rest = np.maximum(np.minimum(share / _HABIT, 1) ** 3, self._unsettled * _ASSUMED_NIGHT)
        pace = 1 / (1 + (1 / _REST_PACE - 1) * rest)
        return np.concatenate([[0.0], np.cumsum(np.tile(pace, 3)) * _SLOT])
