"""What else is known that bears on a jolt: the room, the bed, and the other devices."""

from collections.abc import Mapping

from hbp_engine.findings import UNKNOWN
from hbp_engine.profile import Profile

from .device import Device
from .incidents import SAME_FALL
from .suspicion import Suspicion

# These are judgements: no recording has a home's sensors or a second device beside a day of motion.
_HARD_FLOOR_ODDS = 2.0
"""Nobody drops into a chair or a bed in a bathroom or hall."""
_SECOND_DEVICE_ODDS = 3.0
"""Multiplies the odds of a fall when a second device felt the jolt. A judgement."""
_TRUNK = ("waist", "chest")


def is_for_resting(profile: Profile, room: str) -> bool:
    """Whether lying down is normal in a room."""
    return room in profile.resting_rooms or profile.room_kind(room) == "bedroom"


def is_in_bed(profile: Profile, room: str, *, asleep: bool) -> bool:
    """Whether a sensor shows sleep, and the room does not speak against it."""
    return asleep and (room == UNKNOWN or is_for_resting(profile, room))


def odds_by_room(profile: Profile, room: str) -> float:
    """Give the factor on the odds of a fall in this room."""
    return _HARD_FLOOR_ODDS if profile.room_kind(room) in ("bathroom", "hall") else 1.0


def odds_by_others(suspicion: Suspicion, devices: Mapping[str, Device]) -> float:
    """Give the factor on the odds from what the other devices felt at that moment.

    Every recorded fall jolts the trunk, so if a device there felt nothing, the body did not fall.
    """
    others = [device for name, device in devices.items() if name != suspicion.stream]
    if any(abs(other.hard_jolt - suspicion.impact) <= SAME_FALL for other in others):
        return _SECOND_DEVICE_ODDS
    for other in others:
        watching = other.carried and other.since < suspicion.impact - SAME_FALL
        in_step = other.newest > suspicion.impact + SAME_FALL
        calm = other.jolted < suspicion.impact - SAME_FALL
        if watching and in_step and calm and other.placement in _TRUNK:
            return 0.0
    return 1.0
