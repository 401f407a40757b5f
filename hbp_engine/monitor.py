"""One person's detectors, run in step on the time that is passed in."""

import logging
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any, TypeVar, cast

from .care import Care
from .detector import AnyDetector, Event
from .errors import InputError
from .findings import Away, BackgroundJob, Condition, DetectorFailed, Finding, Status
from .observations import JobResult, Observation, Started
from .profile import Profile
from .registry import registered
from .store.codec import decode, encode
from .units import NEVER

FindingT = TypeVar("FindingT", bound=Finding)
Snapshot = dict[str, Any]
_Stop = tuple[AnyDetector, str, Callable[[Event], Iterable[Finding]]]
"""A detector with its name and its `observe`, which are slow to look up among so many classes."""

_LOGGER = logging.getLogger(__name__)
_DEADLINE = attrgetter("deadline")
_OWN_KEY = "monitor"
_MOST_FINDINGS = 10_000
"""More findings than this from one event means that detectors are feeding each other."""


class Monitor:
    """Passes each observation and finding to the detectors that consume it.

    It is synchronous and deterministic: however the observations are cut into calls of `feed`,
    the findings are the same. One that arrives late is dated to the monitor's present.

    `options` are by detector name, `saved` is what `save` gave, and `detectors` stands in for
    the registered ones. `defer` takes each `BackgroundJob` away to be run, and feeds back the
    `JobResult`; without it, jobs are run on the spot.
    """

    def __init__(
        self,
        profile: Profile,
        *,
        options: Mapping[str, Mapping[str, Any]] | None = None,
        saved: Snapshot | None = None,
        detectors: Iterable[type[AnyDetector]] | None = None,
        defer: Callable[[BackgroundJob], None] | None = None,
    ) -> None:
        classes = list(registered() if detectors is None else detectors)
        classes.append(Care)
        options, saved = options or {}, saved or {}
        if unknown := sorted(set(options) - {cls.name for cls in classes}):
            raise InputError(f"there is no detector named {unknown[0]!r}")

        self.profile = profile
        self.now = -NEVER
        self.busy: tuple[str, object] | None = None
        """The detector that is at work, and on what, for another thread to see."""
        self._defer = defer
        self._started = False
        self._due = NEVER
        self._detectors: dict[str, AnyDetector] = {}
        self._dormant: set[str] = set()
        self._routes: dict[type[Event], list[_Stop]] = {}
        self._latest: dict[type[Finding], Finding] = {}
        self._failures: list[DetectorFailed] = []
        self._missed_away: set[str] = set()
        """The detectors that were left out when away mode changed."""
        if own := saved.get(_OWN_KEY):
            self._restore(own, classes)
        for cls in classes:
            self._add(cls, options.get(cls.name), saved.get(cls.name))

    @property
    def deadline(self) -> float:
        """The time by which `advance` should be called."""
        return min((detector.deadline for detector in self._detectors.values()), default=NEVER)

    @property
    def failures(self) -> tuple[DetectorFailed, ...]:
        """The detectors that have been left out since the start."""
        return tuple(self._failures)

    def latest(self, cls: type[FindingT]) -> FindingT | None:
        """Give the standing finding of a type."""
        return cast("FindingT | None", self._latest.get(cls))

    def standing(self) -> dict[type[Finding], Finding]:
        """Give every standing finding, by type."""
        return dict(self._latest)

    def feed(self, observations: Iterable[Observation]) -> list[Finding]:
        """Take observations in order of time, meeting the deadlines that fall before each."""
        found: list[Finding] = []
        for observation in observations:
            time = observation.time
            if not self._started:
                self._start(time, found)
            if self._due < time:
                self._meet_deadlines(time, found, inclusive=False)
            if time >= self.now:
                self.now = time
                self._publish([observation], found)
            else:
                self._publish([replace(observation, time=self.now)], found)
        self.busy = None
        return found

    def advance(self, now: float) -> list[Finding]:
        """Let time pass, meeting every deadline up to and including `now`."""
        found: list[Finding] = []
        if not self._started:
            self._start(now, found)
        now = max(now, self.now)
        if self._due <= now:
            self._meet_deadlines(now, found, inclusive=True)
        self.now, self.busy = now, None
        return found

    def leave_out(self, name: str, cause: Exception) -> None:
        """Before the start, treat a detector as failed."""
        if detector := self._detectors.get(name):
            self._isolate(type(detector), cause)

    def save(self) -> Snapshot:
        """Give the state as JSON values, by detector. One that has failed is left out."""
        if self.now == -NEVER:
            return {}
        latest = {cls.__name__: encode(finding) for cls, finding in self._latest.items()}
        saved: Snapshot = {_OWN_KEY: {"now": self.now, "latest": latest}}
        if self._missed_away:
            saved[_OWN_KEY]["missed_away"] = sorted(self._missed_away)
        for name, detector in self._detectors.items():
            self.busy = name, saved
            try:
                saved[name] = detector.save()
            except Exception:
                _LOGGER.exception("The detector %s cannot save its state", name)
        self.busy = None
        return saved

    def _add(self, cls: type[AnyDetector], options: Any, saved: Any) -> None:
        try:
            detector = cls(self.profile, options)
            detector.away_mode = bool((away := self.latest(Away)) and away.value)
            blank = detector.save() if cls.context else None
            if saved is not None:
                detector.restore(saved)
            if cls.context and detector.save() == blank:
                self._dormant.add(cls.name)
        except InputError:
            raise
        except Exception as error:  # noqa: BLE001 - a plugin may raise anything
            self._isolate(cls, error)
        else:
            self._detectors[cls.name] = detector

    def _restore(self, own: Mapping[str, Any], classes: Iterable[type[AnyDetector]]) -> None:
        self.now = own["now"]
        self._missed_away = set(own.get("missed_away", ()))
        for cls in {produced for detector in classes for produced in detector.produces}:
            if (data := own["latest"].get(cls.__name__)) is not None:
                try:
                    self._latest[cls] = decode(cls, data)
                except (TypeError, ValueError):
                    _LOGGER.exception("The last %s cannot be read back", cls.__name__)

    def _start(self, now: float, found: list[Finding]) -> None:
        """Announce the start before any deadline, so that no outage passes for stillness."""
        since = None if self.now == -NEVER else self.now
        self._started = True
        self.now = max(self.now, now)
        self._failures = [replace(failure, time=self.now) for failure in self._failures]
        self._publish([Started(self.now, since), *self._failures], found)
        self._catch_up(found)
        self._due = self.deadline

    def _catch_up(self, found: list[Finding]) -> None:
        """Pass on a change of away mode that a detector missed, or it might stay paused."""
        events: list[Event] = []
        for name, detector in list(self._detectors.items()):
            away = Away(self.now, detector.away_mode)
            if name in self._missed_away and isinstance(away, detector.consumes):
                self._tell(detector, [away], events)
        self._missed_away -= self._detectors.keys()
        self._publish(events, found)

    def _meet_deadlines(self, until: float, found: list[Finding], *, inclusive: bool) -> None:
        while self._detectors and self._due <= until:
            detectors = list(self._detectors.values())
            deadlines = list(map(_DEADLINE, detectors))
            self._due = min(deadlines)
            if self._due > until or (self._due == until and not inclusive):
                return
            first = deadlines.index(self._due)
            detector = detectors[first]
            self.now = max(self.now, self._due)
            detector.deadline = deadlines[first] = NEVER
            events: list[Event] = []
            self.busy = detector.name, events
            try:
                events += detector.advance(self.now)
                if detector.deadline <= self.now:
                    raise RuntimeError("advance() set a deadline that is not in the future")
            except Exception as error:  # noqa: BLE001 - a plugin may raise anything
                events.append(self._isolate(type(detector), error))
            self._due = min(*deadlines, detector.deadline)
            if events:
                self._publish(events, found)

    def _publish(self, events: list[Event], found: list[Finding]) -> None:
        """Deliver the events, and those that they cause, breadth first."""
        for event in events:
            if isinstance(event, Finding):
                found.append(event)
                if event.standing:
                    self._stand(event)
                elif type(event) is BackgroundJob:
                    self._start_job(event, events)
            route = self._routes.get(type(event))
            for detector, name, observe in self._route(event, events) if route is None else route:
                self.busy = name, event
                try:
                    for finding in observe(event):
                        if len(events) > _MOST_FINDINGS and type(detector) is not Care:
                            raise RuntimeError("its findings never end")
                        events.append(finding)
                except Exception as error:  # noqa: BLE001 - a plugin may raise anything
                    events.append(self._isolate(type(detector), error))
                if detector.deadline < self._due:
                    self._due = detector.deadline

    def _stand(self, finding: Finding) -> None:
        self._latest[type(finding)] = finding
        if isinstance(finding, Away):
            self._missed_away |= {failure.value for failure in self._failures}
            for detector in self._detectors.values():
                detector.away_mode = finding.value

    def _route(self, event: Event, events: list[Event]) -> list[_Stop]:
        if isinstance(event, JobResult):
            asker = self._detectors.get(event.detector)
            if asker and isinstance(event.result, Exception):
                events.append(self._isolate(type(asker), event.result))
                return []
            return [(asker, asker.name, asker.observe)] if asker else []
        takers = [each for each in self._detectors.values() if isinstance(event, each.consumes)]
        for each in takers:
            if each.name in self._dormant and not isinstance(event, each.context):
                self._wake(each, events)
        route = self._routes[type(event)] = [
            (each, each.name, each.observe) for each in takers if each.name not in self._dormant
        ]
        return route

    def _wake(self, detector: AnyDetector, events: list[Event]) -> None:
        """Tell a dormant detector how things stand. One that fails at that is left out."""
        standing = (each for each in self._latest.values() if isinstance(each, detector.context))
        if self._tell(detector, sorted(standing, key=attrgetter("time")), events):
            self._dormant.remove(detector.name)
            self._routes.clear()

    def _tell(self, detector: AnyDetector, news: list[Finding], events: list[Event]) -> bool:
        """Give findings to one detector alone, and say whether it is still running."""
        try:
            for finding in news:
                self.busy = detector.name, finding
                events += detector.observe(finding)
        except Exception as error:  # noqa: BLE001 - a plugin may raise anything
            events.append(self._isolate(type(detector), error))
        return detector.name in self._detectors

    def _start_job(self, job: BackgroundJob, events: list[Event]) -> None:
        if self._defer:
            self._defer(job)
        else:
            events.append(run_job(job))

    def _isolate(self, cls: type[AnyDetector], error: Exception) -> DetectorFailed:
        _LOGGER.error("The detector %s failed and is left out", cls.name, exc_info=error)
        self._detectors.pop(cls.name, None)
        self._routes.clear()
        if cls is Care:
            self._latest[Status] = Status(self.now, Condition.NO_DATA, "Monitoring has failed.")
        failure = DetectorFailed(self.now, cls.name, cls.watches, repr(error))
        self._failures.append(failure)
        return failure


def run_job(job: BackgroundJob) -> JobResult:
    """Do a job's work. If it raises, the error is the result, and fails the detector."""
    try:
        return JobResult(job.time, job.detector, job.work())
    except Exception as error:  # noqa: BLE001 - a plugin may raise anything
        return JobResult(job.time, job.detector, error)
