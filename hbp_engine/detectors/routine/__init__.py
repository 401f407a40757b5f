"""The daily routine: its features, what is usual, and whether the last few days were.

In this subject, a constant that names no source of its own is a judgement. They were tuned as a
whole on 15 real homes with simulated changes (`benchmarks.score homes`).
"""

from hbp_engine.subject import AlertKind, Subject

from .detector import RoutineDetector
from .features.body import BodyDayDetector
from .features.home import HomeDayDetector
from .features.night import NightDetector
from .features.sequence import SequenceDetector

__all__ = ["SUBJECT", "RoutineDetector"]

SUBJECT = Subject(
    "routine",
    detectors=(
        BodyDayDetector,
        HomeDayDetector,
        NightDetector,
        SequenceDetector,
        RoutineDetector,
    ),
    alerts=(
        AlertKind(
            "routine_change",
            "{}'s routine has changed",
            question="Your days have been different lately.",
            name="change of routine",
            sensor="routine_change",
            placeless=True,
        ),
    ),
)
