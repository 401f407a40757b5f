"""What is watching the person, the sensors' health, away mode, and which days count.

In this subject, a constant that names no source of its own is a judgement. Those that find a
silently dead sensor were tuned on 8 real homes (`benchmarks.sensor_health`); the rest were tried on
scripted homes only.
"""

from hbp_engine.subject import AlertKind, Subject

from .away import AwayDetector
from .calendar import CalendarDetector
from .detector import CoverageDetector

__all__ = ["SUBJECT", "CoverageDetector"]

SUBJECT = Subject(
    "coverage",
    detectors=(
        CoverageDetector,
        AwayDetector,
        CalendarDetector,
    ),
    alerts=(
        AlertKind(
            "no_data",
            "No news of {}",
            question="There has been no news of you for a while.",
            placeless=True,
        ),
        AlertKind("sensor_offline", "A sensor at {}'s is offline", placeless=True),
        AlertKind("sensor_fault", "A sensor at {}'s needs attention", placeless=True),
    ),
)
