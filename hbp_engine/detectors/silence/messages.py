"""What the family is told: what is known, what is not, and what is usual."""

from collections.abc import Iterator

from hbp_engine.care.night import NIGHT, SMALL_HOURS
from hbp_engine.findings import HouseholdMotion
from hbp_engine.numerics.clock import Hours
from hbp_engine.observations import HOME_ROLES, Role
from hbp_engine.profile import Profile
from hbp_engine.units import HOUR
from hbp_engine.wording import duration, listing

from .case import Case, Sign
from .limits import JUST_IN, OUT
from .situation import Situation

_NIGHT = Hours(NIGHT.start, SMALL_HOURS.end)
"""Somebody who is up later than this may be up for the day."""
_MORNING_ENDS = 14 * HOUR
_USED = {
    Role.DOOR: "A door or cupboard was opened",
    Role.APPLIANCE: "An appliance was started",
    Role.CONTROL: "Something was switched by hand",
}


def explain(profile: Profile, case: Case, situation: Situation, now: float) -> str:
    """Say how long the spell is, where it began, what is usual, and what has been seen since."""
    if case.place == OUT:
        parts = [_out(profile, case, now)]
    else:
        others = situation.among_others(profile)
        parts = [_at_home(profile, case, now, others=others), _usual(profile, case, now)]
    if case.kind != "no_data":
        parts += _doubts(profile, case, situation)
    return " ".join(filter(None, parts))


def _doubts(profile: Profile, case: Case, situation: Situation) -> Iterator[str]:
    if case.came_in is not None:
        yield f"An outside door was opened at {_time(profile, case.came_in)}."
    if case.why != "still":
        return
    if case.stirred:
        moment, room = case.stirred
        yield (
            f"Something moved{_where(profile, room)} at {_time(profile, moment)}, "
            "which does not show that they can get up."
        )
    if situation.dark_rooms:
        rooms = listing([profile.room_name(room) for room in situation.dark_rooms])
        yield f"They could be in the {rooms}, where no sensor is working."
    if case.place != OUT and situation.could_leave_unseen:
        yield "They could have gone out: the sensor of an outside door is not working."


def homecoming(profile: Profile, case: Case) -> str:
    """Say that somebody has come in, and stayed."""
    door = _time(profile, case.came_in or case.since)
    return f"Somebody came in at {door} and has been about since. The sensors cannot tell who."


def recovery(profile: Profile, case: Case, sign: Sign, *, places: int) -> str:
    """Say what was seen that ends the alert."""
    at, where = _time(profile, sign.time), _where(profile, sign.room or "")
    if case.kind == "no_data":
        return f"There was a sign of life at {at}."
    if sign.role not in HOME_ROLES:
        return f"{profile.name}'s phone or watch showed them on the move at {at}."
    if case.came_in is not None:
        return homecoming(profile, case)
    if sign.role is Role.ENTRANCE:
        return f"{profile.name} walked to the outside door and opened it at {at}."
    if sign.role in _USED:
        return f"{_USED[sign.role]}{where} at {at}."
    if places < 2:
        return (
            f"There was steady movement{where} at {at}. "
            f"The sensors cannot tell whether they are on their feet."
        )
    who = "Somebody" if isinstance(sign, HouseholdMotion) else profile.name
    return f"{who} has been seen to walk from room to room, and was{where or ' about'} at {at}."


def _out(profile: Profile, case: Case, now: float) -> str:
    name, length, since = profile.name, duration(now - case.since), _time(profile, case.since)
    if case.kind == "no_data":
        fact = f"{name} is out, and their phone has shown no movement for {length}."
    elif case.kind == "night_exit":
        fact = (
            f"{name} seems to have gone out at {since}, in the night, and is not back after "
            f"{length}. Where they are is not known: they may also have fallen near the door."
        )
    else:
        fact = (
            f"{name} seems to have gone out at {since} and has given no sign for {length}. "
            "They may still be out, or have fallen near the door."
        )
    if case.usual is None:
        return fact
    back = _time(profile, case.since + case.usual)
    return f"{fact} From such an outing they are usually back by {back}."


def _at_home(profile: Profile, case: Case, now: float, *, others: bool) -> str:
    name, length, since = profile.name, duration(now - case.since), _time(profile, case.since)
    where, kind = _where(profile, case.place), profile.room_kind(case.place)
    if case.kind == "no_data" and case.why == "still":
        return (
            f"Nothing is known about {name} for the last {length}: "
            "their sensors have been off, or their phone is not being carried."
        )
    if case.why == "still" and case.place == JUST_IN:
        return f"{name} came in at {since}, and has not been seen beyond the hall for {length}."
    if case.why == "still":
        unseen = "up and about" if case.stirred else "to move"
        return f"{name} has not been seen {unseen} for {length}, since {since}{where}."
    if case.why == "impact":
        return (
            f"{name}'s phone or watch felt a hard knock at {since}{where}, and they have not been "
            f"seen to walk in the {length} since. They may have fallen."
        )
    if case.why == "passage" and kind == "bedroom":
        return (
            f"{name} got out of bed at {since}, and is not back in it after {length}. There is "
            f"movement{where}, but they may be unable to get up."
        )
    if case.why == "passage":
        trip = kind == "bathroom" and profile.clock(case.since) in _NIGHT
        return (
            f"{name} {'is not back from a night trip, and ' * trip}has been{where} for {length}, "
            f"since {since}. There is movement there, but they may be unable to get up."
        )
    if others:
        return f"Something is moving at home, but nothing has shown it to be {name} for {length}."
    if _is_still_in_bed(profile, case, now):
        return (
            f"{name} has not been seen to get up, and has been{where} since {since}. "
            "There has been movement there, but they may be unable to get out of bed."
        )
    room = f"the {profile.room_name(case.place)}" if where else "one room"
    unseen = f"to leave {room}" if case.why == "one_room" else "up and about"
    return (
        f"{name} has not been seen {unseen} for {length}, since {since}. "
        "The sensors still report movement, but that does not show that they can get up."
    )


def _usual(profile: Profile, case: Case, now: float) -> str:
    if case.why == "impact":
        return ""
    if case.usual is None:
        if case.why == "passage" or case.place == JUST_IN:
            return "They are not known to stay there so long."
        return "What is usual for them at that time of day is not known yet."
    if _is_still_in_bed(profile, case, now):
        return f"They are usually up by {_time(profile, case.since + case.usual)}."
    spell = "a quiet spell" if case.why == "still" else "such a stay"
    return f"At that time of day, {spell} usually ends within {duration(case.usual)}."


def _is_still_in_bed(profile: Profile, case: Case, now: float) -> bool:
    overnight = profile.clock(case.since) in _NIGHT and profile.clock(now) < _MORNING_ENDS
    return overnight and case.why != "still" and profile.room_kind(case.place) == "bedroom"


def _where(profile: Profile, room: str) -> str:
    """Places that are no room, such as a sensor without one, are in angle brackets."""
    named = room and not room.startswith("<")
    return f" in the {profile.room_name(room)}" if named else ""


def _time(profile: Profile, moment: float) -> str:
    return f"{profile.local(moment):%H:%M}"
