"""Someone who can't get up or is not back, and an outside door left open.

In this subject, a constant that names no source of its own is a judgement. They were tuned as a
whole on real homes with simulated emergencies (`benchmarks.emergencies`).
"""

from hbp_engine.subject import AlertKind, Subject

from .detector import SilenceDetector
from .open_door import OpenDoorDetector

__all__ = ["SUBJECT", "SilenceDetector"]

SUBJECT = Subject(
    "silence",
    detectors=(
        SilenceDetector,
        OpenDoorDetector,
    ),
    alerts=(
        AlertKind(
            "inactivity",
            "{} may need help",
            question="You have not been seen up and about for a while.",
            name="not up and about",
            sensor="inactivity",
        ),
        AlertKind(
            "night_exit",
            "{} went out at night",
            question="It looks as if you have gone out at night.",
            name="going out at night",
            sensor="lost",
        ),
        AlertKind(
            "door_open",
            "A door at {}'s is open",
            question="A door to the outside has been left open.",
            name="door left open",
        ),
    ),
)
