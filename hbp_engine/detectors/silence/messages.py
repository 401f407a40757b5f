"""What the family is told about a silence."""

from ...profile import Profile
from ...wording import duration
from .limits import OUT
from .watch import Watch


def explain(profile: Profile, watch: Watch, now: float, *, own: bool) -> str:
    """Say how long the silence is, where it began, and what is usual there at that hour."""
    assert watch.since is not None
    name, length = profile.name, duration(now - watch.since)
    since = f"{profile.local(watch.since):%H:%M}"
    blind, usual = watch.raised == "no_data", watch.usual

    if watch.place == OUT:
        fact = f"{name} seems to have gone out at {since} and has given no sign for {length}."
        if blind:
            fact = f"{name} is out, and their phone has shown no movement for {length}."
        return fact + (f" Outings are usually over within {duration(usual)}." if usual else "")

    if own:
        fact = f"Something is moving at home, but nothing has shown it to be {name} for {length}."
    elif blind:
        fact = (
            f"Nothing is known about {name} for the last {length}: "
            "their sensors have been off, or their phone is not being carried."
        )
    else:
        where = f" in the {profile.room_name(watch.place)}" if watch.place else ""
        fact = f"{name} has not been seen to move for {length}, since {since}{where}."
    if usual is None:
        return f"{fact} What is usual for them at that time of day is not known yet."
    return f"{fact} At that time of day, a quiet spell usually ends within {duration(usual)}."
