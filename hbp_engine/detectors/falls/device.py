"""What is kept in memory of one stream."""

from collections import deque
from dataclasses import dataclass, field
from statistics import median

from hbp_engine.findings import MotionBlock
from hbp_engine.profile import Placement
from hbp_engine.units import NEVER

from .impacts import Impact, Impacts

# From the physics of air, and a phone barometer's noise of about 0.02 hPa. Not tried on real falls.
_SANK = (0.06, 0.25)
"""In hPa: half a metre, and two metres, beyond which it is a lift, stairs or a door's gust."""
_LEVEL = 0.015
"""A smaller rise in pressure, in hPa, shows that the device did not sink."""
_BAROMETER_ODDS = 3.0
"""Multiplies the odds of a fall if the device sank, and divides them if not. A judgement."""
_BEFORE, _AFTER = (-8.0, -2.0), (2.0, 8.0)
"""Seconds from the impact."""
BAROMETER_READY = _AFTER[1]


@dataclass(slots=True)
class Device:
    """A stream's last few seconds."""

    impacts: Impacts = field(default_factory=Impacts)
    placement: Placement = "pocket"
    offset: float = 0.0
    carried: bool = False
    jolted: float = -NEVER
    """When it last felt any jolt, in epoch time like the rest."""
    hard_jolt: float = -NEVER
    """The latest impact that was at all like a fall."""
    suspected: float = -NEVER
    since: float = NEVER
    """From when the stream is unbroken..."""
    newest: float = -NEVER
    """...and until when."""
    pressures: deque[tuple[float, float]] = field(default_factory=lambda: deque(maxlen=24))

    def add(self, block: MotionBlock) -> list[Impact]:
        """Take a second, and give the impact whose window it completes, if any."""
        self.placement, self.offset = block.placement, block.offset
        self.newest = block.start + block.offset
        if block.fresh:
            self.since = self.newest
        if block.pressure is not None:
            self.pressures.append((self.newest, block.pressure))
        found = self.impacts.add(block.start, block.acceleration)
        if self.impacts.is_jolted:
            self.jolted = self.newest
        return found

    def odds_by_height(self, impact: float) -> float:
        """Give the factor on the odds of a fall from how far the device sank, or else 1."""
        before, after = (
            [value for time, value in self.pressures if start <= time - impact <= end]
            for start, end in (_BEFORE, _AFTER)
        )
        if min(len(before), len(after)) < 3:
            return 1.0
        rise = median(after) - median(before)
        if _SANK[0] <= rise <= _SANK[1]:
            return _BAROMETER_ODDS
        return 1 / _BAROMETER_ODDS if rise < _LEVEL else 1.0
