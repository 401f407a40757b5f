"""Weighs the use of a door, an appliance or a control. The times are judgements."""

from hbp_engine.findings import Evidence, Finding
from hbp_engine.observations import Role, Source
from hbp_engine.profile import PASSAGES, Profile
from hbp_engine.units import DAY, MINUTE, NEVER

from .home import Home
from .layout import WALK_TIME
from .trust import OUTSIDE

_APPLIANCE_REST = 30 * MINUTE
"""An appliance that starts again sooner is following its own thermostat or programme."""
_LINKED_TO_MOTION = 2.0
"""Seconds. A light that comes on this close behind a motion sensor was switched by its hub."""
_WITNESSED = 10 * MINUTE
"""Whoever uses something by hand has set off that room's motion sensor within this time."""


def weigh_use(home: Home, profile: Profile, now: float, source: Source) -> list[Finding]:
    """Say what a use shows. Where the room's motion sensor saw nobody, it may be a blip."""
    role, room = source.role, source.room
    if role is Role.ENTRANCE:
        home.door_used = now
        home.trust.settle(now, OUTSIDE)
        # With no walk to it, it is a caller, a homecoming or a loose contact. What follows tells.
        walked = now - home.trail.arrived_at <= _WITNESSED or home.shown.places < 2
        return [home.sign(now, source, room, Evidence.UP if walked else Evidence.MOVED)]
    if role is Role.APPLIANCE:
        rested = now - home.switched.get(source.id, -NEVER) > _APPLIANCE_REST
        home.switched[source.id] = now
        if not rested:
            return []
    spot = home.layout.spots.get(room or "")
    seen_ago = now - spot.fired if spot and spot.triggers else NEVER
    witnessed = seen_ago <= _WITNESSED or home.is_on(room)
    timed = role is not Role.DOOR and home.timetable.is_on_schedule(now, source.id, profile)
    if role is Role.CONTROL and (timed or seen_ago <= _LINKED_TO_MOTION):
        return []
    if timed:
        shows = min(_shown_by(home, profile, now, source), Evidence.WALKED)
        return [home.sign(now, source, room, shows)] if witnessed else []
    if not _could_witness(home, room):
        witnessed = now - home.trail.last_at <= _WITNESSED or not home.shown.places
    if witnessed or source.remote or profile.others:
        return [home.sign(now, source, room, _shown_by(home, profile, now, source))]
    home.unwitnessed = source, now
    return [home.sign(now, source, room, Evidence.MOVED, certain=False)]


def witness(home: Home, profile: Profile, now: float, room: str | None) -> list[Finding]:
    """Count a use after all, if movement follows soon, in its room where that has a sensor."""
    if home.unwitnessed is None:
        return []
    (used, used_at), home.unwitnessed = home.unwitnessed, None
    if now - used_at > WALK_TIME or (used.room != room and _could_witness(home, used.room)):
        return []
    return [home.sign(now, used, used.room, _shown_by(home, profile, now, used))]


def _shown_by(home: Home, profile: Profile, now: float, used: Source) -> Evidence:
    """Say whether a use shows somebody up, or could have been made from the floor.

    A voice, a remote control and the bathroom's or hall's door always could. Anything else in
    the room counts once in a stay, so that one thing within reach cannot stand in for a walk.
    """
    passage_door = used.role is Role.DOOR and profile.room_kind(used.room or "") in PASSAGES
    if used.remote or passage_door:
        return Evidence.MOVED
    again = home.used_at > max(home.trail.arrived_at, home.rested_at)
    in_reach = used.room in (None, home.trail.place) and home.shown.places > 1
    home.used_at = now
    return Evidence.MOVED if again and in_reach and not profile.others else Evidence.UP


def _could_witness(home: Home, room: str | None) -> bool:
    """Whether a room has a motion sensor that is available, and has fired in the last day."""
    spot = home.layout.spots.get(room or "")
    if spot is None or home.layout.last_at - spot.unused_from >= DAY:
        return False
    sensors = (name for name, record in home.trust.records.items() if record.place == room)
    return any(name not in home.reconnections.lost for name in sensors)
