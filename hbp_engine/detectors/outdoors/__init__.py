"""Outside the home: places, walks, routes, and being lost or late.

In this subject, a constant that names no source of its own is a judgement. Those of places were
tuned as a whole on some students' phones (`benchmarks.places`), and those of routes on eight
simulated towns (`benchmarks.routes`).
"""

from hbp_engine.subject import AlertKind, Subject

from .cleaning import Cleaning
from .closer_fixes import CloserFixesDetector
from .day import OutdoorDay
from .late_home import LateHome
from .places import Places
from .routes.detector import RouteDetector
from .unusual_place import UnusualPlace
from .view import outdoors
from .walks import Walks

__all__ = ["SUBJECT"]

SUBJECT = Subject(
    "outdoors",
    detectors=(
        Cleaning,
        Walks,
        Places,
        UnusualPlace,
        LateHome,
        CloserFixesDetector,
        OutdoorDay,
        RouteDetector,
    ),
    alerts=(
        AlertKind(
            "unusual_place",
            "{} is somewhere unusual",
            question="You are not where you usually are at this time.",
            sensor="lost",
        ),
        AlertKind(
            "unusual_route", "{} may be lost", question="You are off your usual way.", sensor="lost"
        ),
        AlertKind(
            "late_home",
            "{} is not back yet",
            question="You are usually home by now.",
            name="not back on time",
            sensor="lost",
        ),
    ),
    view=outdoors,
)
