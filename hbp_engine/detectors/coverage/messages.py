"""Says what is wrong with a sensor, what goes unwatched for it, and what to do."""

from collections.abc import Sequence

from hbp_engine.findings import Problem
from hbp_engine.observations import Role, Source
from hbp_engine.profile import Profile
from hbp_engine.wording import capitalised, listing

from .faults import ROOM_SENSORS, Fault

_NOUNS = {
    Role.MOTION: "motion sensor",
    Role.PRESENCE: "presence sensor",
    Role.ENTRANCE: "outside door's sensor",
    Role.DOOR: "door sensor",
    Role.BED: "bed sensor",
    Role.HELP_BUTTON: "help button",
    Role.FALL_SIGNAL: "fall sensor",
}
_IN_BRIEF = {
    Problem.OFFLINE: "offline",
    Problem.SILENT: "notices nothing",
    Problem.STUCK: "stuck on",
    Problem.NOISY: "fires by itself",
    Problem.BATTERY: "low battery",
}
_UNWATCHED = {
    Role.ENTRANCE: "Going out and coming home by that door can't be seen.",
    Role.DOOR: "The use of that door is not seen.",
    Role.BED: "Time in bed is not watched.",
    Role.HELP_BUTTON: "Pressing it would not call anybody.",
    Role.FALL_SIGNAL: "It would not report a fall.",
}


def describe(faults: Sequence[Fault], profile: Profile) -> str:
    """Explain the first fault, and name the others."""
    first, *rest = faults
    others = [f"{_name(fault.source, profile)} ({_IN_BRIEF[fault.problem]})" for fault in rest]
    also = f" Also in need of a look: {listing(others)}." if others else ""
    return capitalised(_explain(first, profile)) + also


def _explain(fault: Fault, profile: Profile) -> str:
    name, loss = _name(fault.source, profile), _loss(fault, profile)
    local = profile.local(fault.since)
    since = f"since {local:%H:%M} on {local.day} {local:%B}"
    match fault.problem:
        case Problem.OFFLINE:
            return f"{name} has been offline {since}. {loss} Check its battery and connection."
        case Problem.SILENT:
            return (
                f"{name} seems to have stopped working: it has noticed nothing {since}, "
                f"while the other sensors show comings and goings that it usually sees. {loss} "
                "Check its battery, and that nothing covers it."
            )
        case Problem.STUCK:
            return f"{name} seems stuck: it has been on {since}. {loss} Reset it, and try it."
        case Problem.NOISY:
            return (
                f"{name} seems to fire by itself, so its word alone is not trusted. "
                "Check its battery, and whether it faces a heater, a curtain or a window."
            )
        case Problem.BATTERY:
            risk = "" if fault.covered else " Once it is flat, it can't call for help."
            return f"{name} has a low battery.{risk} Change or charge it."


def _name(source: Source, profile: Profile) -> str:
    if source.name:
        noun = "button" if source.role is Role.HELP_BUTTON else "sensor"
        return f'the {noun} "{source.name}"'
    where = f" in the {profile.room_name(source.room)}" if source.room else ""
    return f"the {_NOUNS.get(source.role, 'sensor')}{where}"


def _loss(fault: Fault, profile: Profile) -> str:
    source = fault.source
    if source.role not in ROOM_SENSORS:
        return _UNWATCHED.get(source.role, "")
    if fault.covered:
        return "Another sensor still watches that room."
    where = f"in the {profile.room_name(source.room)}" if source.room else "near it"
    return f"Movement {where} is not watched."
