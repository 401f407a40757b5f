"""An open concern, and what it takes to end it."""

from dataclasses import dataclass
from typing import Literal

from ...findings import Evidence, HouseholdMotion, Level, SignOfLife
from ...observations import HOME_ROLES, Role
from ...units import MINUTE, NEVER
from .limits import OUT

Sign = SignOfLife | HouseholdMotion
Why = Literal["still", "one_room", "passage", "not_up"]

_A_CALL = 30 * MINUTE
"""Somebody who lets themselves in, and is gone again within this, may not have found them."""
_COMING_IN = 10 * MINUTE
_TO_THE_DOOR = 3 * MINUTE
_REPORTING_LAG = 3.0
"""Seconds by which a hall's sensor may report a caller before the door's does."""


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
    """When somebody last changed room."""
    stirred: tuple[float, str] | None = None
    """When and where something last moved."""

    def is_ended_by(self, sign: Sign, *, places: int, others: bool) -> bool:
        """Take in a sign, and say whether it is clear recovery, in a home of so many places."""
        now = sign.time
        if self.why == "not_up" and others and isinstance(sign, HouseholdMotion):
            return False
        if self.kind == "no_data":
            return sign.certain or self.why != "not_up"
        if sign.role not in HOME_ROLES:
            return sign.shows is Evidence.UP
        if sign.role is Role.ENTRANCE:
            return self._door_opened(now) or (self.place == OUT and not places)
        if sign.shows >= Evidence.WALKED:
            self.walked = now
        self.stirred = now, sign.room or ""
        if self.place == OUT and self.came_in is not None and now - self.came_in <= _COMING_IN:
            return True
        if not sign.certain or (self.came_in is not None and now - self.came_in < _A_CALL):
            return False
        if others and self.why == "not_up":
            return True  # All that was missing was a sign that no pet can give.
        # Where no walk can be seen, steady movement is the most that can show.
        return sign.shows >= (Evidence.BUSY if places < 2 and self.why == "still" else Evidence.UP)

    def _door_opened(self, now: float) -> bool:
        """Say whether the person walked to the door, or else note that somebody is calling."""
        quiet = NEVER if self.walked is None else now - self.walked
        if self.came_in is None and _REPORTING_LAG <= quiet <= _TO_THE_DOOR:
            return True
        if self.came_in is None or quiet > _A_CALL:
            self.came_in = now
        return False
