"""Finds the sensors that fire by themselves, or for somebody outside."""

from dataclasses import dataclass, field
from itertools import pairwise

from hbp_engine.units import HOUR, MINUTE

from .layout import WALK_TIME

OUTSIDE = "<outside>"

_SHORTEST_SPELL = 10 * MINUTE
_SAME_STRAY = 2 * MINUTE
"""Triggers this close together are one passer-by, or one gust."""
_NOISY_RATE = 0.2 / HOUR
"""Strays in the time that the person is known to be elsewhere. This, and the three counts after
it, were chosen on half of the real homes."""
_FEWEST_STRAYS = 6
"""Stray triggers that are needed before a sensor is doubted."""
_TELLING = 5 * HOUR
"""The time in one place after which a lack of strays there says something..."""
_TELLING_OUT = 2 * HOUR
"""...and the time out of the home."""
_MEMORY = 60 * HOUR
"""Of the time in each place, which for the bed is about a week. Older strays count ever less."""
_SOUND_SHARE = 2 / 3
_MOST_A_SPELL = 4
"""So that one evening of a guest, or one hot afternoon, condemns no sensor."""
_CLOCK_BEATS = 3
"""Equal intervals that show a timer."""
_CLOCK_SLACK = 0.02
"""The share by which intervals may differ and still be a timer's."""
_SHORTEST_BEAT = 10 * MINUTE
"""A sensor that is kept busy fires regularly too, each time that its blind time ends."""


@dataclass(slots=True)
class _Record:
    place: str
    strays: dict[str, tuple[float, float]] = field(default_factory=dict)
    """By where the person was: how many there were, and in how many seconds."""
    timed: bool = False
    """They have followed a clock."""

    def is_noisy(self, witnesses: int) -> bool:
        """Whether it strays wherever the person is, and in the empty home too.

        A sound sensor strays too, but only from one place: a room that it sees into, or the one
        that somebody else is in.
        """
        if sum(count for count, _ in self.strays.values()) < _FEWEST_STRAYS:
            return False
        strays_from = self._strays_from(_NOISY_RATE)
        count = sum(strays_from.values())
        if self.timed and count:
            return True
        return witnesses <= count == len(strays_from)

    def is_sound_again(self) -> bool:
        """Whether it hardly strays any more from a third of the places."""
        strays_from = self._strays_from(_NOISY_RATE / 2)
        return sum(strays_from.values()) <= len(strays_from) * _SOUND_SHARE

    def _strays_from(self, rate: float) -> dict[str, bool]:
        return {
            place: count >= rate * seconds
            for place, (count, seconds) in self.strays.items()
            if seconds >= (_TELLING_OUT if place == OUTSIDE else _TELLING)
        }


@dataclass(slots=True)
class Trust:
    """Learns which sensors fire by themselves.

    Counts strays: triggers in another place while the person is known to stay in one.

    They are known to when they are seen there before and after, with no walk in between. An outside
    door is such a place too, so an empty home shows up a sensor as well as a night does.
    """

    records: dict[str, _Record] = field(default_factory=dict)
    noisy: list[str] = field(default_factory=list)
    anchor: str = ""
    """Where the person is known to be."""
    anchor_at: float = 0.0
    suspect: str = ""
    """The one sensor that is not known to be noisy, and has fired elsewhere since."""
    between: dict[str, list[float]] = field(default_factory=dict)
    """The triggers elsewhere since then, by sensor."""

    def meet(self, sensor: str, place: str) -> None:
        """Note a sensor and its place."""
        if sensor not in self.records or self.records[sensor].place != place:
            self.records[sensor] = _Record(place)
            self.noisy = [each for each in self.noisy if each != sensor]

    def settle(self, now: float, place: str, *, witnesses: int = 2) -> None:
        """Note that the person is surely in `place`. A noisy sensor strays from so many places."""
        if place == self.anchor and now - self.anchor_at >= _SHORTEST_SPELL:
            self._count(now, witnesses)
        self.anchor, self.anchor_at, self.suspect = place, now, ""
        if self.between:
            self.between = {}

    def lose_track(self) -> None:
        """Note that it is not known where the person is."""
        self.anchor, self.suspect, self.between = "", "", {}

    def doubt(self, now: float, sensor: str) -> None:
        """Note a trigger that no walk explains. If a second sensor has one, they have moved."""
        if sensor not in self.noisy:
            if self.suspect not in ("", sensor):
                self.lose_track()
            self.suspect = sensor
        if self.anchor:
            times = self.between.setdefault(sensor, [])
            if not times or now - times[-1] > _SAME_STRAY:
                times[:] = [*times[-2 * _MOST_A_SPELL :], now]

    def follows_a_clock(self, sensor: str) -> bool:
        """Whether the sensor's latest unexplained triggers have come at equal intervals."""
        times = self.between.get(sensor, ())
        if len(times) <= _CLOCK_BEATS:
            return False
        beats = [after - before for before, after in pairwise(times[-_CLOCK_BEATS - 1 :])]
        return min(beats) >= _SHORTEST_BEAT and max(beats) <= (1 + _CLOCK_SLACK) * min(beats)

    def _count(self, now: float, witnesses: int) -> None:
        start, end = self.anchor_at + WALK_TIME, now - WALK_TIME
        seconds = min(end - start, _MEMORY)
        kept = 1 - seconds / _MEMORY
        for sensor, record in self.records.items():
            times = self.between.get(sensor, ())
            if record.place == self.anchor or (times and times[-1] > end):
                continue
            strays = min(sum(time > start for time in times), _MOST_A_SPELL)
            count, watched = record.strays.get(self.anchor, (0.0, 0.0))
            record.strays[self.anchor] = kept * count + strays, kept * watched + seconds
            if sensor in self.noisy:
                if record.is_sound_again():
                    self.noisy.remove(sensor)
                    record.timed = False
            elif strays:
                record.timed = record.timed or self.follows_a_clock(sensor)
                if record.is_noisy(witnesses):
                    self.noisy.append(sensor)
