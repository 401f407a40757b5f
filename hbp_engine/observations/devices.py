"""Motion, radio and positions from what the person carries or wears."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..numerics.arrays import Array
from ..profile import Placement
from .base import Observation, Reading


@dataclass(frozen=True, slots=True, eq=False)
class Samples:
    """One sensor's readings, a row each, with their times on the device's own clock."""

    times: Array
    values: Array


@dataclass(frozen=True, slots=True, eq=False)
class Motion(Observation):
    """A batch from a worn device. Batches may be late, repeated, lost or out of order."""

    stream: str
    """The device. Its axes and its clock are its own."""
    placement: Placement
    acceleration: Samples | None
    """In m/s², with gravity."""
    rotation: Samples | None = None
    """In rad/s."""
    pressure: Samples | None = None
    """In hPa, one column."""
    session: str = ""
    """Changes when the device starts a new recording."""
    extras: Mapping[str, Samples] = field(default_factory=dict)
    """Any of `attitude` (roll, pitch and yaw in radians), `magnetic` (three axes in µT),
    `heart_rate`, `speed` (m/s), `loudness` (dBFS) and `mfcc`."""


@dataclass(frozen=True, slots=True)
class SignalStrength(Observation):
    """A fixed radio and a device of the person's heard each other. A scan gives several at once."""

    device: str
    receiver: str
    """The fixed end: a receiver, an access point or a beacon."""
    rssi: float
    """In dBm. A distance is given as the strength that it stands for."""
    room: str | None = None
    """Where the receiver is, if that is known."""
    taught: str | None = None
    """Where the person is known to have been, which makes this a lesson."""


@dataclass(frozen=True, slots=True)
class ReceiverHealth(Observation):
    """A receiver is known to have gone off or come on. Many never say."""

    receiver: str
    available: bool


@dataclass(frozen=True, slots=True)
class RoomHint(Reading):
    """Another integration's verdict on the room, which holds until its next."""

    room: str | None


BodyPlace = Literal["chest", "belt", "ankle_left", "ankle_right", "wrist_left", "wrist_right"]


@dataclass(frozen=True, slots=True)
class TagPosition(Observation):
    """Where a tag on the body is, in metres, with z upwards from the floor."""

    tag: BodyPlace
    x: float
    y: float
    z: float
    acceleration: tuple[float, float, float] | None = None
    """In m/s², with gravity, on the tag's own axes."""


@dataclass(frozen=True, slots=True)
class TagDistance(Observation):
    """How far apart two tags on the body are, where there are no anchors to give positions."""

    tag: BodyPlace
    other: BodyPlace
    metres: float


@dataclass(frozen=True, slots=True)
class SlowTagReading(Reading):
    """A slow tag's news: an acceleration in m/s² with gravity, or whether it has moved."""

    acceleration: tuple[float, float, float] | None = None
    moved: bool | None = None


@dataclass(frozen=True, slots=True)
class Fix(Observation):
    """A position from a phone or tracker. It may be late, repeated, or wrong by a kilometre."""

    taken: float
    """When it was measured, which is never after `time`."""
    latitude: float
    longitude: float
    accuracy: float | None = None
    altitude: float | None = None
    """In metres, like the accuracy."""
    speed: float | None = None
    """In m/s, as the device gave it."""
    device: str = ""


@dataclass(frozen=True, slots=True, eq=False)
class SparseMotion(Observation):
    """Acceleration at about a sample a second: too slow for falls, steps or posture."""

    stream: str
    acceleration: Samples
    """In m/s², with gravity. Its times are epoch seconds, none after `time`."""
