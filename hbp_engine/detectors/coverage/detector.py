"""Shows the coverage whenever it changes, and has outages and faulty sensors reported."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import (
    AllClear,
    Away,
    Carried,
    Concern,
    Coverage,
    Finding,
    HomeLayout,
    Problem,
    SensorHealth,
)
from hbp_engine.findings.outdoors import AtHome, Position
from hbp_engine.observations import (
    Availability,
    BatteryLevel,
    Heard,
    HeartRate,
    OnBody,
    SensorChange,
    Signal,
    SlowTagReading,
    Source,
    SparseMotion,
    Started,
)
from hbp_engine.store.codec import decode
from hbp_engine.units import HOUR, NEVER

from .assessment import assess, is_steady
from .faults import GRACE, ROOM_SENSORS, SIGNALS, Fault
from .health import Health, Survey
from .link import Link
from .naming import NAME, FaultAlerts
from .outage import Outage
from .sources import Sources


@dataclass(slots=True)
class _State:
    sources: Sources = field(default_factory=Sources)
    health: Health = field(default_factory=Health)
    outage: Outage = field(default_factory=Outage)
    naming: FaultAlerts = field(default_factory=FaultAlerts)
    places: int | None = None
    shown: Coverage | None = None
    problems: dict[str, Problem] = field(default_factory=dict)
    asleep: tuple[str, ...] = ()


class CoverageDetector(Detector[NoOptions, _State]):
    """Says what is being watched, and reports outages and faulty sensors.

    Follows the health of the home's sensors and the freshness of phone and watch. A sensor that
    dies silently is found by the steps taken without it, so one with few neighbours is mostly
    missed.

    A quiet phone alone raises no alert here, as phones doze every night; the silence detector
    raises `no_data` once the quiet is longer than usual. It follows no paper.
    """

    name = NAME
    watches = "whether the sensors are working"
    consumes = (
        Started,
        Availability,
        SensorChange,
        Signal,
        BatteryLevel,
        HomeLayout,
        Heard,
        OnBody,
        HeartRate,
        SlowTagReading,
        SparseMotion,
        Carried,
        Away,
        Position,
        AtHome,
    )
    produces = (Coverage, SensorHealth, Concern, AllClear)

    _steady = False
    """Nothing is amiss and the position is known, so a newer one can change nothing."""

    def observe(self, event: Event) -> tuple[()]:
        state = self.state
        if self._steady and type(event) is Position:
            state.sources.located = event.taken
            return ()
        self._steady = False
        if type(event) is SensorChange:
            state.health.change(event)
            if event.source.id in state.problems and self._may_mend(event.source.id):
                self.deadline = event.time
            elif (since := state.health.unreviewed) is not None and since + HOUR < self.deadline:
                self.deadline = since + HOUR
            return ()
        if isinstance(event, HomeLayout):
            state.places = event.places
        state.health.note(event)
        state.sources.note(event)
        # Sources that are announced at one moment are judged together.
        self.deadline = event.time
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        state, profile = self.state, self.profile
        state.health.review(now, pets=profile.others)
        survey = state.health.survey(now)
        if state.shown and state.shown.falls:
            state.sources.falls_watched = now
        coverage = assess(now, state.sources, survey, state.places, profile)
        if state.shown is None or replace(state.shown, time=now) != coverage:
            state.shown = coverage
            yield coverage
        problems = {fault.source.id: fault.problem for fault in survey.faults}
        if (problems, tuple(survey.asleep)) != (state.problems, state.asleep):
            state.problems, state.asleep = problems, tuple(survey.asleep)
            yield SensorHealth(now, dict(problems), state.asleep)

        expected = not state.health.away and any(s.role in ROOM_SENSORS for s in survey.sources)
        yield from state.outage.report(coverage, profile.name, blind=expected and not coverage.home)
        due = [fault for fault in survey.faults if not self._waits(fault, now)]
        yield from state.naming.report(now, survey.faults, due, profile)
        self.deadline = min((at for at in self._moments(survey) if at > now), default=NEVER)
        amiss = survey.faults or survey.asleep or state.naming.named or state.outage.failing
        self._steady = not amiss and is_steady(now, state.sources, coverage)

    def _may_mend(self, key: str) -> bool:
        """Whether a change of state bears on a sensor's fault. A noisy one's many changes don't."""
        return (
            self.state.problems[key] is not Problem.NOISY or key in self.state.health.quiet.dead()
        )

    def _waits(self, fault: Fault, now: float) -> bool:
        """Whether it is left unnamed for now, as part of an outage or in an empty home."""
        state = self.state
        if fault.source.role in SIGNALS and fault.problem is not Problem.OFFLINE:
            return False
        if fault.problem is Problem.OFFLINE and (
            state.outage.failing or now < state.outage.over + GRACE
        ):
            return True
        return state.health.away and fault.source.role not in SIGNALS

    def _moments(self, survey: Survey) -> Iterator[float]:
        state = self.state
        yield from (*state.sources.fresh_until(), state.outage.deadline, *survey.asleep.values())
        yield from (*state.health.deadlines(), *state.naming.deadlines())
        for fault in survey.faults:
            yield from (*fault.moments(), state.outage.over + GRACE)

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Also read the earlier states: a flat one, and one that timed all faults as an outage."""
        state = {"sources": saved["state"], "outage": saved["state"], **saved["state"]}
        super().restore({**saved, "state": state})
        if "health" not in state:
            self.state.health.away = state.get("away", False)
            self._take_over(state["sources"])

    def _take_over(self, sources: Mapping[str, Any]) -> None:
        state, outage = self.state, self.state.outage
        known = [(decode(Source, each), up) for each, up in sources.get("sensors", {}).values()]
        for key, (role, available) in sources.get("signals", {}).items():
            known.append((decode(Source, {"id": key, "role": role}), available))
        partial = outage.failing == "sensor_offline"
        for source, available in known:
            lost = outage.failing is not None and not available
            state.health.sources[source.id] = source
            state.health.links[source.id] = Link(dropped=outage.failing_since if lost else None)
            if lost and partial and outage.raised:
                fault = Fault(source, Problem.OFFLINE, outage.failing_since)
                state.naming.adopt(fault, outage.raised)
        if partial:
            state.outage = Outage()
