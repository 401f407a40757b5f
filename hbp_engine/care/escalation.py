"""Makes a warning urgent when it has lasted as long as its concern allows, or at night."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..detector import Detector, Event, NoOptions
from ..findings import AlertAcknowledged, AlertEnded, AllClear, Concern, Finding, Level
from ..units import NEVER
from .night import NIGHT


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
    """Its state and options are stored under this name. It serves any subject."""
    watches = "making an alert urgent when they are out at night, or lost for long"
    consumes = (Concern, AllClear, AlertAcknowledged, AlertEnded)
    produces = (Concern,)

    def observe(self, event: Event) -> tuple[()]:
        """Follow the alerts whose concerns have an `urgent_after`."""
        cases, now = self.state.cases, event.time
        match event:
            case Concern(value=kind, level=Level.WARNING) if event.urgent_after is not None:
                wait = min(event.urgent_after, NIGHT.wait(self.profile.clock(now)))
                case = cases.setdefault(kind, Case(now + wait))
                case.concerns = [*_others(case, event.cause), event]
            case AllClear(value=kind) if kind in cases:
                cases[kind].concerns = _others(cases[kind], event.cause)
            case AlertAcknowledged(value=kind, level=Level.WARNING) if kind in cases:
                cases[kind].spared = True
            case AlertEnded(value=kind, outcome="replaced") if kind in cases:
                cases[kind].spared = False
            case AlertEnded(value=kind):
                cases.pop(kind, None)
        self._schedule(now)
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        """Repeat what is due."""
        for case in self.state.cases.values():
            if case.due <= now and not case.spared:
                concerns, case.concerns = case.concerns, []
                yield from (replace(each, time=now, level=Level.URGENT) for each in concerns)
        self._schedule(now)

    def _schedule(self, now: float) -> None:
        dues = (case.due for case in self.state.cases.values() if case.concerns and not case.spared)
        self.deadline = max(now, min(dues, default=NEVER))


def _others(case: Case, cause: str) -> list[Concern]:
    return [each for each in case.concerns if each.cause != cause]
