"""Chooses between what the home's sensors say and what the person's devices say."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from hbp_engine.findings import UNKNOWN
from hbp_engine.units import NEVER

_CATCHING_UP = 8.0
"""The radio may show the room that was passed through for this long after a sensor has fired."""
_SAME_WALK = 20.0
"""In a room that it does not know, the radio settles on a neighbour within this time."""


class Opinion(NamedTuple):
    """A device's or another integration's room."""

    source: str
    room: str
    arrived: float | None
    """When it last went from one room to another, rather than drifted."""
    confidence: float | None = None
    knows: Collection[str] | None = None
    """The rooms that it can name, if that is known."""


@dataclass(slots=True)
class Fusion:
    """Chooses one room from the sensors' and the devices' opinions.

    The latest news wins: a sensor firing, or a device arriving in a room.

    A phone on the bedside table arrives nowhere, so it cannot hold the room against motion
    elsewhere. Where pets or visitors set off the sensors, any device outranks them.
    """

    sensed: str = UNKNOWN
    """Where a sensor last fired, unless the person is known to have left there."""
    sensed_at: float = 0.0
    leader: str = ""
    """The source that was last followed."""

    def choose(
        self, now: float, opinions: Iterable[Opinion], *, others: bool
    ) -> tuple[str, float | None]:
        """Give the room, and the confidence if a device vouches for it."""
        placed = [opinion for opinion in opinions if opinion.room != UNKNOWN]
        if not placed:
            return self.sensed, None
        best = max(placed, key=self._rank)
        self.leader = best.source
        if best.room != self.sensed and self._has_left(now, best):
            self.sensed = UNKNOWN
        room = best.room if others or self.sensed == UNKNOWN else self.sensed
        vouched = (each.confidence for each in placed if each.room == room)
        return room, max((each for each in vouched if each is not None), default=None)

    def _rank(self, opinion: Opinion) -> tuple[float, bool, float]:
        arrived = -NEVER if opinion.arrived is None else opinion.arrived
        return arrived, opinion.source == self.leader, opinion.confidence or 0.0

    def _has_left(self, now: float, opinion: Opinion) -> bool:
        if opinion.arrived is None or opinion.arrived <= self.sensed_at:
            return False
        if opinion.knows is None:
            return True
        if self.sensed in opinion.knows:
            return now - self.sensed_at >= _CATCHING_UP
        return opinion.arrived - self.sensed_at >= _SAME_WALK
