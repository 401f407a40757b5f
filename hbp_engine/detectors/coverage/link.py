"""Whether a sensor is connected, and whether it has a habit of sleeping when idle."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hbp_engine.observations import Role
from hbp_engine.units import DAY, HOUR, MINUTE

_NAPS_KEPT = 20
"""A judgement: about two days of a busy room, so that a night is among them."""
_EARLIEST, _LATEST = 0.8, 2.0
"""Shares of its usual idle time between which a sensor drops off. A judgement, as are the rest."""
_CHECK_INTERVAL = 5 * MINUTE
"""An integration may look for idle devices only this often."""
_SAME_MAKE = 0.1
"""Sensors that drop off after the same idle time, to within this share, are taken to be alike."""
_OVERDUE = 2.0
"""A sensor is lost once it has been away this many times its longest nap..."""
_LEAST_OVERDUE = {Role.MOTION: 36 * HOUR, Role.PRESENCE: 36 * HOUR, Role.BED: 36 * HOUR}
_LEAST_OVERDUE_DOOR = 7 * DAY
"""...and for longer than a room, a bed or a door usually goes unused."""


@dataclass(slots=True)
class Link:
    """One sensor's connection. A nap is a spell of `unavailable` that ends with a trigger."""

    changed: float = 0.0
    """When it last reported anything."""
    dropped: float | None = None
    """Since when it is unavailable."""
    idle: float | None = None
    """How long it had been idle when it last dropped out. None if that was not seen."""
    away: float = 0.0
    """How long it was last unavailable."""
    naps: list[tuple[float, float]] = field(default_factory=list)
    """The idle time before each of its latest naps, and the nap's length."""

    def drop(self, now: float, *, seen: bool) -> None:
        """Note that it is unavailable. At start-up, the moment of that was not `seen`."""
        if self.dropped is None:
            self.dropped, self.idle = now, now - self.changed if seen else None

    def connect(self, now: float) -> None:
        """Note that it is available."""
        self.away = 0.0 if self.dropped is None else now - self.dropped
        self.dropped, self.changed = None, now

    def report(self, now: float, *, active: bool, woke: bool) -> None:
        """Learn from a change of state."""
        if woke and self.idle is not None:
            self.naps = [*self.naps[1 - _NAPS_KEPT :], (self.idle, self.away)]
        elif active and self.naps and now - self.changed > self._longest_idle():
            self.naps = []
        self.changed = now

    def asleep_until(self, role: Role, others: Iterable["Link"], occupied: float) -> float:
        """Give the time up to which being unavailable passes for sleep. Zero if it does not.

        Only the time from `occupied` on counts: in an empty home nothing wakes a sensor.
        """
        if self.dropped is None or not self._dropped_off(others):
            return 0.0
        longest = max((length for _, length in self.naps), default=0.0)
        least = _LEAST_OVERDUE.get(role, _LEAST_OVERDUE_DOOR)
        return max(self.dropped, occupied) + max(_OVERDUE * longest, least)

    @property
    def dropped_early(self) -> bool:
        """Whether it last went sooner than it nods off. One such time before is no habit."""
        soonest = sorted(idle for idle, _ in self.naps)[:2]
        return self.idle is not None and self.idle < _EARLIEST * max(soonest, default=0.0)

    def _dropped_off(self, others: Iterable["Link"]) -> bool:
        if self.idle is None:
            return bool(self.naps)
        if self.naps:
            return self.idle <= self._longest_idle()
        return any(
            abs(self.idle - idle) < _SAME_MAKE * idle for other in others for idle, _ in other.naps
        )

    def _longest_idle(self) -> float:
        return _LATEST * max(self.naps)[0] + _CHECK_INTERVAL
