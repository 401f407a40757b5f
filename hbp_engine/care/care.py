"""The last stage of every monitor."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..detector import Detector, Event, NoOptions
from ..findings import (
    Alert,
    AlertEnded,
    AlertEscalated,
    AllClear,
    Away,
    Concern,
    Coverage,
    DetectorFailed,
    Finding,
    Learning,
    Level,
    Status,
)
from ..observations import AllIsWell, Started
from ..wording import listing
from .alerts import Alerts
from .status import assess

FAULT = "monitoring_fault"


@dataclass(slots=True)
class _State:
    alerts: Alerts = field(default_factory=Alerts)
    coverage: Coverage | None = None
    away: bool = False
    learned: int = 0
    unwatched: list[str] = field(default_factory=list)
    status: Status | None = None


class Care(Detector[NoOptions, _State]):
    """Keeps the open alerts and the status. It is a detector, but not an optional one."""

    name = "care"
    watches = "alerts"
    consumes = (Concern, AllClear, AllIsWell, Coverage, Away, Learning, DetectorFailed, Started)
    produces = (Alert, AlertEscalated, AlertEnded, Status)

    def observe(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        match event:
            case Concern():
                yield from state.alerts.consider(event)
            case AllClear():
                yield from state.alerts.clear(event)
            case AllIsWell():
                for alert in state.alerts.open():
                    if alert.value not in (FAULT, "routine_change"):
                        yield state.alerts.end(now, alert.value, "checked")
            case Coverage():
                state.coverage = event
            case Away():
                state.away = event.value
            case Learning():
                state.learned = event.value
            case DetectorFailed():
                state.unwatched = sorted({*state.unwatched, event.watches})
                lost = listing(state.unwatched)
                message = f"Part of the monitoring has failed. No longer watched: {lost}."
                yield from state.alerts.consider(Concern(now, FAULT, Level.WARNING, message))
            case Started():
                state.unwatched.clear()
        # The status follows once everything that happens at this moment is known.
        self.deadline = now

    def advance(self, now: float) -> Iterator[Finding]:
        state = self.state
        if not state.unwatched:
            yield from state.alerts.clear(AllClear(now, FAULT))
        alerts = state.alerts.open()
        condition, reason = assess(alerts, state.coverage, away=state.away, learned=state.learned)
        status = Status(now, condition, reason, alerts)
        if state.status is None or replace(state.status, time=now) != status:
            state.status = status
            yield status
