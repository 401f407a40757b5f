"""The bounds of each limit. The margins were chosen on half of the real homes, the rest judged."""

from hbp_engine.units import HOUR, MINUTE

from .limits import Bounds, Precedents

# Without any sign, on the slow clock.
AT_HOME = Bounds(least=1.6 * HOUR, at_first=3 * HOUR, most=11.5 * HOUR)
ASLEEP = Bounds(least=3 * HOUR, at_first=3.5 * HOUR, most=12 * HOUR)
PARTLY_DARK = Bounds(least=3 * HOUR, at_first=3.5 * HOUR, most=11.5 * HOUR)
"""They may be sitting in a room whose sensor is dead."""
CARRIED_ONLY = Bounds(least=4 * HOUR, at_first=6 * HOUR, most=16 * HOUR)
LOCATED_ONLY = Bounds(least=26 * HOUR, at_first=26 * HOUR, most=50 * HOUR)

# With movement, but without a change of room, on the slow clock.
ONE_ROOM = Bounds(
    least=2.5 * HOUR, at_first=4 * HOUR, most=11.5 * HOUR, margin=1.7, rest=2.5 * HOUR
)
IN_BEDROOM = Bounds(least=3 * HOUR, at_first=4 * HOUR, most=14 * HOUR, margin=1.7)
UNSEEN_WALKS = Bounds(least=3 * HOUR, at_first=6 * HOUR, most=11.5 * HOUR, rest=2.5 * HOUR)
"""Where the sensors miss most walks, and so some short visits to other rooms."""
AMONG_PETS = Bounds(least=4.5 * HOUR, at_first=6 * HOUR, most=14 * HOUR, margin=1.5, rest=3 * HOUR)
"""Their prowls hide the shorter walks."""
FEW_WALKS = Bounds(least=4 * HOUR, at_first=6 * HOUR, most=16 * HOUR, margin=1.5, rest=5 * HOUR)
"""In a home of two places."""

MOST_BY_DAY = 11.5 * HOUR
"""A stay that begins in the daytime is not excused by the night that follows."""

# Without clear evidence of being up and about, on the slow clock.
NOT_UP = Bounds(least=4 * HOUR, at_first=6 * HOUR, most=20 * HOUR, margin=1.7, rest=3 * HOUR)
NOT_UP_FROM_BED = Bounds(least=4 * HOUR, at_first=6 * HOUR, most=20 * HOUR)
AMONG_OTHERS = Bounds(least=4 * HOUR, at_first=8 * HOUR, most=36 * HOUR)
BY_HAND_ONLY = Bounds(least=6 * HOUR, at_first=10 * HOUR, most=24 * HOUR, margin=1.5, rest=8 * HOUR)
"""In a home that shows no walks."""

# In a bathroom or hall, on the wall clock.
STILL_IN_BATHROOM = Bounds(least=HOUR, at_first=5 * HOUR, most=12 * HOUR)
STILL_IN_HALL = Bounds(least=1.5 * HOUR, at_first=6 * HOUR, most=12 * HOUR)
STILL_PRECEDENTS = Precedents(rank=1, within=4 * HOUR, others=0.5)
JUST_IN = Bounds(least=HOUR, at_first=1.5 * HOUR, most=12 * HOUR, margin=1.5)
MOVING_IN_BATHROOM = Bounds(least=35 * MINUTE, at_first=45 * MINUTE, most=3 * HOUR, margin=1.4)
MOVING_IN_HALL = Bounds(least=60 * MINUTE, at_first=90 * MINUTE, most=4 * HOUR, margin=1.6)
"""A hall's sensor often sees into the rooms around it."""
MOVING_PRECEDENTS = Precedents(rank=2, within=4 * HOUR, others=0.5)

# Out, on the wall clock.
OUT_WITH_PHONE = Bounds(least=14 * HOUR, at_first=14 * HOUR, most=24 * HOUR, margin=1.5)
ANY_OUTING = Precedents(rank=1, within=24 * HOUR)
OUT_BY_DOOR = Bounds(least=5.5 * HOUR, at_first=8 * HOUR, most=24 * HOUR, margin=1.3)
DOUBTFULLY_OUT = Bounds(least=4 * HOUR, at_first=5 * HOUR, most=11.5 * HOUR, margin=1.3)
LIKE_OUTINGS = Precedents(rank=1, within=2.5 * HOUR, others=0.5)
OUT_AT_NIGHT = Bounds(least=20 * MINUTE, at_first=20 * MINUTE, most=12 * HOUR, margin=1.3)
OUT_LATE_OR_EARLY = Bounds(least=2 * HOUR, at_first=2 * HOUR, most=12 * HOUR, margin=1.3)
"""When people lock up, let the cat out or take in the milk, and go to bed unseen."""
LIKE_NIGHT_OUTINGS = Precedents(rank=2, within=1.5 * HOUR)

AFTER_IMPACT = HOUR
AFTER_IMPACT_IN_PASSAGE = 20 * MINUTE
"""Without a walk, after a hard knock that was not taken for a fall."""

SHORTEST_LIMIT = OUT_AT_NIGHT.least


def at_night(clock: float) -> Bounds | None:
    """Give the bounds of an outing that begins at this time of day, if that is in the night."""
    if 1 * HOUR <= clock < 5 * HOUR:
        return OUT_AT_NIGHT
    return OUT_LATE_OR_EARLY if clock >= 23 * HOUR or clock < 5.5 * HOUR else None


def is_daytime(clock: float) -> bool:
    """Whether a time of day is too early for bed, and too late for a night's sleep."""
    return 8 * HOUR <= clock < 18 * HOUR
