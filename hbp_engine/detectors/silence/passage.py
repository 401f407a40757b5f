"""Times a stay in a bathroom, in a hall or on the stairs, where nobody stays long."""

from dataclasses import dataclass, field

from hbp_engine.profile import Profile
from hbp_engine.units import HOUR, MINUTE

from .limits import Silences

LONGEST_PAUSE = HOUR
"""After a longer one, they may have left unseen and come again."""
_SIGHTINGS_APART = 3 * MINUTE
"""Triggers that are closer together count as one sighting."""
_FEWEST_SIGHTINGS = 3
"""Two could be two visits, with an unseen walk between them."""
_FEWEST_WITHOUT_WALKS = 8
"""With no walk seen, several could be visits, or blips. So many in a row are seldom chance."""
_SHORTEST_LEARNED = 15 * MINUTE
"""Shorter stays are not kept as precedents."""
_MOST_GROWTH = 1.5
"""A stay is learned as at most this many times its limit."""


@dataclass(slots=True)
class Passage:
    """Times a stay in a bathroom or hall.

    A stay counts up to the last time that the person was seen there.

    Sensors often miss somebody leaving, so silence alone does not lengthen it.
    """

    room: str = ""
    since: float = 0.0
    seen: float = 0.0
    counted: float = 0.0
    sightings: int = 0
    walked_in: bool = False
    """They were seen to walk in, in a home that would show them walking out."""
    limit: float = 0.0
    """The limit that this stay has passed, if it has."""
    stays: Silences = field(default_factory=Silences)

    @property
    def length(self) -> float:
        """How long they are known to have stayed."""
        fewest = _FEWEST_SIGHTINGS if self.walked_in else _FEWEST_WITHOUT_WALKS
        return self.seen - self.since if self.room and self.sightings >= fewest else 0.0

    def sight(self, now: float, room: str, profile: Profile, *, walked_in: bool) -> None:
        """Note that the person is in this passage."""
        if room != self.room or now - self.seen > LONGEST_PAUSE:
            self.leave(profile)
            self.room, self.since, self.counted, self.sightings = room, now, now, 1
            self.walked_in = walked_in
        elif now - self.counted >= _SIGHTINGS_APART:
            self.counted, self.sightings = now, self.sightings + 1
        self.seen = now

    def leave(self, profile: Profile) -> None:
        """End the stay, and learn from it."""
        if (length := self.length) >= _SHORTEST_LEARNED:
            length = min(length, _MOST_GROWTH * self.limit) if self.limit else length
            self.stays.add(self.since, profile.clock(self.since), length, self.room)
        self.room, self.limit = "", 0.0
