"""Where the person is, what they are doing, and what is watching them."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from ..observations import Role
from .base import Finding

UNKNOWN = "unknown"
ACTIVITIES = (
    "still",
    "sitting",
    "standing",
    "lying",
    "walking",
    "stairs_up",
    "stairs_down",
    "running",
    "cycling",
    "vehicle",
    "sitting_on_ground",
    "on_all_fours",
    "going_down",
    "standing_up",
    "falling",
)


class Evidence(IntEnum):
    """How much a sign shows. Somebody who lies on the floor gives the first two."""

    MOVED = 1
    BUSY = 2
    """Movement that has gone on for some minutes."""
    WALKED = 3
    """A change of room. It postpones an alert, but ends none."""
    UP = 4
    """Up and about: a walk through the home, something done by hand, or steps."""


@dataclass(frozen=True, slots=True)
class SignOfLife(Finding):
    """Something that the person is taken to have done."""

    standing = True

    room: str | None
    role: Role
    certain: bool = True
    """False if a pet, a timer or a late report could explain it. That clears no alert."""
    evidence: Evidence | None = None
    """Where it is not given, a certain sign shows the person up, and any other only movement."""
    place: str = ""
    """The room that they are taken to be staying in. One stray trigger does not change it."""

    @property
    def shows(self) -> Evidence:
        """The evidence, given or implied."""
        return self.evidence or (Evidence.UP if self.certain else Evidence.MOVED)


@dataclass(frozen=True, slots=True)
class DoubtfulMotion(Finding):
    """A noisy sensor or a robot explains a trigger. It may still be the person who moved."""


@dataclass(frozen=True, slots=True)
class StillPresent(Finding):
    """A sensor has stayed on in the room that the person is taken to be staying in."""

    room: str


@dataclass(frozen=True, slots=True)
class HouseholdMotion(Finding):
    """One of two monitored people moved. It is credited to neither."""

    room: str | None
    role: Role
    certain: bool = True
    """False if it could also have been a pet."""
    shows: Evidence = Evidence.MOVED
    place: str = ""


@dataclass(frozen=True, slots=True)
class HomeLayout(Finding):
    """What the past has shown of the home's motion and presence sensors."""

    standing = True

    places: int
    """How many places they tell apart. Sensors that see one spot count once."""
    noisy: tuple[str, ...] = ()
    """The ids of those that fire by themselves."""
    shows_walks: bool = True
    """False where a change of room is mostly not seen, but only found afterwards."""


@dataclass(frozen=True, slots=True)
class Room(Finding):
    """The id of the room that the person is in, or `unknown`."""

    kind = "room"
    standing = True
    charted = True

    value: str


@dataclass(frozen=True, slots=True)
class RoomConfidence(Finding):
    """How sure the `Room` is, in percent. It is rounded, and changes seldom."""

    kind = "room_confidence"
    standing = True

    value: int | None


@dataclass(frozen=True, slots=True)
class RoomLesson(Finding):
    """How far the teaching of a room has got, in percent."""

    kind = "room_lesson"
    standing = True

    value: int
    room: str | None
    outcome: Literal["running", "done", "no_signal", "cancelled"]


@dataclass(frozen=True, slots=True)
class RoomQuality(Finding):
    """The percentage of moments at which the learned rooms are told apart; None under two."""

    kind = "room_quality"
    standing = True

    value: int | None
    rooms: tuple[str, ...] = ()
    confused: tuple[tuple[str, str, int], ...] = ()
    """A room, what it is taken for, and in what percentage of moments; the worst first."""


@dataclass(frozen=True, slots=True)
class Tilt(Finding):
    """A slow tag's angle from the way it usually is when moving about, in degrees."""

    kind = "tilt"
    standing = True

    value: int | None


@dataclass(frozen=True, slots=True)
class Whereabouts(Finding):
    """Whether the person is at home. They are taken to be, until this says otherwise."""

    kind = "whereabouts"
    standing = True
    charted = True

    value: Literal["home", "out"]
    since: float
    by: Literal["sensors", "phone"] = "sensors"
    doubted: bool = False
    """The door and the phone disagree, or nothing but the phone's zone speaks for it."""


@dataclass(frozen=True, slots=True)
class Activity(Finding):
    """What the person is doing: one of `ACTIVITIES`, or `unknown`."""

    kind = "activity"
    standing = True
    charted = True

    value: str
    since: float


@dataclass(frozen=True, slots=True)
class Sleep(Finding):
    """Whether a bed sensor or a device shows the person to be in bed or asleep."""

    kind = "sleep"
    standing = True
    charted = True

    value: bool


@dataclass(frozen=True, slots=True)
class Steps(Finding):
    """Steps so far today."""

    kind = "steps"
    standing = True

    value: int


@dataclass(frozen=True, slots=True)
class Away(Finding):
    """Whether away mode is on."""

    kind = "away"
    standing = True

    value: bool


@dataclass(frozen=True, slots=True)
class Coverage(Finding):
    """Whether anything is watching the person, and what."""

    kind = "coverage"
    standing = True

    value: bool
    reason: str = ""
    """What is missing, as a sentence."""
    home: bool = False
    """Motion or presence sensors are working, if only shared ones."""
    worn: bool = False
    """A device on the body is reporting."""
    carried: bool = False
    """A phone or watch is reporting, on the body or not."""
    dark_rooms: tuple[str, ...] = ()
    """Rooms whose motion sensors have all dropped out, died or stuck."""
    falls: bool = False
    """A worn stream or a fall signal would show a fall."""
    exits: bool = False
    """The home has sensors on outside doors, and they all work."""
    limits: tuple[str, ...] = ()
    """Why working sensors can't tell everything: `one_place`, `two_places` or `no_exits`."""
