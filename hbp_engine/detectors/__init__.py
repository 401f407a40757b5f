"""The built-in subjects, one a folder. Subjects talk only through findings."""

from ..care.escalation import Escalation
from ..detector import AnyDetector
from ..subject import Subject
from . import coverage, falls, motion, outdoors, presence, routine, silence, tasks, walking

SUBJECTS: tuple[Subject, ...] = tuple(
    each.SUBJECT
    for each in (coverage, motion, falls, presence, outdoors, walking, tasks, silence, routine)
)

_ORDER = [
    "coverage",
    "motion",
    "worn_activity",
    "pedometer",
    "body_tags",
    "slow_tag",
    "falls",
    "home_signs",
    "device_use",
    "steps",
    "outings",
    "room",
    "sleep",
    "activity",
    "away",
    "signals",
    "fixes",
    "walks",
    "places",
    "unusual_place",
    "late_home",
    "outdoor_escalation",
    "closer_fixes",
    "outdoor_day",
    "routes",
    "sparse",
    "worn_gait",
    "tag_gait",
    "moves",
    "mobility",
    "tasks",
    "task_habits",
    "discovery",
    "sitting",
    "silence",
    "open_door",
    "calendar",
    "body_day",
    "home_day",
    "night",
    "sequence",
    "routine",
]
"""Who sees an event first, and whose deadline is met first, where that matters: at midnight, for
one, the steps are reset before the calendar ends the day. Any other detector comes after these."""

BUILT_IN: tuple[type[AnyDetector], ...] = tuple(
    sorted(
        (Escalation, *(detector for subject in SUBJECTS for detector in subject.detectors)),
        key=lambda each: _ORDER.index(each.name) if each.name in _ORDER else len(_ORDER),
    )
)
