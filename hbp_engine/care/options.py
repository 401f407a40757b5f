"""Who is told of an alert, and how patiently."""

from dataclasses import dataclass
from datetime import timedelta

from ..numerics.clock import Hours
from ..profile import Profile
from ..units import MINUTE
from .night import NIGHT


@dataclass(frozen=True)
class CareOptions:
    """Times are in seconds. With nobody to ask or tell, alerts are only shown."""

    ask: bool = False
    """The person has a phone, watch or speaker on which to be asked."""
    caregivers: tuple[str, ...] = ()
    """Ids, in the order in which they are told."""
    answer_time: float = MINUTE
    """How long the person has to answer an urgent alert."""
    turn_time: float = 3 * MINUTE
    """How long each caregiver has to acknowledge an urgent alert."""
    quiet_from: float = NIGHT.start
    quiet_until: float = NIGHT.end
    """Times of day between which only urgent alerts disturb anyone. Equal times mean never."""

    def __post_init__(self) -> None:
        if self.answer_time <= 0 or self.turn_time <= 0:
            raise ValueError("answer_time and turn_time must be above zero")

    def quiet_ends(self, profile: Profile, now: float) -> float | None:
        """Give the end of the quiet hours, if `now` is in them."""
        left = Hours(self.quiet_from, self.quiet_until).remaining(profile.clock(now))
        if not left:
            return None
        # Adding to a local time keeps to the wall clock through a change of summer time.
        end = profile.local(now).replace(microsecond=0) + timedelta(seconds=left)
        return max(end.timestamp(), now + 1)
