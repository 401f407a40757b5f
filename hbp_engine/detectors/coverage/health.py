"""Follows the home's sensors and buttons, and lists what is wrong with them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hbp_engine.detector import Event
from hbp_engine.findings import Away, HomeLayout, Problem
from hbp_engine.observations import (
    HOME_ROLES,
    Availability,
    BatteryLevel,
    Role,
    SensorChange,
    Signal,
    Source,
    Started,
)
from hbp_engine.units import HOUR, MINUTE, NEVER

from .faults import MUST_BE_AVAILABLE, ROOM_SENSORS, SIGNALS, Fault
from .link import Link
from .quiet import QuietSensors
from .stuck import LEAST_HELD, StuckSensors

BY_HAND = frozenset({Role.ENTRANCE, Role.DOOR, Role.APPLIANCE, Role.CONTROL})
"""What no pet can set off."""
_FIRES_IN_PASSING = ROOM_SENSORS | {Role.BED, Role.ENTRANCE}
"""What the person can't help setting off. They may well stop using a fridge or a kettle."""
_AT_ONCE = MINUTE
"""Sensors that drop out within this time have lost their bridge. A judgement."""
_SIGNAL_WORDS = frozenset({"sos", "help", "panic", "pendant", "fall"})
_SIGNAL_STUCK = {Role.HELP_BUTTON: 10 * MINUTE, Role.FALL_SIGNAL: 6 * HOUR}
"""Judgements: longer than a button's own reset, and than it takes to help somebody up."""


@dataclass(frozen=True, slots=True)
class Survey:
    """The state of the home's sensors at one moment."""

    sources: list[Source]
    working: list[Source]
    asleep: dict[str, float]
    """Until when each sleeping sensor counts as working."""
    faults: list[Fault]


@dataclass(slots=True)
class Health:
    """What is known of each of the home's sensors."""

    sources: dict[str, Source] = field(default_factory=dict)
    """Those that have been announced since the start."""
    links: dict[str, Link] = field(default_factory=dict)
    quiet: QuietSensors = field(default_factory=QuietSensors)
    stuck: StuckSensors = field(default_factory=StuckSensors)
    held: dict[str, float] = field(default_factory=dict)
    """Since when each button or fall sensor is on."""
    low: dict[str, Source] = field(default_factory=dict)
    """The batteries that are low."""
    noisy: tuple[str, ...] = ()
    away: bool = False
    returned: float = 0.0
    """When away mode last ended."""
    unreviewed: float | None = None
    """The time of the first trigger that has not been weighed."""

    def change(self, event: SensorChange) -> None:
        """Take in a change of state. It runs for every one, so it only counts."""
        key, now, active = event.source.id, event.time, event.active
        if link := self.links.get(key):
            link.report(now, active=active, woke=event.woke)
        if event.source.role in LEAST_HELD:
            self.stuck.switch(key, now, active=active)
        if active and not self.away and key not in self.noisy:
            self.quiet.trigger(key, now)
            if self.unreviewed is None:
                self.unreviewed = now

    def note(self, event: Event) -> None:
        """Take in any other news."""
        match event:
            case Availability() if event.source.role in HOME_ROLES or event.source.role in SIGNALS:
                self._connect(event)
            case Signal(held=True):
                self.held.setdefault(event.source.id, event.time)
            case Signal():
                self.held.pop(event.source.id, None)
            case BatteryLevel(low=True):
                self.low[event.source.id] = event.source
            case BatteryLevel():
                self.low.pop(event.source.id, None)
            case HomeLayout():
                self.noisy = event.noisy
            case Away():
                self.returned = event.time if self.away else self.returned
                self.away = event.value
                self.quiet.interrupt()
            case Started():
                self.sources.clear()
                self.low.clear()
                self.quiet.interrupt()

    def deadlines(self) -> Iterator[float]:
        """Give the moments at which a fault may appear with no news."""
        if self.unreviewed is not None:
            yield self.unreviewed + HOUR
        yield from (self._stuck_from(key) for key in self.held)

    def review(self, now: float, *, pets: bool) -> None:
        """Weigh the last hour's triggers, if that is due. A pet's prove nothing."""
        if (since := self.unreviewed) is None or now < since + HOUR:
            return
        asleep = self._asleep(now)
        heard = {
            key: source
            for key, source in self.sources.items()
            if key not in self.noisy and (self.links[key].dropped is None or key in asleep)
        }
        fired = [heard[key] for key in self.quiet.fired(since) if key in heard]
        if pets and not any(source.role in BY_HAND for source in fired):
            heard = {}
        self.quiet.review(now, since, heard)
        self.stuck.review(now, since, heard, fired)
        self.unreviewed = None

    def survey(self, now: float) -> Survey:
        """Say which sensors work, and what is wrong with the others."""
        asleep, sources = self._asleep(now), list(self.sources.values())
        broken = {fault.source.id: fault for fault in self._broken(now, asleep)}
        working = [source for source in sources if source.id not in broken]
        seen = {source.room for source in working if source.role in ROOM_SENSORS} - {None}
        faults = [
            replace(fault, covered=fault.source.role in ROOM_SENSORS and fault.source.room in seen)
            for fault in broken.values()
        ]
        faults += [
            Fault(source, Problem.NOISY, now, covered=True)
            for source in working
            if source.id in self.noisy
        ]
        faults += [
            Fault(battery, Problem.BATTERY, now, covered=not self._powers_a_signal(battery))
            for battery in self.low.values()
        ]
        return Survey(sources, working, asleep, faults)

    def _connect(self, event: Availability) -> None:
        key = event.source.id
        link = self.links.setdefault(key, Link())
        if event.available:
            link.connect(event.time)
        else:
            link.drop(event.time, seen=key in self.sources)
        self.sources[key] = event.source
        self.stuck.interrupt(key)

    def _broken(self, now: float, asleep: dict[str, float]) -> Iterator[Fault]:
        dead, stuck = self.quiet.dead(), self.stuck.stuck()
        for key, source in self.sources.items():
            dropped = self.links[key].dropped
            if dropped is not None and key not in asleep and source.role in MUST_BE_AVAILABLE:
                yield Fault(source, Problem.OFFLINE, dropped)
            elif key in stuck:
                yield Fault(source, Problem.STUCK, stuck[key])
            elif key in self.held and now >= self._stuck_from(key):
                yield Fault(source, Problem.STUCK, self.held[key])
            # One that is on can't fire, and may be right to be on.
            elif key in dead and source.role in _FIRES_IN_PASSING and key not in self.stuck.spells:
                yield Fault(source, Problem.SILENT, dead[key])

    def _stuck_from(self, key: str) -> float:
        source = self.sources.get(key)
        return self.held[key] + _SIGNAL_STUCK.get(source.role, NEVER) if source else NEVER

    def _asleep(self, now: float) -> dict[str, float]:
        links, occupied = self.links, NEVER if self.away else self.returned
        until = {
            key: links[key].asleep_until(source.role, links.values(), occupied)
            for key, source in self.sources.items()
            if links[key].dropped is not None and source.role not in SIGNALS
        }
        if until and self._bridge_lost(until):
            return {}
        return {key: moment for key, moment in until.items() if moment > now}

    def _bridge_lost(self, asleep_until: dict[str, float]) -> bool:
        """Whether every room's sensor is unavailable, and the last to go did not just nod off."""
        rooms = [key for key, source in self.sources.items() if source.role in ROOM_SENSORS]
        drops = {key: at for key in rooms if (at := self.links[key].dropped) is not None}
        return len(drops) == len(rooms) and any(
            self.links[key].dropped_early or not asleep_until[key]
            for key, moment in drops.items()
            if moment > max(drops.values()) - _AT_ONCE
        )

    def _powers_a_signal(self, battery: Source) -> bool:
        """Whether a battery is that of a help button or a fall sensor, going by its name."""
        name = battery.name.casefold()
        if _SIGNAL_WORDS.intersection(name.split()):
            return True
        return bool(name) and any(
            source.role in SIGNALS and source.name.casefold().startswith(name)
            for source in self.sources.values()
        )
