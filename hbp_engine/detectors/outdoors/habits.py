"""Decides which positions become familiar ground."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hbp_engine.findings.outdoors import KnownPlace, Point, Position
from hbp_engine.numerics.geo import distance
from hbp_engine.units import HOUR

from .ground import Ground

_SPIKE = 150.0
"""A position this many metres from both of its neighbours, which agree, is not learned."""
_LODGING = 3 * HOUR
"""A rest this long makes a place one where the night may be spent."""
_LONGEST_OUTING = 12 * HOUR
_HOME_RENEWED = HOUR
_DAYS_TO_ACCEPT = 1
"""Accepting a new routine any later is about something else than that outing."""


@dataclass(slots=True)
class Habits:
    """Learns the ground that the person usually covers.

    An outing is learned once it is over. Of one with an alert, only the known places are.
    """

    ground: Ground = field(default_factory=Ground)
    outing: Ground = field(default_factory=Ground)
    began: float = 0.0
    suspect: bool = False
    refused: Ground = field(default_factory=Ground)
    """The last outing that was not learned, in case the family accepts it."""
    refused_on: int = 0
    days: int = 0
    today: int = 0
    last: Position | None = None
    last_hour: int = 0
    before: Point | None = None
    """The position before the last."""
    resting: Position | None = None
    lodging: Point | None = None
    """Where the person last rested for hours. Staying on there is not being out at night."""

    def turn_day(self, today: int) -> bool:
        """Count a day with positions, and say whether it is a new one."""
        if today <= self.today:
            return False
        self.today, self.days = today, self.days + 1
        self.ground.age(self.days)
        if today - self.refused_on > _DAYS_TO_ACCEPT:
            self.refused = Ground()
        return True

    def take(
        self, at: Position, hour: int, places: Sequence[KnownPlace], *, home: bool, settled: bool
    ) -> bool:
        """Take a position, and say whether the ground has changed."""
        self._rest(at)
        if last := self.last:
            step, before = distance(last.point, at.point), self.before or at.point
            if step < _SPIKE or distance(before, at.point) > step / 2:
                speed = step / max(at.taken - last.taken, 1.0)
                self.outing.add(last.point, 1 << self.last_hour, speed)
            self.before = last.point
        self.last, self.last_hour = at, hour
        lasted = at.taken - self.began
        if not settled:
            return False
        if lasted < (_HOME_RENEWED if home else _LONGEST_OUTING) and not (home and self.suspect):
            return False
        for north, east, hours in self.outing.spots:
            known = (distance(place.point, (north, east)) <= place.radius for place in places)
            if not self.suspect or any(known):
                self.ground.add((north, east), hours)
        if self.suspect:
            self.refused, self.refused_on = self.outing, self.today
        self.outing, self.began, self.suspect = Ground(), at.taken, False
        return True

    def accept(self) -> None:
        """Learn the outing that raised the last alert, whether it is over or not."""
        for north, east, hours in (self.outing if self.suspect else self.refused).spots:
            self.ground.add((north, east), hours)
        self.refused, self.suspect = Ground(), False

    def interrupt(self) -> None:
        """Drop the present outing."""
        self.outing, self.suspect = Ground(), False
        self.last = self.before = self.resting = None

    def _rest(self, at: Position) -> None:
        if self.resting is None or distance(self.resting.point, at.point) > _SPIKE:
            self.resting = at
        elif at.taken - self.resting.taken >= _LODGING:
            self.lodging = at.point
