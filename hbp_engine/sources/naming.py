"""Guesses what a sensor is for, and where it is, from its name."""

import re
from dataclasses import replace

from ..observations import Role, Source

_PERSONAL_SUFFIXES: dict[str, Role | None] = {
    "detected_activity": Role.ACTIVITY,
    "activity_state": Role.WATCH_STATE,
    "last_activity": None,
    "activity": Role.ACTIVITY,
    "steps_sensor": Role.STEPS_TOTAL,
    "daily_steps": Role.STEPS_TODAY,
    "health_steps": Role.STEPS_TODAY,
    "steps": Role.STEPS_TODAY,
    "sleep_confidence": Role.SLEEP_CONFIDENCE,
    "sleep_segment": Role.SLEEP_SEGMENT,
    "sleep_duration": Role.SLEEP_DURATION,
    "interactive": Role.SCREEN,
    "is_charging": Role.CHARGER,
    "charger_type": Role.CHARGER,
    "on_body_sensor": Role.ON_BODY,
    "resting_heart_rate": None,
    "heart_rate": Role.HEART_RATE,
    "wi_fi_connection": Role.WIFI,
    "wifi_connection": Role.WIFI,
    "ssid": Role.WIFI,
    "last_update_trigger": Role.HEARTBEAT,
}

_BATTERY = {"level": Role.HEARTBEAT, "state": Role.CHARGER}
"""Every wireless sensor has these too, so they count only on what is named as a phone or watch."""

_MOTION = {"motion", "pir", "movement"}
_PRESENCE = {"presence", "occupancy", "occupied", "mmwave"}
_DOOR = {"door", "contact", "opening", "drawer", "cupboard", "cabinet"}
_OUTER = {"front", "back", "main", "entrance", "entry", "side", "patio", "garden", "outside"}
_KITCHEN_THINGS = {"fridge", "refrigerator", "freezer", "pantry"}
_KITCHEN_APPLIANCES = {"kettle", "toaster", "microwave", "coffee", "stove", "hob", "oven", "cooker"}
_APPLIANCES = _KITCHEN_APPLIANCES | {"tv", "television", "iron", "hairdryer"}
"""What a person starts by hand. A fridge or a heater starts by itself, and would hide a silence."""
_OUTDOORS = {"outdoor", "outside", "garden", "yard", "driveway", "porch", "doorbell", "street"}
_HOUSEKEEPING = {"battery", "tamper", "update", "connectivity", "status", "problem", "lock"}
_FILLER = {"sensor", "detected", "detection", "detector", "state"}
_TV = {"tv", "television"}
_LIGHTS = {"light", "lights", "lamp"}
_WALL_SWITCH = {"switch", "dimmer", "remote", "rocker"}
_NOT_A_WALL_SWITCH = {"sos", "panic", "help", "emergency", "alarm", "fall", "pendant", "bell"}
_OUTDOOR_LIGHTS = {"patio", "terrace", "balcony", "exterior", "floodlight", "shed", "gate"}
_INDICATORS = {"indicator", "status", "backlight", "ring"}
_ROOM = re.compile(
    r"(?<![a-z])((?:living|dining|sitting)_room|kitchen|lounge|bedroom|bathroom|toilet"
    r"|hallway|hall|landing|stairs|study|office)(?![a-z])"
)
_SENSORS_BATTERY = re.compile(r"(.+?)_(?:low_battery|battery(?:_level|_low|_state|_percentage)?)")


def words(name: str) -> list[str]:
    """Split an id or a name into lower-case words."""
    return re.findall(r"[^\W_]+", name.casefold())


def is_bed(name: str) -> bool:
    """Whether an occupancy sensor of this name is in a bed."""
    parts = words(name)
    return bool({"bed", "mattress"} & set(parts)) and "room" not in parts


def is_entrance(name: str) -> bool:
    """Whether a door of this name leads outside."""
    parts = set(words(name))
    return bool(parts & _OUTER) and not parts & (_KITCHEN_THINGS | {"bedroom", "bathroom"})


def is_appliance(name: str) -> bool:
    """Whether this names an appliance that runs only when somebody starts it."""
    return bool(set(words(name)) & _APPLIANCES)


def is_outdoors(name: str) -> bool:
    """Whether a motion sensor of this name sees passers-by and foxes."""
    return bool(set(words(name)) & _OUTDOORS)


def is_tv(name: str) -> bool:
    """Whether this names a television."""
    return bool(set(words(name)) & _TV)


def is_remote(entity_id: str) -> bool:
    """Whether an entity is worked by voice or by remote control, without getting up."""
    domain, _, name = entity_id.partition(".")
    return domain in ("assist_satellite", "media_player") or (domain != "event" and is_tv(name))


def is_light_switch(name: str) -> bool:
    """Whether a switch of this name is on the wall, or works a light."""
    return bool(set(words(name)) & {"wall", *_LIGHTS}) and "plug" not in words(name)


def is_indoor_control(name: str) -> bool:
    """Whether a light or switch of this name is neither outdoors nor a device's own indicator."""
    return not set(words(name)) & (_OUTDOORS | _OUTDOOR_LIGHTS | _INDICATORS)


def is_wall_remote(name: str) -> bool:
    """Whether an event of this name is the press of a wall switch, and not a call or a bell."""
    parts = set(words(name))
    named = bool(parts & _WALL_SWITCH) or is_light_switch(name)
    return named and is_indoor_control(name) and not parts & _NOT_A_WALL_SWITCH


def readable(entity_id: str) -> str:
    """Give "kitchen motion" for `binary_sensor.kitchen_motion`."""
    return " ".join(words(entity_id.rpartition(".")[2]))


def guess_source(entity_id: str) -> Source | None:
    """Give the source that an entity id suggests, or None if it seems of no use."""
    domain, _, name = entity_id.casefold().partition(".")
    if domain in ("device_tracker", "person"):
        return Source(entity_id, Role.TRACKER, device=name)
    if domain == "vacuum":
        return Source(entity_id, Role.VACUUM)
    if domain == "assist_satellite" or (domain == "event" and is_wall_remote(name)):
        room = _ROOM.search(name)
        control = Source(entity_id, Role.CONTROL, room[1] if room else None, name=readable(name))
        return replace(control, remote=is_remote(entity_id))
    return _guess_sensor(entity_id, domain, name) if domain in ("sensor", "binary_sensor") else None


def _guess_sensor(entity_id: str, domain: str, name: str) -> Source | None:
    name = re.sub(r"_\d+$", "", name)
    for suffix, role in _PERSONAL_SUFFIXES.items():
        if name.endswith(f"_{suffix}"):
            device = name.removesuffix(f"_{suffix}")
            return Source(entity_id, role, device=device) if role else None
    parts = words(name)
    device, _, reading = name.rpartition("_battery_")
    if reading in _BATTERY and {"phone", "iphone", "watch"} & set(parts):
        return Source(entity_id, _BATTERY[reading], device=device)
    if battery := _SENSORS_BATTERY.fullmatch(name):
        return _guess_battery(entity_id, battery[1])
    if (role := _home_role(domain, name, set(parts))) is None:
        return None
    remote = role is Role.APPLIANCE and is_remote(entity_id)
    return Source(entity_id, role, _room(role, parts), name=readable(entity_id), remote=remote)


def _guess_battery(entity_id: str, device: str) -> Source | None:
    parts = words(device)
    if role := _home_role("binary_sensor", device, set(parts)):
        return Source(entity_id, Role.BATTERY, _room(role, parts), name=readable(device))
    return None


def _home_role(domain: str, name: str, parts: set[str]) -> Role | None:
    if parts & _HOUSEKEEPING:
        return None
    if is_appliance(name) and (parts & {"power", "running"}):
        return Role.APPLIANCE
    if domain != "binary_sensor":
        return None
    if parts & (_MOTION | _PRESENCE) and is_outdoors(name):
        return None
    if parts & {"fall", "fallen"}:
        return Role.FALL_SIGNAL
    if parts & {"sos", "panic", "help"}:
        return Role.HELP_BUTTON
    if parts & _MOTION:
        return Role.MOTION
    if is_bed(name):
        return Role.BED
    if parts & _PRESENCE:
        return Role.PRESENCE
    if parts & _DOOR and "window" not in parts:
        return Role.ENTRANCE if is_entrance(name) else Role.DOOR
    return None


def _room(role: Role, parts: list[str]) -> str | None:
    if role is Role.BED:
        return "bedroom"
    if set(parts) & (_KITCHEN_THINGS | _KITCHEN_APPLIANCES):
        return "kitchen"
    if role in (Role.ENTRANCE, Role.APPLIANCE, Role.HELP_BUTTON, Role.FALL_SIGNAL):
        return None
    noise = _MOTION | _PRESENCE | _DOOR | _FILLER
    return "_".join(part for part in parts if part not in noise) or None
