"""An open concern, and what it takes to end it."""

from dataclasses import dataclass
from typing import Literal

from hbp_engine.findings import Evidence, HouseholdMotion, Level, SignOfLife
from hbp_engine.observations import HOME_ROLES, Role
from hbp_engine.profile import Profile
from hbp_engine.units import MINUTE, NEVER

from .limits import OUT

Sign = SignOfLife | HouseholdMotion
Why = Literal["still", "one_room", "passage", "not_up", "impact"]

# These are judgements.
_A_CALL = 30 * MINUTE
"""Somebody who lets themselves in, and is gone again within this, may not have found them."""
_A_LOOK_ROUND = 5 * MINUTE
"""Somebody who looks for a missing person is out of the door again within this."""
_TO_THE_DOOR = 3 * MINUTE
"""The longest time from the last movement to the door, for a walk to the door."""
_REPORTING_LAG = 8.0
"""Seconds by which a hall's sensor may report a caller before the door's does."""


def habit(why: Why, place: str) -> str:
    """Name the habit that would explain a needless alert."""
    return "outing" if place == OUT else why


@dataclass(slots=True)
class Case:
    """What was raised, and what has been seen since."""

    kind: str
    why: Why
    since: float
    place: str
    usual: float | None = None
    level: Level = Level.WARNING
    told_at: float = 0.0
    urgent_at: float = 0.0
    came_in: float | None = None
    """When somebody last came in from outside."""
    walked: float | None = None
    """When somebody was last seen to change room."""
    stirred: tuple[float, str] | None = None
    """When and where something last moved."""
    home_at: float | None = None
    """When whoever has come in will have stayed long enough to be the person, back from out."""

    def is_ended_by(self, sign: Sign, profile: Profile, *, places: int, shared: bool) -> bool:
        """Take in a sign, and say whether it is clear recovery, in a home of so many places."""
        now, others = sign.time, profile.others or shared
        if self.why == "not_up" and others and isinstance(sign, HouseholdMotion):
            return False
        if self.kind == "no_data":
            return sign.certain or self.why != "not_up"
        if sign.role not in HOME_ROLES:
            return sign.shows is Evidence.UP
        if sign.role is Role.ENTRANCE:
            return sign.certain and self._door_opened(now, places)
        self._note_movement(sign, profile, places)
        if not sign.certain or (self.came_in is not None and now - self.came_in < _A_CALL):
            return False
        if others and self.why == "not_up":
            return True  # All that was missing was a sign that no pet can give.
        # Where no walk can be seen, steady movement is the most that can show.
        return sign.shows >= (Evidence.BUSY if places < 2 and self.why != "not_up" else Evidence.UP)

    def _note_movement(self, sign: Sign, profile: Profile, places: int) -> None:
        now, room = sign.time, sign.room or ""
        self.stirred = now, room
        unseen_walk = places < 2 or (profile.others and room != self.place)
        if sign.shows >= Evidence.WALKED or unseen_walk:
            self.walked = now
        if self.place == OUT and self.home_at is None and self.came_in is not None:
            beyond_the_hall = places < 2 or profile.room_kind(room) != "hall"
            if beyond_the_hall and now - self.came_in < _A_CALL:
                self.home_at = now + _A_LOOK_ROUND

    def _door_opened(self, now: float, places: int) -> bool:
        """Say whether the person walked to the door, or else note that somebody is calling."""
        if self.place == OUT:
            self.came_in, self.home_at = now, None if places else now + _A_LOOK_ROUND
            return False
        quiet = NEVER if self.walked is None else now - self.walked
        no_caller = self.came_in is None or now - self.came_in >= _A_CALL
        if no_caller and _REPORTING_LAG <= quiet <= _TO_THE_DOOR:
            return True
        if self.came_in is None or quiet > _A_CALL:
            self.came_in = now
        return False
