"""Follows the person from place to place, to tell moving on the spot from walking."""

from dataclasses import dataclass, field

from ...findings import Evidence
from ...units import HOUR, MINUTE
from .layout import WALK_TIME, Layout

_ONE_MOVEMENT = 2.0
"""Seconds. Nobody walks from one sensor to another faster than this."""
_DOORWAY = 10.0
"""Seconds. The same two sensors firing this close together again may both see a doorway."""
_ROUND_TIME = 10 * MINUTE
"""Three places within this time show somebody on their feet..."""
_SLOW_ROUND_TIME = HOUR
"""...or within this, in a home whose sensors miss most walks."""
_BUSY_TRIGGERS = 4
_BUSY_TIME = 20 * MINUTE
_BEYOND_A_PET = 6
"""Triggers in `_ROUND_TIME` that a pet's prowl seldom gives. A judgement, so they end no alert."""


@dataclass(slots=True)
class Trail:
    """Where the person is staying, and how they came there."""

    place: str = ""
    last: str = ""
    """Where the last trigger was. It differs from `place` until a second sign bears it out."""
    last_at: float = 0.0
    arrivals: list[tuple[float, str]] = field(default_factory=list)
    """The last three changes of place."""
    triggers: list[float] = field(default_factory=list)
    """The times of the last few."""

    def follow(self, now: float, here: str, layout: Layout, places: int) -> Evidence:
        """Say what a trigger shows, in a home with so many places."""
        self.triggers = [*self.triggers[1 - _BEYOND_A_PET :], now]
        arrived = here != self.place and self._has_moved(now, here, layout)
        if arrived and self.last not in (here, self.place) and now - self.last_at <= WALK_TIME:
            self.arrivals.append((self.last_at, self.last))  # They came by way of that.
        self.last, self.last_at = here, now
        if not arrived:
            busy = self._fired(_BUSY_TRIGGERS, now - _BUSY_TIME)
            return Evidence.BUSY if busy else Evidence.MOVED
        first, self.place = not self.place, here
        self.arrivals = [*self.arrivals[-2:], (now, here)]
        if first:
            return Evidence.MOVED
        return Evidence.UP if self._went_round(now, layout, places) else Evidence.WALKED

    def is_more_than_a_pet(self, now: float) -> bool:
        """Whether the latest movement has gone on for longer than a pet's usually does."""
        return self._fired(_BEYOND_A_PET, now - _ROUND_TIME)

    def _fired(self, times: int, since: float) -> bool:
        return len(self.triggers) >= times and self.triggers[-times] >= since

    def _has_moved(self, now: float, here: str, layout: Layout) -> bool:
        # A second trigger away from the place bears out the first.
        if self.last != self.place or not self.place:
            return True
        took = now - self.last_at
        if took > WALK_TIME:
            return not layout.shows_walks
        back_again = len(self.arrivals) > 1 and self.arrivals[-2][1] == here
        return took >= (_DOORWAY if back_again else _ONE_MOVEMENT) and layout.adjoin(
            self.last, here
        )

    def _went_round(self, now: float, layout: Layout, places: int) -> bool:
        """Whether they have been in three places, or there and back where the home has two."""
        if len(self.arrivals) < 3:
            return False
        (_, start), (left, _), (_, end) = self.arrivals
        return now - left <= (_ROUND_TIME if layout.shows_walks else _SLOW_ROUND_TIME) and (
            start != end or places == 2
        )
