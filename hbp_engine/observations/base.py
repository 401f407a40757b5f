"""Sources, what every observation has, and the observations that the engine makes itself."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    """What a source says about the person."""

    MOTION = "motion"
    PRESENCE = "presence"
    ENTRANCE = "entrance"
    """A door to the outside."""
    DOOR = "door"
    """A fridge, a cupboard, or a door between rooms."""
    BED = "bed"
    APPLIANCE = "appliance"
    CONTROL = "control"
    """A wall switch, light, TV or voice assistant. Only its use by hand is reported."""
    VACUUM = "vacuum"
    """A robot vacuum, which sets off motion sensors while it runs."""
    BATTERY = "battery"
    """The battery of one of the home's sensors or buttons."""

    TRACKER = "tracker"
    WIFI = "wifi"
    ACTIVITY = "activity"
    STEPS_TODAY = "steps_today"
    STEPS_TOTAL = "steps_total"
    """Steps since the device last started."""
    SLEEP_CONFIDENCE = "sleep_confidence"
    SLEEP_DURATION = "sleep_duration"
    SLEEP_SEGMENT = "sleep_segment"
    WATCH_STATE = "watch_state"
    SCREEN = "screen"
    CHARGER = "charger"
    ON_BODY = "on_body"
    HEART_RATE = "heart_rate"
    HEARTBEAT = "heartbeat"
    """Says only that the device is alive, as a battery level does."""

    BODY_MOTION = "body_motion"
    """A stream of acceleration from a phone, watch or tag."""
    FALL_SIGNAL = "fall_signal"
    """A radar or a pendant that detects falls itself."""
    HELP_BUTTON = "help_button"

    SIGNAL_STRENGTH = "signal_strength"
    """A receiver's RSSI of, or distance to, something that the person carries."""
    ROOM_SENSOR = "room_sensor"
    """Another integration's verdict on the room, such as Bermuda's."""
    SLOW_TAG = "slow_tag"
    """A tag that reports too seldom to show an impact."""


HOME_ROLES = frozenset(
    {Role.MOTION, Role.PRESENCE, Role.ENTRANCE, Role.DOOR, Role.BED, Role.APPLIANCE, Role.CONTROL}
)
"""The roles of the home's own sensors, which cannot tell who set them off."""


@dataclass(frozen=True, slots=True)
class Source:
    """A sensor. Its id stays the same when the user renames it."""

    id: str
    role: Role
    room: str | None = None
    shared: bool = False
    """Another monitored person sets it off too."""
    device: str = ""
    """The phone or watch that it belongs to."""
    name: str = ""
    """What the family calls it. For a battery, what they call its device."""
    remote: bool = False
    """A control that can be used without getting up: by voice, or with a remote control."""


@dataclass(frozen=True, slots=True)
class Observation:
    """Something that reached the monitor at `time`."""

    time: float


@dataclass(frozen=True, slots=True)
class Started(Observation):
    """Monitoring begins. The monitor publishes this itself, before anything else."""

    since: float | None
    """When it last ran, if it ever did. Nothing was seen in between."""


@dataclass(frozen=True, slots=True)
class Reading(Observation):
    """Something that a source reported."""

    source: Source


@dataclass(frozen=True, slots=True)
class EndOfInput(Observation):
    """A recording is over: settle what is open with what there is."""


@dataclass(frozen=True, slots=True)
class JobResult(Observation):
    """The result of a `BackgroundJob`, delivered to the detector that asked for it."""

    detector: str
    result: object
