"""Worn streams and tags: the signal path, the activity, steps and sparse acceleration.

In this subject, a constant that names no source of its own is a judgement. A few of the activity's
smoothing constants were chosen on the recordings of `hbp train --only activity`.
"""

from hbp_engine.subject import AlertKind, Subject

from .activity import ActivityDetector
from .body_tags import BodyTagsDetector
from .daily_steps import StepsDetector
from .slow_tag import SlowTagDetector
from .sparse.detector import SparseDetector
from .step_detection import PedometerDetector
from .streams import MotionDetector
from .worn_activity import WornActivityDetector

__all__ = ["SUBJECT", "BodyTagsDetector", "MotionDetector"]

SUBJECT = Subject(
    "motion",
    detectors=(
        MotionDetector,
        WornActivityDetector,
        PedometerDetector,
        BodyTagsDetector,
        SlowTagDetector,
        StepsDetector,
        ActivityDetector,
        SparseDetector,
    ),
    alerts=(
        AlertKind(
            "absent_activity",
            "{} is not moving as usual",
            question="You have been moving less than usual.",
        ),
        AlertKind(
            "abnormal_activity",
            "{} is moving unusually",
            question="You have been moving differently from usual.",
        ),
    ),
)
