"""How the person walks, turns, stands up and sits down."""

from dataclasses import dataclass
from typing import Literal

from .base import Finding
from .days import Feature

STEP_LENGTH = Feature(
    "step_length", "step length", unit="cm", direction="down", weight=0.4, group="gait"
)
"""Both the step counter and the gait detectors measure it."""

Movement = Literal["stand_up", "sit_down", "turn"]


@dataclass(frozen=True, slots=True)
class GaitMeasure(Finding):
    """One measurement, of one bout of walking or one movement.

    Only those of the same `feature` and `source` can be compared with each other.
    """

    feature: Feature
    value: float
    source: str
    """A placement, or `tags`."""


@dataclass(frozen=True, slots=True)
class Transition(Finding):
    """The person stood up, sat down or turned, between `since` and `until`."""

    kind = "transition"

    value: Movement
    since: float
    until: float
    source: str


@dataclass(frozen=True, slots=True)
class Footfalls(Finding):
    """The jolts in a stream's latest second. They are steps if the person turns out to walk."""

    stream: str
    times: tuple[float, ...]
    """On the stream's own clock."""
