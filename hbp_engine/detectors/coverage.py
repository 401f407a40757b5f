"""What is watching the person, so that missing data never passes for "fine" or "still"."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..detector import Detector, Event, NoOptions
from ..findings import AllClear, Away, Concern, Coverage, Finding, Level
from ..observations import Availability, Heard, HeartRate, OnBody, Role, Source, Started
from ..units import DAY, HOUR, MINUTE, NEVER
from ..wording import duration, listing

_DEVICE_FRESH = 2 * HOUR
"""An idle phone reports only when its battery level drops; after this it may be dead."""
_WORN_FRESH = 45 * MINUTE
"""Three missed passes of a watch."""
_BLIND_TOO_LONG = 30 * MINUTE
"""Longer than a restart, an update or a router reboot."""
_DARK_TOO_LONG = DAY


@dataclass(slots=True)
class _State:
    sensors: dict[str, tuple[Source, bool]] = field(default_factory=dict)
    heard: float = 0.0
    pulse: float = 0.0
    worn: dict[str, float] = field(default_factory=dict)
    """When each device that is on the body was last heard from."""
    shown: Coverage | None = None
    failing_since: float | None = None
    raised: Level | None = None
    away: bool = False


class CoverageDetector(Detector[NoOptions, _State]):
    """Follows the motion sensors' availability and the freshness of phone and watch.

    A quiet phone alone raises no alert here, as phones doze every night; the silence detector
    raises `no_data` once the quiet is longer than usual.
    """

    name = "coverage"
    watches = "whether the sensors are working"
    consumes = (Started, Availability, Heard, OnBody, HeartRate, Away)
    produces = (Coverage, Concern, AllClear)

    def observe(self, event: Event) -> tuple[()]:
        state = self.state
        match event:
            case Started():
                state.sensors.clear()
            case Availability() if event.source.role in (Role.MOTION, Role.PRESENCE):
                state.sensors[event.source.id] = (event.source, event.available)
            case Heard():
                state.heard = event.time
                if event.source.device in state.worn:
                    state.worn[event.source.device] = event.time
            case OnBody(worn=True):
                state.worn.setdefault(event.source.device, 0.0)
            case OnBody():
                state.worn.pop(event.source.device, None)
            case HeartRate():
                state.pulse = event.time
            case Away():
                state.away = event.value
        # Sources that are announced at one moment are judged together.
        self.deadline = event.time
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        state = self.state
        worn_until = max([state.pulse, *state.worn.values()]) + _WORN_FRESH
        carried_until = state.heard + _DEVICE_FRESH
        coverage = self._assess(
            now,
            worn=now < worn_until and worn_until > _WORN_FRESH,
            carried=now < carried_until and state.heard > 0,
        )
        if state.shown is None or replace(state.shown, time=now) != coverage:
            state.shown = coverage
            yield coverage
        yield from self._report(now, coverage)
        since = NEVER if state.failing_since is None else state.failing_since
        moments = (worn_until, carried_until, since + _BLIND_TOO_LONG, since + _DARK_TOO_LONG)
        self.deadline = min((moment for moment in moments if moment > now), default=NEVER)

    def _assess(self, now: float, *, worn: bool, carried: bool) -> Coverage:
        sensors = self.state.sensors.values()
        working = [source for source, available in sensors if available]
        rooms = {source.room for source, _ in sensors if source.room}
        dark = tuple(sorted(rooms - {source.room for source in working}))
        watching = carried or any(not source.shared for source in working)

        if sensors and not working:
            reason = "None of the motion sensors is reporting."
        elif not watching and working:
            reason = (
                "The home's sensors are shared with someone else, and no phone or watch of "
                f"{self.profile.name}'s is reporting."
            )
        elif not watching:
            reason = "No motion sensor, phone or watch is reporting."
        elif dark:
            names = listing([self.profile.room_name(room) for room in dark])
            reason = f"No motion sensor is reporting from the {names}."
        else:
            reason = ""
        return Coverage(now, watching, reason, bool(working), worn, carried, dark)

    def _report(self, now: float, coverage: Coverage) -> Iterator[Finding]:
        state = self.state
        all_lost = bool(state.sensors) and not coverage.home
        if state.away or not (all_lost or coverage.dark_rooms):
            if state.raised:
                yield AllClear(now, "no_data", self.name)
            state.failing_since = state.raised = None
            return
        if state.failing_since is None:
            state.failing_since = now
        if now < state.failing_since + _BLIND_TOO_LONG:
            return
        grave = all_lost or now >= state.failing_since + _DARK_TOO_LONG
        level = Level.WARNING if grave else Level.NOTICE
        if state.raised is None or level.rank > state.raised.rank:
            state.raised = level
            message = (
                f"{coverage.reason} That has lasted {duration(now - state.failing_since)}, "
                f"so a problem of {self.profile.name}'s could go unnoticed."
            )
            yield Concern(now, "no_data", level, message, self.name)
