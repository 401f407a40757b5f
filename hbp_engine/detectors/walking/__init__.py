"""How the person walks and gets up, and slow changes in that.

In this subject, a constant that names no source of its own is a judgement. Those of movements were
tuned as a whole on eight people's Timed Up and Go trials (`benchmarks.gait`); those of trends were
tried in simulation only (`benchmarks.mobility`).
"""

from hbp_engine.subject import AlertKind, Subject

from .gait.tags import TagGaitDetector
from .gait.worn import WornGaitDetector
from .trends.detector import MobilityDetector
from .trends.moves import MovesDetector
from .view import gait_trends, walking

__all__ = ["SUBJECT", "gait_trends"]

SUBJECT = Subject(
    "walking",
    detectors=(
        WornGaitDetector,
        TagGaitDetector,
        MovesDetector,
        MobilityDetector,
    ),
    alerts=(
        AlertKind(
            "gait_change",
            "{}'s walking has changed",
            question="Your walking has been different lately.",
            name="change in walking",
            sensor="gait_change",
            placeless=True,
        ),
        AlertKind("unusual_move", own_event=False),
    ),
    view=walking,
)
