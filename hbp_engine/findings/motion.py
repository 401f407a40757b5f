"""What is found in the motion of worn devices and body tags."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar, Literal

from ..numerics.arrays import Array
from ..profile import Placement
from .base import Finding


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
    extras: Mapping[str, Array] = field(default_factory=dict)
    """The samples of `Motion.extras` in this second, or else the last of a few seconds before."""


@dataclass(frozen=True, slots=True)
class StreamEnded(Finding):
    """A stream has stopped, or can no longer be trusted. Its last block came before this."""

    stream: str
    for_good: bool = False
    """It is a recording that has reached its end, and no device that has gone silent."""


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
    put_down: bool = False
    """It is still reporting, but from somewhere lifeless."""
    placement: Placement | None = None
    """None for body tags."""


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
    """Whether a clear fall is waiting to be settled. An unclear jolt does not count."""

    standing = True

    value: bool


@dataclass(frozen=True, slots=True)
class UnexplainedImpact(Finding):
    """A suspected fall has raised no alarm, but nothing has shown the person to be up either."""

    impact: float
