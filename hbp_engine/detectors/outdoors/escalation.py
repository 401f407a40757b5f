"""Makes a warning about somebody who is out urgent, at night or when it has lasted."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hbp_engine.care.night import NIGHT
from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import AlertAcknowledged, AlertEnded, AllClear, Concern, Finding, Level
from hbp_engine.findings.routes import FINISHED_WALK, UNUSUAL_ROUTE
from hbp_engine.units import HOUR, MINUTE, NEVER

from . import late_home, unusual_place

_PATIENCE = {UNUSUAL_ROUTE: 20 * MINUTE, unusual_place.KIND: 20 * MINUTE, late_home.KIND: HOUR}
"""By day. Somebody who is lost has been so for about ten minutes when the alert is raised."""


@dataclass(slots=True)
class Case:
    """An open alert."""

    due: float
    """When it is urgent."""
    concerns: list[Concern] = field(default_factory=list)
    """The latest of each cause, if it has not yet been repeated as urgent."""
    spared: bool = False
    """A caregiver took it in hand as a warning, so nobody need be called again."""


@dataclass(slots=True)
class State:
    """The open alerts, by kind."""

    cases: dict[str, Case] = field(default_factory=dict)


class Escalation(Detector[NoOptions, State]):
    """Repeats the concerns as urgent. It goes by the clock, as the phone may have fallen silent."""

    name = "outdoor_escalation"
    watches = "making an alert urgent when they are out at night, or lost for long"
    consumes = (Concern, AllClear, AlertAcknowledged, AlertEnded)
    produces = (Concern,)

    def observe(self, event: Event) -> tuple[()]:
        """Follow the alerts about being out."""
        cases, now = self.state.cases, event.time
        match event:
            case Concern(value=kind, level=Level.WARNING) if kind in _PATIENCE:
                if event.cause != FINISHED_WALK:
                    case = cases.setdefault(kind, Case(self._due(now, kind)))
                    case.concerns = [*_others(case, event.cause), event]
            case AllClear(value=kind) if kind in cases:
                cases[kind].concerns = _others(cases[kind], event.cause)
            case AlertAcknowledged(value=kind, level=Level.WARNING) if kind in cases:
                cases[kind].spared = True
            case AlertEnded(value=kind, outcome="replaced") if kind in cases:
                cases[kind].spared = False
            case AlertEnded(value=kind):
                cases.pop(kind, None)
        self._plan(now)
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        """Repeat what is due."""
        for case in self.state.cases.values():
            if case.due <= now and not case.spared:
                concerns, case.concerns = case.concerns, []
                yield from (replace(each, time=now, level=Level.URGENT) for each in concerns)
        self._plan(now)

    def _due(self, now: float, kind: str) -> float:
        return now + min(_PATIENCE[kind], NIGHT.wait(self.profile.clock(now)))

    def _plan(self, now: float) -> None:
        dues = (case.due for case in self.state.cases.values() if case.concerns and not case.spared)
        self.deadline = max(now, min(dues, default=NEVER))


def _others(case: Case, cause: str) -> list[Concern]:
    return [each for each in case.concerns if each.cause != cause]
