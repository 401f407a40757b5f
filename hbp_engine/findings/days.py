"""Days, their features, and how they compare with the routine."""

from dataclasses import dataclass
from typing import Literal

from .base import Finding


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
    dark_rooms: tuple[str, ...] = ()
    """Rooms with no working motion sensor. Their use is not known."""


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
class DayMarked(Finding):
    """The family has marked a day as unusual for the reason `value`, or with None, unmarked it."""

    kind = "day_marked"
    journaled = True

    value: str | None
    date: str


@dataclass(frozen=True, slots=True)
class UsualRange:
    """A feature's 10th, 50th and 90th percentiles among the learned days, if there are enough."""

    feature: Feature
    low: float | None = None
    usual: float | None = None
    high: float | None = None


@dataclass(frozen=True, slots=True)
class Routine(Finding):
    """What is usual, and how many days it takes to learn that."""

    standing = True

    value: tuple[UsualRange, ...]
    learning_days: int
