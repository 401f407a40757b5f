"""A person's own tasks, taught or found by clustering, and the time spent sitting.

In this subject, a constant that names no source of its own is a judgement. What they achieve
together is measured by `benchmarks.tasks`, `benchmarks.one_take` and `benchmarks.discovery`.
"""

from hbp_engine.subject import AlertKind, Subject

from .clusters.detector import DiscoveryDetector
from .clusters.sitting import SittingDetector
from .detector import TaskDetector
from .habits import TaskHabits
from .library import read_tasks
from .view import tasks

__all__ = ["SUBJECT", "read_tasks"]

SUBJECT = Subject(
    "tasks",
    detectors=(
        TaskDetector,
        TaskHabits,
        DiscoveryDetector,
        SittingDetector,
    ),
    alerts=(
        AlertKind(
            "missed_task",
            "{} may have missed a task",
            question="Something that you usually do has not been seen today.",
            placeless=True,
        ),
    ),
    view=tasks,
)
