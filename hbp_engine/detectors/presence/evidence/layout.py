"""The home's layout, learned from the order and timing of its motion sensors."""

from dataclasses import dataclass, field

from hbp_engine.units import DAY, MINUTE

WALK_TIME = 3 * MINUTE
"""The longest walk from one room's sensor to the next one's. It allows for a slow walker, and for
a battery sensor that is blind for a minute or two after each trigger."""

_AT_ONCE = 5.0
"""Seconds within which two sensors report one movement. A judgement, as are the shares below."""
_SAME_SPOT_SHARE = 0.6
"""Two sensors see one spot if each fires at once with the other this often."""
_NEIGHBOUR_SHARE = 0.02
"""Two places adjoin if this share of the walks of either is between the two."""
_IN_USE_SHARE = 0.03
"""A place with a smaller share of all arrivals is a spare room, which is not counted on."""
_IN_USE_FOR = 7 * DAY
"""A place that goes unused for longer no longer counts."""
_WALKS_SEEN_SHARE = 0.5
"""The share of arrivals that must be seen as walks, for a home to show walks."""
_ASSUMED_WALKS = 3
"""Walks that are added to both counts, so that a new home is taken to show them."""
_ENOUGH = 40
"""Counts below this say nothing yet."""
_MOST_ARRIVALS = 4000
"""All counts are halved at this many, some weeks' worth, so that a moved sensor is learned anew."""


@dataclass(slots=True)
class _Spot:
    unused_from: float
    """When it last fired or was first known, not counting days on which the home was empty."""
    passage: bool = False
    """It is a bathroom or a hall, so it does not name a place that is lived in."""
    fired: float = 0.0
    triggers: float = 0.0
    arrivals: float = 0.0
    walks: dict[str, float] = field(default_factory=dict)
    """Walks to or from each other spot."""
    at_once: dict[str, float] = field(default_factory=dict)


@dataclass(slots=True)
class Layout:
    """Which spots there are, which adjoin, and which are one. A spot is a room or a sensor."""

    spots: dict[str, _Spot] = field(default_factory=dict)
    same: dict[str, str] = field(default_factory=dict)
    """The spot that stands for another, where both see the same movements."""
    last: str = ""
    last_at: float = 0.0
    arrivals: float = 0.0
    walks: float = 0.0

    @property
    def shows_walks(self) -> bool:
        """Whether a change of room is mostly seen as a walk. Until that is known, it is assumed."""
        return self.walks + _ASSUMED_WALKS >= _WALKS_SEEN_SHARE * (self.arrivals + _ASSUMED_WALKS)

    def meet(self, now: float, spot: str, *, passage: bool = False) -> None:
        """Note that a spot has a sensor."""
        if spot not in self.spots:
            self.spots[spot] = _Spot(now, passage)

    def learn(self, now: float, spot: str) -> str:
        """Count a trigger, and give the place that it stands for."""
        self.meet(now, spot)
        if self.last and (absence := now - self.last_at) > DAY:
            for each in self.spots.values():
                each.unused_from = min(each.unused_from + absence, now)
        here = self.spots[spot]
        here.fired = here.unused_from = now
        here.triggers += 1
        if spot != self.last and self.last in self.spots:
            self._arrive(spot, now - self.last_at)
        self.last, self.last_at = spot, now
        return self.same.get(spot, spot)

    def adjoin(self, one: str, other: str) -> bool:
        """Whether a walk between two places is plausible. With too little known, any is."""
        if one not in self.spots or other not in self.spots or self.same:
            return True
        walks = self.spots[one].walks
        fewest = min(sum(walks.values()), sum(self.spots[other].walks.values()))
        return fewest < _ENOUGH or walks.get(other, 0.0) >= _NEIGHBOUR_SHARE * fewest

    def places(self) -> set[str]:
        """Give the places that are in daily use."""
        least = _IN_USE_SHARE * self.arrivals if self.arrivals >= _ENOUGH else 0.0
        return {
            self.same.get(name, name)
            for name, spot in self.spots.items()
            if spot.arrivals >= least and self.last_at - spot.unused_from < _IN_USE_FOR
        }

    def _arrive(self, spot: str, took: float) -> None:
        here, there = self.spots[spot], self.spots[self.last]
        moved = self.same.get(spot, spot) != self.same.get(self.last, self.last)
        here.arrivals += moved
        self.arrivals += moved
        if moved and took <= WALK_TIME:
            self.walks += 1
            here.walks[self.last] = there.walks[spot] = here.walks.get(self.last, 0.0) + 1
        if took <= _AT_ONCE:
            here.at_once[self.last] = there.at_once[spot] = here.at_once.get(self.last, 0.0) + 1
        together = here.at_once.get(self.last, 0.0)
        first, second = sorted((spot, self.last), key=lambda each: (self.spots[each].passage, each))
        if together >= _SAME_SPOT_SHARE * max(here.triggers, there.triggers, _ENOUGH):
            if second not in self.same:
                self._merge(first, second)
        elif self.same.get(second) == first:
            del self.same[second]
        if self.arrivals >= _MOST_ARRIVALS:
            self._halve()

    def _merge(self, first: str, second: str) -> None:
        """Make two spots one place. What was counted of the way between them was no walking."""
        self.same[second] = self.same.get(first, first)
        self.arrivals = self.walks = 0.0
        for spot in self.spots.values():
            spot.arrivals = 0.0

    def _halve(self) -> None:
        self.arrivals /= 2
        self.walks /= 2
        for spot in self.spots.values():
            spot.triggers /= 2
            spot.arrivals /= 2
            for counts in (spot.walks, spot.at_once):
                counts.update({name: count / 2 for name, count in counts.items()})
