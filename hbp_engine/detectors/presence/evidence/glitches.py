"""Recognises the changes that a reconnection causes."""

from dataclasses import dataclass, field

from hbp_engine.units import MINUTE, NEVER

_SETTLING = MINUTE
"""The time that a bridge takes to send its devices' states again. A judgement."""
_TOGETHER = 2.0
"""Seconds. Sensors that drop out this close together have lost their bridge. They do not sleep."""


@dataclass(slots=True)
class Reconnections:
    """Which sensors have dropped out, and which have just come back."""

    lost: dict[str, tuple[float, bool]] = field(default_factory=dict)
    """When each dropped out, and whether it was on."""
    by_bridge: set[str] = field(default_factory=set)
    """Those that last dropped out together with another."""
    back: dict[str, float] = field(default_factory=dict)
    """When each that was on came back."""

    def drop_out(self, now: float, sensor: str, *, was_on: bool) -> None:
        """Note that a sensor is unavailable."""
        if sensor in self.lost:
            return
        self.by_bridge.discard(sensor)
        if others := [name for name, (at, _) in self.lost.items() if now - at <= _TOGETHER]:
            self.by_bridge.update(others, [sensor])
        self.lost[sensor] = now, was_on

    def come_back(self, now: float, sensor: str) -> None:
        """Note that a sensor is available."""
        if self.lost.pop(sensor, (now, False))[1]:
            self.back[sensor] = now

    def is_old_news(self, now: float, sensor: str, *, woke: bool) -> bool:
        """Whether turning on is a state that settles back, or that a bridge has sent again."""
        if woke:
            return sensor in self.by_bridge
        return now - self.back.pop(sensor, -NEVER) <= _SETTLING
