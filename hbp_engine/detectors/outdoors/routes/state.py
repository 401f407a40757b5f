"""The options of the detector of routes, and what it keeps."""

from dataclasses import dataclass, field
from typing import Literal

from hbp_engine.findings.outdoors import Point
from hbp_engine.findings.routes import UNUSUAL_ROUTE, RouteStatus

from .clusters import PastWalk
from .limits import Metres, WalkingDay
from .wayfinding import Wayfinding


@dataclass(frozen=True)
class Options:
    """`published` judges each walk when it is over, and `default` while it lasts."""

    method: Literal["default", "published"] = "default"
    learning_days: int = 14
    farthest: float = 220.0
    """Metres from every known street that raise the alert."""
    longest: float = 280.0
    """Metres of a walk that fit no usual route, which raise it too."""
    whole_walk: bool = False
    """Ask for closer fixes all through each walk. That is quicker, and costs battery."""

    def __post_init__(self) -> None:
        if not (self.learning_days > 0 and self.farthest > 0 and self.longest > 0):
            raise ValueError("learning_days, farthest and longest must be above 0")

    @property
    def tightest(self) -> Metres:
        """The limits for somebody who keeps to their ways."""
        return {"far": self.farthest, "astray": self.longest, "circling": 0, "turning": 0}


@dataclass(slots=True)
class RouteIncident:
    """An alert's span, from the start of the walk that raised it until the person is back."""

    start: float
    outcome: str = ""
    """How somebody ended the alert meanwhile."""
    until: float | None = None
    """When an alert about a finished walk ends."""
    kind: str = UNUSUAL_ROUTE
    """Straying bears out that they are out at night, which is then what the family is told."""


@dataclass(slots=True)
class State:
    """What has been learned, and what has been said."""

    way: Wayfinding = field(default_factory=Wayfinding)
    walks: list[PastWalk] = field(default_factory=list)
    places: list[Point] = field(default_factory=list)
    home: Point | None = None
    first: float | None = None
    learned: int = 0
    away: bool = False
    episode: RouteIncident | None = None
    covered: bool = False
    """An open alert about an unusual place already tells of this outing."""
    night: bool = False
    doubt: bool = False
    shown: RouteStatus | None = None
    off_today: float | None = None
    days: list[WalkingDay] = field(default_factory=list)
    """Empty until what was learned has been replayed. The last is the present day."""
