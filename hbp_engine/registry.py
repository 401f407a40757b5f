"""Finds detectors and subjects: built in, in installed packages, or registered by a call."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass, is_dataclass
from functools import cache
from importlib.metadata import EntryPoint, entry_points

from .care import kinds as care_kinds
from .detector import AnyDetector, Detector, Event, NoOptions
from .detectors import BUILT_IN, SUBJECTS
from .findings import Finding
from .observations import Started
from .subject import AlertKind, Subject

ENTRY_POINT_GROUP = "hbp.detectors"
_RESERVED_NAMES = ("before_leap", "care", "erased", "freshness", "monitor")
_RESERVED_KINDS = ("other", "escalated", "acknowledged", "ended")
"""The alert event's own types."""

_LOGGER = logging.getLogger(__name__)
_registered: dict[str, type[AnyDetector]] = {}
_subjects = {subject.name: subject for subject in SUBJECTS}


def register(detector: type[AnyDetector] | Subject) -> Callable[[], None]:
    """Add a detector, or a whole subject, to every monitor made from now on. Return the undo."""
    subject = detector if isinstance(detector, Subject) else None
    classes = detector.detectors if isinstance(detector, Subject) else (detector,)
    for cls in classes:
        check_declaration(cls)
        if cls.name in _registered or cls.name in _RESERVED_NAMES:
            raise ValueError(f"a detector named {cls.name!r} is already registered")
    if subject:
        _check_subject(subject)
        _subjects[subject.name] = subject
    _registered.update({cls.name: cls for cls in classes})

    def unregister() -> None:
        for cls in classes:
            _registered.pop(cls.name, None)
        if subject:
            _subjects.pop(subject.name, None)

    return unregister


def subjects() -> list[Subject]:
    """List every subject. The first call reads package metadata from the disk."""
    _load_entry_points()
    return list(_subjects.values())


def alert_kinds() -> dict[str, AlertKind]:
    """Give every declared kind of alert, by its key."""
    declared = (kind for subject in subjects() for kind in subject.alerts)
    return {kind.key: kind for kind in (*declared, *care_kinds.ALERTS)}


def alert_kind(key: str) -> AlertKind:
    """Give a kind of alert. One that nobody has declared gets plain wording."""
    return alert_kinds().get(key) or AlertKind(key, own_event=False)


def alert_name(key: str) -> str:
    """Name a kind of alert in a sentence."""
    return alert_kind(key).noun


def registered() -> list[type[AnyDetector]]:
    """List every detector. The first call reads package metadata from the disk."""
    _load_entry_points()
    return list(_registered.values())


def outside_findings() -> list[tuple[str, type[Finding]]]:
    """List the standing findings with a `kind` that only outside detectors make, with whose."""
    own = {finding for detector in BUILT_IN for finding in detector.produces}
    return [
        (detector.name, finding)
        for detector in registered()
        for finding in detector.produces
        if finding.standing and finding.kind and finding not in own
    ]


def check_declaration(detector: type[AnyDetector]) -> None:
    """Raise `TypeError` unless the class declares what a monitor needs to know."""
    if not (isinstance(detector, type) and issubclass(detector, Detector)):
        raise TypeError(f"{detector!r} is not a subclass of Detector")
    for attribute in ("name", "watches", "consumes", "produces"):
        if not getattr(detector, attribute, None):
            raise TypeError(f"{detector.__name__} does not declare `{attribute}`")
    if not all(is_dataclass(getattr(detector, a, None)) for a in ("options_type", "state_type")):
        raise TypeError(f"{detector.__name__} must subclass Detector[Options, State]")


def _check_subject(subject: Subject) -> None:
    if subject.name in _subjects:
        raise ValueError(f"a subject named {subject.name!r} is already registered")
    declared = (kind for other in _subjects.values() for kind in other.alerts)
    taken = {kind.key for kind in (*declared, *care_kinds.ALERTS)} | set(_RESERVED_KINDS)
    if clashes := sorted(taken & {kind.key for kind in subject.alerts}):
        raise ValueError(f"a kind of alert named {clashes[0]!r} is already declared")


@cache
def _load_entry_points() -> None:
    for entry_point in entry_points(group=ENTRY_POINT_GROUP):
        try:
            register(entry_point.load())
        except Exception as error:
            _LOGGER.exception("Cannot load the detector %s", entry_point.value)
            register(_stand_in(entry_point, error))


@dataclass
class _NoState:
    pass


def _stand_in(entry_point: EntryPoint, error: Exception) -> type[AnyDetector]:
    """Make a detector that fails at once, so that the family hears of the one that is missing."""

    class Unloadable(Detector[NoOptions, _NoState]):
        name = entry_point.value
        watches = entry_point.name.replace("_", " ")
        consumes = (Started,)
        produces = (Finding,)

        def observe(self, event: Event) -> Iterable[Finding]:
            raise error

    return Unloadable


for _detector in BUILT_IN:
    register(_detector)
