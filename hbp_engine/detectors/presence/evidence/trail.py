"""Follows the person from place to place, to tell moving on the spot from walking."""

from dataclasses import dataclass, field

from hbp_engine.findings import Evidence
from hbp_engine.units import HOUR, MINUTE, NEVER

from .layout import WALK_TIME, Layout

# These are judgements from the pace of a slow walker, and from how sensors overlap.
_ONE_MOVEMENT = 2.0
"""Seconds. Nobody walks from one sensor to another faster than this."""
_DOORWAY = 10.0
"""Seconds. Sensors that fire this close together, again and again, may see one spot."""
_ROUND_TIME = 10 * MINUTE
"""Three places within this time show somebody on their feet..."""
_SLOW_ROUND_TIME = HOUR
"""...or within this, in a home whose sensors miss most walks."""
_OUT_OF_VIEW = HOUR
"""A sensor that has been quiet for this long does not see where somebody has been moving."""
_A_VISIT = 30.0
"""Seconds between two triggers in a room that one blip, or one passing, does not give."""
_BUSY_TRIGGERS = 4
_BUSY_TIME = 20 * MINUTE
"""So many triggers within this time show somebody who is busy."""
_BEYOND_A_PET = 6
"""Triggers in `_ROUND_TIME` that a pet's prowl seldom gives. They end no alert."""


@dataclass(slots=True)
class _Stay:
    place: str
    since: float
    seen: float
    took: float = NEVER
    """The time from the trigger before it."""
    anew: bool = True
    """Its sensors had been quiet for `_OUT_OF_VIEW`."""


@dataclass(slots=True)
class Trail:
    """Where the person is staying, and how they came there."""

    place: str = ""
    last: str = ""
    """Where the last trigger was. It differs from `place` until a second sign bears it out."""
    last_at: float = 0.0
    last_anew: bool = True
    arrived_at: float = 0.0
    stays: list[_Stay] = field(default_factory=list)
    """The last three."""
    fired: dict[str, float] = field(default_factory=dict)
    triggers: list[float] = field(default_factory=list)
    """The times of the last few."""

    def follow(self, now: float, here: str, layout: Layout, places: int) -> Evidence:
        """Say what a trigger shows, in a home with so many places."""
        self.triggers = [*self.triggers[1 - _BEYOND_A_PET :], now]
        took, first = now - self.last_at, not self.place
        anew = now - self.fired.get(here, -NEVER) >= _OUT_OF_VIEW
        arrived = here != self.place and (first or self._has_moved(here, took, layout))
        if arrived:
            if self.last not in (here, self.place) and took <= WALK_TIME:
                self.stays.append(_Stay(self.last, self.last_at, self.last_at, anew=self.last_anew))
            self.stays = [*self.stays[-2:], _Stay(here, now, now, took, anew)]
            self.place, self.arrived_at = here, now
        elif here == self.place:
            self.stays[-1].seen = now
        self.last, self.last_at, self.last_anew, self.fired[here] = here, now, anew, now
        if arrived and not first:
            return Evidence.UP if self._went_round(now, layout, places) else Evidence.WALKED
        return (
            Evidence.BUSY if self._has_fired(_BUSY_TRIGGERS, now - _BUSY_TIME) else Evidence.MOVED
        )

    def is_more_than_a_pet(self, now: float) -> bool:
        """Whether the latest movement has gone on for longer than a pet's usually does."""
        return self._has_fired(_BEYOND_A_PET, now - _ROUND_TIME)

    def _has_fired(self, times: int, since: float) -> bool:
        return len(self.triggers) >= times and self.triggers[-times] >= since

    def _has_moved(self, here: str, took: float, layout: Layout) -> bool:
        if here == self.last:
            return True  # A second trigger away from the place bears out the first.
        if took > WALK_TIME:
            return self.last != self.place or not layout.shows_walks
        back_again = any(stay.place == here for stay in self.stays[-2:])
        least = _DOORWAY if back_again else _ONE_MOVEMENT
        return took >= least and layout.adjoin(self.last, here)

    def _went_round(self, now: float, layout: Layout, places: int) -> bool:
        """Whether they have been in three places, or to another and back."""
        if len(self.stays) < 3:
            return False
        start, middle, end = self.stays
        if start.place == end.place and places != 2:
            # There and back counts if they were out of view of the start, and spent a while there.
            stayed = middle.seen - middle.since >= _A_VISIT and now - start.seen <= 2 * _ROUND_TIME
            return middle.anew and stayed and end.took <= WALK_TIME and layout.shows_walks
        if not layout.shows_walks:
            return now - start.seen <= _SLOW_ROUND_TIME
        paced = all(_DOORWAY <= stay.took <= WALK_TIME for stay in (middle, end))
        apart = middle.anew or end.anew or paced
        return apart and now - start.seen <= _ROUND_TIME
