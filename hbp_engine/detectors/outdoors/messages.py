"""What the family is told about being somewhere unusual. None of it holds coordinates."""

from hbp_engine.findings.outdoors import KnownPlace, Position
from hbp_engine.numerics.geo import distance
from hbp_engine.profile import Profile
from hbp_engine.units import MINUTE
from hbp_engine.wording import duration

_OLD_POSITION = 15 * MINUTE
"""A message gives the age of a position that is older than this."""


def length(metres: float) -> str:
    """Give a distance, no more exactly than is useful."""
    if metres < 950:
        return f"{max(50, 50 * round(metres / 50))} m"
    return f"{metres / 1000:,.{1 if metres < 9950 else 0}f} km"


def whereabouts(profile: Profile, now: float, at: Position, home: KnownPlace | None) -> str:
    """Say how far from home the phone is, and own up to an old position."""
    where = f"{length(distance(home.point, at.point))} from home" if home else "on the map"
    if now - at.taken > _OLD_POSITION:
        return f"Their phone was last seen at {profile.local(at.taken):%H:%M}, {where}."
    return f"Their phone is {where}." if home else ""


def far(profile: Profile, seconds: float, strayed: float, limit: float) -> str:
    """Say that the person is where they have not been before."""
    return (
        f"{profile.name} has been somewhere unfamiliar for {duration(max(seconds, MINUTE))}, "
        f"{length(strayed)} from anywhere that they usually go. "
        f"They usually keep within {length(limit)} of familiar ground."
    )


def night(profile: Profile, since: float, limit: float) -> str:
    """Say that the person is out at night."""
    return (
        f"{profile.name} is out at night, since {profile.local(since):%H:%M}. At that hour they "
        f"are usually within {length(limit)} of home, or of another place where they spend nights."
    )


def hourly(profile: Profile, strayed: float, limit: float) -> str:
    """Say that the person is not where they are at this hour."""
    return (
        f"{profile.name} is {length(strayed)} from where they usually are at this hour. "
        f"They are usually within {length(limit)}."
    )
