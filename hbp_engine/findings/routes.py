"""The ways that the person walks. Only `RouteStatus` is free of coordinates."""

from dataclasses import dataclass
from typing import Literal

from .base import Finding
from .outdoors import Point

UNUSUAL_ROUTE = "unusual_route"
"""The kind of alert."""
FINISHED_WALK = "finished_walk"
"""The cause of such an alert that is about a walk which is over."""

RouteState = Literal["learning", "no_walk", "usual", "unsure", "unusual", "unknown"]
RouteWatch = Literal["full", "loosened", "patterns", "none"]
"""What is still watched of somebody who explores. `patterns` are circling and doubling back."""


@dataclass(frozen=True, slots=True)
class RouteStatus(Finding):
    """How the walk under way compares with the usual ones. `unknown` is a walk not judged."""

    kind = "route"
    standing = True

    value: RouteState
    learned: int
    """In per cent. At 100, walks raise alerts."""
    watch: RouteWatch = "full"


@dataclass(frozen=True, slots=True)
class Trail(Finding):
    """The path of the walk under way, which is empty when there is none."""

    standing = True

    value: tuple[Point, ...]
    start: float


@dataclass(frozen=True, slots=True)
class UsualRoute:
    """A cluster of so many `walks`, and the path of the most typical."""

    path: tuple[Point, ...]
    walks: int


@dataclass(frozen=True, slots=True)
class UsualRoutes(Finding):
    """Every usual route, the most walked first."""

    standing = True

    value: tuple[UsualRoute, ...]
