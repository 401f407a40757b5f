"""Who is told of an alert, and how patiently."""

from dataclasses import dataclass
from datetime import timedelta

from ..profile import Profile
from ..units import DAY, HOUR, MINUTE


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
    quiet_from: float = 22 * HOUR
    quiet_until: float = 7 * HOUR
    """Times of day between which only urgent alerts disturb anyone. Equal times mean never."""

    def __post_init__(self) -> None:
        if self.answer_time <= 0 or self.turn_time <= 0:
            raise ValueError("answer_time and turn_time must be above zero")

    def quiet_ends(self, profile: Profile, now: float) -> float | None:
        """Give the end of the quiet hours, if `now` is in them."""
        length = (self.quiet_until - self.quiet_from) % DAY
        gone = (profile.clock(now) - self.quiet_from) % DAY
        if gone >= length:
            return None
        # Adding to a local time keeps to the wall clock through a change of summer time.
        end = profile.local(now).replace(microsecond=0) + timedelta(seconds=length - gone)
        return max(end.timestamp(), now + 1)
