"""Notes a kitchen appliance that has been on for longer than it usually is."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import AllClear, Concern, Finding, Level
from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.observations import Availability, Role, SensorChange, Source, Started
from hbp_engine.units import HOUR, MINUTE
from hbp_engine.wording import duration

KIND = "appliance_left_on"

_LIMIT = 3 * HOUR
"""Longer than nearly all cooking. A judgement: no recording has an appliance that was forgotten."""
_MARGIN = 1.25
"""The limit of an appliance that runs longer, as a multiple of its second longest run."""
_RUNS_KEPT = 10
_DROPOUT = 10 * MINUTE
"""A plug is back within this after a restart or a loss of Wi-Fi. A judgement."""


@dataclass(slots=True)
class _Appliance:
    source: Source
    started: float | None = None
    told: bool = False
    lost: float | None = None
    """When it was last known to be on, if nothing has been heard of it since."""
    given_up: float = 0.0
    """When it then counts as off."""
    long_runs: list[float] = field(default_factory=list)

    @property
    def limit(self) -> float:
        return max(_LIMIT, _MARGIN * kth_largest(self.long_runs, 2))

    def concern(self, now: float) -> Concern:
        name, lasted = self.source.name or self.source.id, duration(now - (self.started or now))
        message = f"A kitchen appliance ({name}) has been on for {lasted}."
        return Concern(now, KIND, Level.NOTICE, message, self.source.id, ask=False)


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
    consumes = (SensorChange, Availability, Started)
    produces = (Concern, AllClear)

    def observe(self, event: Event) -> Iterator[Finding]:
        now, appliances = event.time, self.state.appliances
        if isinstance(event, Started):
            for each in appliances.values():
                self._lose(now, each, event.since or now)
        elif isinstance(event, SensorChange | Availability) and self._watches(event.source):
            appliance = appliances.setdefault(event.source.id, _Appliance(event.source))
            appliance.source = event.source
            if event.active is None:
                self._lose(now, appliance, now)
            elif event.active:
                appliance.started, appliance.lost = appliance.started or now, None
                self.deadline = now
            else:
                yield from self._stop(now, appliance)

    def advance(self, now: float) -> Iterator[Finding]:
        for appliance in self.state.appliances.values():
            if appliance.started is None or (appliance.told and appliance.lost is None):
                continue
            due = appliance.given_up if appliance.lost else appliance.started + appliance.limit
            if now < due:
                self.deadline = min(self.deadline, due)
            elif appliance.lost:
                yield from self._stop(now, appliance)
            else:
                appliance.told = True
                yield appliance.concern(now)

    def _lose(self, now: float, appliance: _Appliance, since: float) -> None:
        """Wait for news of an appliance that was on. It may be off at the wall, or removed."""
        if appliance.started is not None:
            appliance.lost, appliance.given_up = appliance.lost or since, now + _DROPOUT
            self.deadline = min(self.deadline, appliance.given_up)

    def _stop(self, now: float, appliance: _Appliance) -> Iterator[Finding]:
        if appliance.started is None:
            return
        ended, told = appliance.lost or now, appliance.told
        if (run := ended - appliance.started) * _MARGIN > _LIMIT:
            appliance.long_runs = [*appliance.long_runs, run][-_RUNS_KEPT:]
        appliance.started, appliance.lost, appliance.told = None, None, False
        if told:
            note = f"It stopped reporting as on at {self.profile.local(ended):%H:%M}."
            yield AllClear(now, KIND, appliance.source.id, note)
            yield from (each.concern(now) for each in self.state.appliances.values() if each.told)

    def _watches(self, source: Source) -> bool:
        if source.role is not Role.APPLIANCE or source.remote:
            return False
        return self.profile.room_kind(source.room or "") == "kitchen"
