"""What the home's sensors and the companion apps report."""

from dataclasses import dataclass, field

from .base import Reading


@dataclass(frozen=True, slots=True)
class Availability(Reading):
    """A source is first known, drops out or comes back."""

    available: bool
    active: bool | None = field(default=None, compare=False)
    """Whether one of the home's sensors was found to be on. That is no news, but its state."""


@dataclass(frozen=True, slots=True)
class SensorChange(Reading):
    """One of the home's sensors turned on or off."""

    active: bool
    woke: bool = False
    """It came straight from `unavailable`, with another state than it had before."""


@dataclass(frozen=True, slots=True)
class VacuumState(Reading):
    """Whether a robot vacuum is on the move."""

    running: bool


@dataclass(frozen=True, slots=True)
class BatteryLevel(Reading):
    """The charge of a sensor's or button's battery."""

    low: bool
    percent: float | None = None


@dataclass(frozen=True, slots=True)
class Heard(Reading):
    """The person's phone or watch sent something new, so it is alive."""


@dataclass(frozen=True, slots=True)
class Located(Reading):
    """A tracker puts the person at home or elsewhere."""

    home: bool


@dataclass(frozen=True, slots=True)
class WifiConnection(Reading):
    """The phone joined a network, or left it."""

    network: str | None


@dataclass(frozen=True, slots=True)
class ReportedActivity(Reading):
    """What the phone takes the person to be doing, as an `Activity` value."""

    activity: str


@dataclass(frozen=True, slots=True)
class StepCount(Reading):
    """A step counter's value. The source's role says when the counter resets."""

    count: int
    news: bool = True
    """False for a value of unknown age, such as a restored one."""


@dataclass(frozen=True, slots=True)
class SleepState(Reading):
    """A bed or a device takes the person to be in bed or asleep, or not."""

    asleep: bool


@dataclass(frozen=True, slots=True)
class SleepTotal(Reading):
    """How long the last sleep was, as a device measured it."""

    seconds: float


@dataclass(frozen=True, slots=True)
class DeviceChange(Reading):
    """A screen turned on or off, or a charger was plugged in or pulled out."""

    active: bool


@dataclass(frozen=True, slots=True)
class OnBody(Reading):
    """Whether a watch is being worn."""

    worn: bool
    news: bool = True


@dataclass(frozen=True, slots=True)
class HeartRate(Reading):
    """A fresh, trustworthy pulse."""

    bpm: float


@dataclass(frozen=True, slots=True)
class Signal(Reading):
    """The state of a fall signal or a help button. Without one, it has just gone off."""

    state: str | None = None
    active: bool = True
    news: bool = True
    """False for the state found at start-up, which counts only if it is not the one last seen."""
    held: bool = False
    """It is of the on/off kind and is on, so it can signal nothing more until it is off."""
    reconnected: bool = False
    """It has only just come back from `unavailable`, so this may be an old signal sent again."""
