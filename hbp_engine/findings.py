"""What detectors conclude. A finding's `time` is when the engine knew it."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Literal

from .arrays import Array
from .observations import Role
from .profile import Placement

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


class Level(StrEnum):
    """How much an alert matters."""

    NOTICE = "notice"
    """Shown, but nobody is disturbed."""
    WARNING = "warning"
    URGENT = "urgent"

    @property
    def rank(self) -> int:
        """The level as a number that rises with urgency."""
        return list(Level).index(self)


class Condition(StrEnum):
    """The answer to "is everything all right?"."""

    LEARNING = "learning"
    OK = "ok"
    ATTENTION = "attention"
    EMERGENCY = "emergency"
    NO_DATA = "no_data"
    PAUSED = "paused"


@dataclass(frozen=True, slots=True)
class Finding:
    """A conclusion, offered to every other detector."""

    kind: ClassVar[str] = ""
    """Its name outside the engine, where it needs a `value`. Without one it stays inside."""
    standing: ClassVar[bool] = False
    """It holds until the next of its type, so the latest is kept across restarts."""
    journaled: ClassVar[bool] = False
    """Every one is kept in the store."""

    time: float


# --- The person now ---


@dataclass(frozen=True, slots=True)
class SignOfLife(Finding):
    """Something that the person is taken to have done."""

    standing = True

    room: str | None
    role: Role
    certain: bool = True
    """False if a pet, a timer or a late report could explain it. That clears no alert."""


@dataclass(frozen=True, slots=True)
class HouseholdMotion(Finding):
    """One of two monitored people moved. It is credited to neither."""

    room: str | None
    role: Role
    certain: bool = True
    """False if it could also have been a pet."""


@dataclass(frozen=True, slots=True)
class Room(Finding):
    """The id of the room that the person is in, or `unknown`."""

    kind = "room"
    standing = True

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

    value: Literal["home", "out"]
    since: float
    by: Literal["sensors", "phone"] = "sensors"
    doubted: bool = False
    """The door suggests that they left, but their phone is still at home."""


@dataclass(frozen=True, slots=True)
class Activity(Finding):
    """What the person is doing: one of `ACTIVITIES`, or `unknown`."""

    kind = "activity"
    standing = True

    value: str
    since: float


@dataclass(frozen=True, slots=True)
class Sleep(Finding):
    """Whether a bed sensor or a device shows the person to be in bed or asleep."""

    kind = "sleep"
    standing = True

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
    """Rooms whose motion sensors have all dropped out."""
    falls: bool = False
    """A worn stream or a fall signal would show a fall."""


# --- Worn motion ---


@dataclass(frozen=True, slots=True, eq=False)
class MotionBlock(Finding):
    """One second of a stream, at `RATE`, a row a sample. It is never stored."""

    RATE: ClassVar[int] = 50

    stream: str
    placement: Placement
    start: float
    """On the stream's own clock, which is the one for measuring durations."""
    offset: float
    """Turns the stream's clock into epoch time."""
    fresh: bool
    """It does not follow on from the block before: the stream has begun, or had a gap."""
    acceleration: Array
    """In m/s², with gravity, and unfiltered so that an impact keeps its peak."""
    gravity: Array
    body: Array
    """The denoised acceleration less `gravity`."""
    rotation: Array | None = None
    pressure: float | None = None


@dataclass(frozen=True, slots=True)
class StreamEnded(Finding):
    """A stream has stopped, or can no longer be trusted. Its last block came before this."""

    stream: str


@dataclass(frozen=True, slots=True)
class ImplausibleMotion(Finding):
    """The streams that do not feel gravity as 9.8, with what they feel. They are not classified."""

    kind = "implausible_motion"
    standing = True

    value: tuple[tuple[str, float], ...]


@dataclass(frozen=True, slots=True)
class Carried(Finding):
    """Whether a stream's device is on the body. False once it lies on a table, or has stopped."""

    kind = "carried"

    value: bool
    stream: str


@dataclass(frozen=True, slots=True)
class WornActivity(Finding):
    """One stream's view of the activity, on change: `unknown` if not carried or stopped."""

    value: str
    since: float
    stream: str
    placement: Placement


@dataclass(frozen=True, slots=True)
class Posture(Finding):
    """What the body tags show of one second, for the fall rules."""

    stream: str
    down: float
    """The probability of lying, sitting or crawling in a place that is not meant for it."""
    still: bool = False
    upright: bool = False
    fell: float | None = None
    """When falling was seen, if that was in the last few seconds."""
    worn: bool = True
    """False, once, when the tags turn out to have been taken off."""


@dataclass(frozen=True, slots=True)
class StepsTaken(Finding):
    """Steps that a stream has counted since its last such finding."""

    stream: str
    count: int


@dataclass(frozen=True, slots=True)
class StepLength(Finding):
    """The mean length of a step on the latest walk, in metres."""

    kind = "step_length"
    standing = True

    value: float


@dataclass(frozen=True, slots=True)
class Fall(Finding):
    """A fall is suspected. What follows decides whether it becomes an alert."""

    kind = "fall"
    journaled = True

    value: Literal["suspected"]
    stream: str
    impact: float
    probability: float


@dataclass(frozen=True, slots=True)
class FallSettled(Finding):
    """What came of a suspected fall."""

    kind = "fall_settled"
    journaled = True

    value: Literal["alarm", "cancelled"]
    stream: str
    impact: float
    reason: str


@dataclass(frozen=True, slots=True)
class FallPending(Finding):
    """Whether any suspected fall is waiting to be settled."""

    standing = True

    value: bool


# --- Days ---


@dataclass(frozen=True, slots=True)
class DayEnded(Finding):
    """The local day from `start` to `end` is over. Answer with `DayFeature`s."""

    date: str
    """In ISO 8601."""
    start: float
    end: float
    usable: bool
    """Enough of the day was seen, outside away mode, to compare it with others."""
    learnable: bool
    """It is usable and held no emergency, so it may be learned as normal."""


@dataclass(frozen=True, slots=True)
class Feature:
    """One number that describes a day."""

    key: str
    label: str
    """In plain words and lower case, such as "trips at night"."""
    unit: str = ""
    """Follows the number. `minutes` is worded as a duration, and `clock` as the time of day
    that many minutes after midnight."""
    direction: Literal["up", "down", "both"] = "both"
    """The way in which a change matters."""
    weight: float = 1.0
    group: str = ""
    """Features that tell the same story share a group."""
    least_change: float = 0.0
    """A smaller change is no cause for concern. If 0, it is 15% of the usual value."""
    counted: bool = False
    """It counts events, so it varies by chance even in the most regular life."""


@dataclass(frozen=True, slots=True)
class DayFeature(Finding):
    """A feature's value on the day that has just ended."""

    date: str
    feature: Feature
    value: float


@dataclass(frozen=True, slots=True)
class DayScore(Finding):
    """How far a day was from the routine, from 0 to 100."""

    kind = "day"
    standing = True
    journaled = True

    value: float
    date: str
    threshold: float
    reasons: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Learning(Finding):
    """How much of the routine has been learned. At 100, changes in it raise alerts."""

    kind = "learning"
    standing = True

    value: int
    days: int


@dataclass(frozen=True, slots=True)
class Study(Finding):
    """Slow work to do elsewhere. `work` must share nothing mutable with its detector.

    The result comes back as `Studied`, unless the monitor stops first.
    """

    detector: str
    work: Callable[[], object]


# --- Care ---


@dataclass(frozen=True, slots=True)
class Concern(Finding):
    """A detector's reason for an alert of the kind `value`. Repeating it raises no second one."""

    value: str
    level: Level
    message: str
    cause: str = ""
    """Tells apart concerns of one kind. The alert lasts until every cause is clear."""
    lasting: bool = False
    """The person's "I'm OK" does not settle it, so the family is told all the same."""
    ask: bool = True
    """Whether to ask the person before telling the family."""


@dataclass(frozen=True, slots=True)
class AllClear(Finding):
    """A `Concern` no longer holds."""

    value: str
    cause: str = ""


@dataclass(frozen=True, slots=True)
class DetectorFailed(Finding):
    """A detector raised an error, and is left out until the next start."""

    kind = "detector_failed"

    value: str
    watches: str
    error: str


@dataclass(frozen=True, slots=True)
class AlertEvent(Finding):
    """A step in the life of the alert `id`, whose kind is `value`."""

    journaled = True

    value: str
    id: str
    level: Level
    message: str


@dataclass(frozen=True, slots=True)
class Alert(AlertEvent):
    """An alert is raised."""

    kind = "alert"


@dataclass(frozen=True, slots=True)
class AlertEscalated(AlertEvent):
    """An open warning has become urgent."""

    kind = "alert_escalated"


@dataclass(frozen=True, slots=True)
class AlertAcknowledged(AlertEvent):
    """A caregiver is dealing with an alert, so nobody else is called."""

    kind = "alert_acknowledged"

    by: str


@dataclass(frozen=True, slots=True)
class AlertEnded(AlertEvent):
    """An alert is over."""

    kind = "alert_ended"

    outcome: str
    """`cleared` by the detector, `checked` by somebody, a `false_alarm`, or `replaced`."""


@dataclass(frozen=True, slots=True)
class Notify(Finding):
    """Somebody is to be sent a message. Answer `ask` and `tell` with a `Delivery`."""

    PERSON: ClassVar[str] = "person"
    kind = "notification"
    journaled = True

    value: Literal["ask", "tell", "acknowledged", "ended"]
    to: str
    """A caregiver's id, or `PERSON`."""
    alert: Alert
    note: str = ""
    """What has come of the alert so far, as a sentence."""


@dataclass(frozen=True, slots=True)
class Status(Finding):
    """The person's condition, with the reason for it and the open alerts, gravest first."""

    kind = "status"
    standing = True

    value: Condition
    reason: str
    alerts: tuple[Alert, ...] = ()
