"""Signs of life from the home's own sensors."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ..detector import Detector, Event, NoOptions
from ..findings import Finding, HouseholdMotion, SignOfLife
from ..observations import Role, SensorChange
from ..units import HOUR, MINUTE

_ANYONES = frozenset({Role.MOTION, Role.PRESENCE, Role.BED})
"""Roles that a cat or a robot vacuum can set off."""
_RETRIGGERED = 5 * MINUTE
"""A motion sensor that stays on for longer was kept on by movement..."""
_STUCK = 3 * HOUR
"""...unless it stays on for this long."""
_APPLIANCE_REST = 30 * MINUTE
"""An appliance that starts again sooner is following its own thermostat or programme."""


@dataclass(slots=True)
class _State:
    changed: dict[str, float] = field(default_factory=dict)


class HomeSignsDetector(Detector[NoOptions, _State]):
    """Tells which sensor changes mean that somebody moved, and whom to credit.

    A presence sensor that stays on is no sign of life: someone lying on the floor is present.
    """

    name = "home_signs"
    watches = "movement in the home"
    consumes = (SensorChange,)
    produces = (SignOfLife, HouseholdMotion)

    def observe(self, event: Event) -> Iterable[Finding]:
        assert isinstance(event, SensorChange)
        source, time, changed = event.source, event.time, self.state.changed
        role = source.role
        lasted = time - changed.get(source.id, time - _STUCK)
        changed[source.id] = time

        if event.active:
            moved = role is not Role.APPLIANCE or lasted > _APPLIANCE_REST
        else:
            moved = role is Role.BED or (_RETRIGGERED < lasted < _STUCK and role is Role.MOTION)
        if not moved:
            return ()
        if source.shared:
            return (HouseholdMotion(time, source.room, role),)
        certain = not (self.profile.others and role in _ANYONES)
        if event.active:
            return (SignOfLife(time, source.room, role, certain),)
        # Turning off comes some time after the movement, and says nothing of where they are now.
        return (SignOfLife(time, None, role, certain and role is Role.BED),)
