"""The contract that every detector must keep, as a check for its author's tests."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import fields

from .detector import AnyDetector, Event
from .findings import Away, BackgroundJob, Finding
from .monitor import Monitor, run_job
from .observations import JobResult, Observation, Started
from .profile import Profile
from .registry import check_declaration, registered
from .simulator import simulate
from .sources.naming import guess_source
from .sources.signals import reader_for
from .sources.states import StateReader
from .store.codec import encode
from .units import DAY, NEVER

__all__ = ["check_detector", "simulated_observations"]

_PROFILE = Profile(time_zone="Europe/Lisbon")
_START = 1_772_841_600.0
"""7 March 2026, so that the default days include a change to summer time."""
_RESTARTS = 25


def simulated_observations(
    days: float = 24,
    scenario: str = "stops_moving",
    *,
    profile: Profile = _PROFILE,
    start: float = _START,
    seed: int = 0,
) -> list[Observation]:
    """Give what the simulated household's sensors report over so many days."""
    readers: dict[str, StateReader] = {}
    observations: list[Observation] = []
    for row in simulate(start, start + days * DAY, profile, scenario, seed=seed):
        if row.entity_id not in readers and (source := guess_source(row.entity_id)):
            readers[row.entity_id] = reader_for(source)
        observations += readers[row.entity_id].read(row.time, row.state)
    return observations


def check_detector(
    detector: type[AnyDetector],
    observations: Sequence[Observation] | None = None,
    *,
    restarts: bool = True,
) -> None:
    """Raise `AssertionError` unless the detector keeps the contract.

    It is given what it consumes of `observations` (by default, a simulated household) and of
    what the registered detectors find in them. It must not raise; it must produce only what it
    declares, dated to the present; its deadlines must move on; it must find nothing in its
    `context` alone; and it must find the same when it is saved as JSON and restored along the
    way. Raw motion must not be saved, so for input with motion, turn `restarts` off.
    """
    try:
        check_declaration(detector)
    except TypeError as error:
        raise AssertionError(str(error)) from error
    events = _inputs(detector, simulated_observations() if observations is None else observations)
    straight = _run(detector, events, restart_every=0)
    _require(_run(detector, events, 0) == straight, "finds different things in the same input")
    context = [event for event in events if isinstance(event, detector.context)]
    _require(not _run(detector, context, 0), "finds something in its context alone")
    if restarts:
        restarted = _run(detector, events, max(len(events) // _RESTARTS, 1))
        _require(restarted == straight, "finds different things after being saved and restored")


def _require(kept: bool, breach: str) -> None:
    if not kept:
        raise AssertionError(f"the detector {breach}")


def _inputs(detector: type[AnyDetector], observations: Sequence[Observation]) -> list[Event]:
    others = [other for other in registered() if other.name != detector.name]
    monitor = Monitor(_PROFILE, detectors=others)
    start = observations[0].time if observations else _START
    events: list[Event] = [Started(start, None)]
    for observation in observations:
        events += [*monitor.advance(observation.time), observation, *monitor.feed([observation])]
    events += monitor.advance(max(monitor.now, start) + DAY)
    return [event for event in events if isinstance(event, (Away, *detector.consumes))]


def _run(cls: type[AnyDetector], events: Sequence[Event], restart_every: int) -> list[object]:
    detector = cls(_PROFILE)
    found: list[object] = []

    def take(findings: Iterable[Finding], now: float) -> None:
        for finding in list(findings):
            _check_finding(cls, finding, now)
            if isinstance(finding, BackgroundJob):
                result = run_job(finding).result
                take(detector.observe(JobResult(now, cls.name, result)), now)
            else:
                found.append((type(finding), encode(finding)))

    def meet_deadlines(since: float, until: float) -> None:
        while detector.deadline < until:
            now, detector.deadline = max(detector.deadline, since), NEVER
            take(detector.advance(now), now)
            _require(detector.deadline > now, "sets a deadline in advance() that has passed")

    now = events[0].time if events else _START
    for number, event in enumerate(events):
        meet_deadlines(now, event.time)
        now = event.time
        if isinstance(event, Away):
            detector.away_mode = event.value
        if isinstance(event, cls.consumes):
            take(detector.observe(event), now)
        if restart_every and number % restart_every == 0:
            try:
                saved = json.loads(json.dumps(detector.save()))
            except TypeError as error:
                raise AssertionError(f"the detector's state is not JSON: {error}") from error
            away_mode, detector = detector.away_mode, cls(_PROFILE)
            detector.away_mode = away_mode
            detector.restore(saved)
    meet_deadlines(now, now + 2 * DAY)
    return found


def _check_finding(cls: type[AnyDetector], finding: Finding, now: float) -> None:
    name = type(finding).__name__
    _require(isinstance(finding, cls.produces), f"produces {name} without declaring it")
    _require(finding.time == now, f"dates a {name} to another time than the present")
    if finding.kind:
        has_value = any(field.name == "value" for field in fields(finding))
        _require(has_value, f"gives {name} a kind but no value")
        json.dumps(encode(finding))
