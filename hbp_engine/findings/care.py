"""Concerns, the alerts that come of them, and the status."""

from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Literal

from .base import Finding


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
    link: str = ""
    """A map of where the person is. Coordinates belong here, and never in the message."""
    pressing: bool = False
    """It cannot wait for the morning, so in the quiet hours a warning is raised as urgent."""
    urgent_after: float | None = None
    """Seconds after which a warning becomes urgent, unless a caregiver has it in hand.

    They count from the alert's first such concern, and end at nightfall at the latest.
    """


@dataclass(frozen=True, slots=True)
class AllClear(Finding):
    """A `Concern` no longer holds."""

    value: str
    cause: str = ""
    note: str = ""
    """What was seen that ends it, as a sentence."""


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

    link: str = ""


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
    note: str = ""
    """What was seen, or who said what, as a sentence."""

    @property
    def false_alarm(self) -> bool:
        """Somebody said that it should not have been raised, so its detector is to learn."""
        return self.outcome == "false_alarm"

    @property
    def found_well(self) -> bool:
        """Somebody said that all is well, whether or not they called it a false alarm."""
        return self.outcome == "checked" or self.false_alarm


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
class NotDelivered(Finding):
    """A message about the alert `id` could not be sent to the recipient `value`."""

    kind = "not_delivered"
    journaled = True

    value: str
    id: str


@dataclass(frozen=True, slots=True)
class Progress:
    """How far telling people of an open alert has got."""

    alert: Alert
    stage: Literal["new", "asked", "telling", "acknowledged"]
    note: str
    due: float | None
    lasting: bool
    told: tuple[tuple[str, bool], ...]
    """Each recipient, and whether a message has reached them."""


@dataclass(frozen=True, slots=True)
class Handling(Finding):
    """What is being done about each open alert, gravest first."""

    standing = True

    value: tuple[Progress, ...]


@dataclass(frozen=True, slots=True)
class Status(Finding):
    """The person's condition, with the reason for it and the open alerts, gravest first."""

    kind = "status"
    standing = True
    charted = True

    value: Condition
    reason: str
    alerts: tuple[Alert, ...] = ()
