"""Signs of life from the home's own sensors."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..detector import Detector, Event, NoOptions
from ..findings import Finding, HouseholdMotion, SignOfLife
from ..observations import Availability, Role, SensorChange, Source
from ..units import HOUR, MINUTE, NEVER

_ANYONES = frozenset({Role.MOTION, Role.PRESENCE, Role.BED})
"""Roles that a cat or a robot vacuum can set off."""
_RETRIGGERED = 15 * MINUTE
"""A motion sensor that stays on for this long is being kept on by movement..."""
_STUCK = 2 * HOUR
"""...unless it stays on for this long."""
_APPLIANCE_REST = 30 * MINUTE
"""An appliance that starts again sooner is following its own thermostat or programme."""


@dataclass(slots=True)
class _State:
    held: dict[str, tuple[Source, float]] = field(default_factory=dict)
    """The motion sensors that are on, and since when."""
    switched: dict[str, float] = field(default_factory=dict)
    """When each appliance last started or stopped."""


class HomeSignsDetector(Detector[NoOptions, _State]):
    """Tells which sensor changes mean that somebody moved, and whom to credit.

    A presence sensor that stays on is no sign of life: someone lying on the floor is present.
    """

    name = "home_signs"
    watches = "movement in the home"
    consumes = (SensorChange, Availability)
    produces = (SignOfLife, HouseholdMotion)

    def observe(self, event: Event) -> Iterable[Finding]:
        if not isinstance(event, SensorChange):
            assert isinstance(event, Availability)
            self.state.held.pop(event.source.id, None)
            return ()
        source, time, state = event.source, event.time, self.state
        role = source.role
        if role is Role.APPLIANCE:
            rested = time - state.switched.get(source.id, -NEVER) > _APPLIANCE_REST
            state.switched[source.id] = time
            if not rested:
                return ()
        if not event.active:
            state.held.pop(source.id, None)
            # Getting out of bed is movement, but says nothing of where to.
            return (self._sign(time, source, None),) if role is Role.BED else ()
        if role is Role.MOTION:
            state.held[source.id] = (source, time)
            if self.deadline == NEVER:
                self.deadline = time + _RETRIGGERED
        return (self._sign(time, source, source.room),)

    def advance(self, now: float) -> Iterator[Finding]:
        state = self.state
        state.held = {key: held for key, held in state.held.items() if now - held[1] <= _STUCK}
        for source, since in state.held.values():
            self.deadline = now + _RETRIGGERED
            if now - since >= _RETRIGGERED:
                yield self._sign(now, source, None, fresh=False)

    def _sign(self, now: float, source: Source, room: str | None, *, fresh: bool = True) -> Finding:
        certain = fresh and not (self.profile.others and source.role in _ANYONES)
        return (HouseholdMotion if source.shared else SignOfLife)(now, room, source.role, certain)
