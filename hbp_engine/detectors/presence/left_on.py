"""Notes a kitchen appliance that has been on for longer than it usually is."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import AllClear, Concern, Finding, Level
from hbp_engine.observations import Availability, Role, SensorChange, Source
from hbp_engine.units import HOUR
from hbp_engine.wording import duration

KIND = "appliance_left_on"

_LIMIT = 3 * HOUR
"""Longer than nearly all cooking. A judgement: no recording has an appliance that was forgotten."""
_MARGIN = 1.25
"""The limit of an appliance that runs longer, as a multiple of its second longest run."""
_RUNS_KEPT = 10


@dataclass(slots=True)
class _Appliance:
    source: Source
    started: float | None = None
    told: bool = False
    long_runs: list[float] = field(default_factory=list)

    @property
    def limit(self) -> float:
        return max(_LIMIT, _MARGIN * sorted([0.0, 0.0, *self.long_runs])[-2])


@dataclass(slots=True)
class _State:
    appliances: dict[str, _Appliance] = field(default_factory=dict)


class LeftOnDetector(Detector[NoOptions, _State]):
    """Raises a notice when an appliance in the kitchen stays on, since it may be forgotten.

    One that has twice run longer, like a slow cooker, is given more time. An oven whose thermostat
    cuts its power is timed anew each time, so this is no guard against fire. It follows no paper.
    """

    name = "left_on"
    watches = "kitchen appliances left on"
    consumes = (SensorChange, Availability)
    produces = (Concern, AllClear)

    def observe(self, event: Event) -> Iterator[Finding]:
        if not isinstance(event, SensorChange | Availability) or not self._watches(event.source):
            return
        now, source = event.time, event.source
        appliance = self.state.appliances.setdefault(source.id, _Appliance(source))
        appliance.source = source
        if event.active:
            if appliance.started is None:
                appliance.started = now
                self.deadline = min(self.deadline, now + appliance.limit)
        elif appliance.started is not None:
            # Many appliances become unavailable when they are switched off at the wall.
            if (run := now - appliance.started) * _MARGIN > _LIMIT:
                appliance.long_runs = [*appliance.long_runs, run][-_RUNS_KEPT:]
            if appliance.told:
                note = f"It stopped reporting as on at {self.profile.local(now):%H:%M}."
                yield AllClear(now, KIND, source.id, note)
            appliance.started, appliance.told = None, False

    def advance(self, now: float) -> Iterator[Finding]:
        for appliance in self.state.appliances.values():
            if appliance.started is None or appliance.told:
                continue
            if now < (due := appliance.started + appliance.limit):
                self.deadline = min(self.deadline, due)
                continue
            appliance.told = True
            source = appliance.source
            message = (
                f"A kitchen appliance ({source.name or source.id}) has been on for "
                f"{duration(now - appliance.started)}."
            )
            yield Concern(now, KIND, Level.NOTICE, message, source.id, ask=False)

    def _watches(self, source: Source) -> bool:
        if source.role is not Role.APPLIANCE or source.remote:
            return False
        return self.profile.room_kind(source.room or "") == "kitchen"
