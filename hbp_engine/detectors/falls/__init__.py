"""Falls and calls for help: from worn motion, body tags, fall sensors and buttons.

In this subject, a constant that names no source of its own is a judgement. The method and its odds
were chosen on the staged falls and everyday wear of `hbp train --only falls`. The rules' times and
shares are those of Luštrek et al. (2009, 3.3).
"""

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
