"""Falls and calls for help: from worn motion, body tags, fall sensors and buttons."""

from hbp_engine.subject import AlertKind, Subject

from .detector import FallDetector
from .rules import RuleOptions
from .signals import SignalsDetector

__all__ = ["SUBJECT", "FallDetector", "RuleOptions"]

SUBJECT = Subject(
    "falls",
    detectors=(
        FallDetector,
        SignalsDetector,
    ),
    alerts=(
        AlertKind(
            "fall",
            "{} may have fallen",
            question="It looks as if you have fallen.",
            name="possible fall",
            sensor="fall",
        ),
        AlertKind("help", "{} needs help", name="call for help"),
    ),
)
