"""Shows the coverage whenever it changes, and has an outage reported."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ...detector import Detector, Event, NoOptions
from ...findings import AllClear, Away, Carried, Concern, Coverage, Finding
from ...findings.outdoors import AtHome, Position
from ...observations import (
    Availability,
    Heard,
    HeartRate,
    OnBody,
    SensorChange,
    SlowTagReading,
    SparseMotion,
    Started,
)
from ...units import NEVER
from .outage import NAME, Outage
from .sources import Sources


@dataclass(slots=True)
class _State:
    sources: Sources = field(default_factory=Sources)
    outage: Outage = field(default_factory=Outage)
    shown: Coverage | None = None
    away: bool = False


class CoverageDetector(Detector[NoOptions, _State]):
    """Follows the motion sensors' availability and the freshness of phone and watch.

    A quiet phone alone raises no alert here, as phones doze every night; the silence detector
    raises `no_data` once the quiet is longer than usual.
    """

    name = NAME
    watches = "whether the sensors are working"
    consumes = (
        Started,
        Availability,
        SensorChange,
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
    produces = (Coverage, Concern, AllClear)

    def observe(self, event: Event) -> tuple[()]:
        if type(event) is SensorChange:
            if link := self.state.sources.links.get(event.source.id):
                link.report(event.time, active=event.active, woke=event.woke)
            return ()
        if isinstance(event, Away):
            self.state.away = event.value
        else:
            self.state.sources.note(event)
        # Sources that are announced at one moment are judged together.
        self.deadline = event.time
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        state, sources = self.state, self.state.sources
        coverage = sources.assess(now, self.profile, state.shown)
        if state.shown is None or replace(state.shown, time=now) != coverage:
            state.shown = coverage
            yield coverage
        yield from state.outage.report(
            coverage,
            self.profile.name,
            sensors_expected=bool(sources.sensors) and not state.away,
            signal_lost=sources.signal_lost,
        )
        moments = (*sources.fresh_until(), *state.outage.deadlines(), *sources.asleep(now).values())
        self.deadline = min((moment for moment in moments if moment > now), default=NEVER)

    def restore(self, saved: Mapping[str, Any]) -> None:
        """Also read the earlier, flat state, from which each part takes its own fields."""
        state = saved["state"]
        super().restore({**saved, "state": {"sources": state, "outage": state, **state}})
