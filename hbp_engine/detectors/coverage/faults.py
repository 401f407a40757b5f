"""A sensor's fault, and how soon and how loudly it is told."""

from dataclasses import dataclass

from hbp_engine.findings import Level, Problem
from hbp_engine.observations import Role, Source
from hbp_engine.units import DAY, HOUR, MINUTE, NEVER

SIGNALS = frozenset({Role.FALL_SIGNAL, Role.HELP_BUTTON})
ROOM_SENSORS = frozenset({Role.MOTION, Role.PRESENCE})
GRACE = 30 * MINUTE
"""Longer than a restart, an update or a router reboot."""
_OFFLINE = {
    Role.HELP_BUTTON: (GRACE, GRACE),
    Role.FALL_SIGNAL: (GRACE, GRACE),
    Role.ENTRANCE: (2 * HOUR, 2 * HOUR),
    Role.BED: (2 * HOUR, 2 * HOUR),
    Role.MOTION: (GRACE, DAY),
    Role.PRESENCE: (GRACE, DAY),
    Role.DOOR: (DAY, DAY),
}
"""How long a sensor is unavailable before a notice, and before a warning. Judgements.

Appliances and switches are left out: many are unavailable whenever they are turned off.
"""
MUST_BE_AVAILABLE = frozenset(_OFFLINE)


@dataclass(frozen=True, slots=True)
class Fault:
    """Something that is wrong with one sensor."""

    source: Source
    problem: Problem
    since: float
    covered: bool = False
    """Nothing goes unwatched for it, as when another sensor sees the same room."""

    @property
    def kind(self) -> str:
        """The kind of alert that names it."""
        gone = self.problem in (Problem.OFFLINE, Problem.SILENT)
        return "sensor_offline" if gone else "sensor_fault"

    @property
    def key(self) -> str:
        """A dead sensor that at last turns unavailable is still the same fault."""
        return f"{self.kind} {self.source.id}"

    def moments(self) -> tuple[float, float]:
        """Give the times from which it is worth a notice, and a warning."""
        offline = self.problem is Problem.OFFLINE
        notice, warning = _OFFLINE[self.source.role] if offline else (0.0, 0.0)
        return self.since + notice, NEVER if self.covered else self.since + warning

    def level(self, now: float) -> Level | None:
        """Give the level that it calls for, if any."""
        notice, warning = self.moments()
        return Level.WARNING if now >= warning else Level.NOTICE if now >= notice else None
