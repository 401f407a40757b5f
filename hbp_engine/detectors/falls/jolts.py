"""Learns how like a fall this person's everyday jolts are."""

from dataclasses import dataclass, field

from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.units import DAY, HOUR

_SUSPICIONS_A_DAY = 2
"""Suspicions that a day of wear may hold without any allowance being made."""
_FEWEST_ALLOWED = 4
"""Suspicions that are allowed however short the wear has been."""
_JUST_ABOVE = 0.005
"""The probability by which a limit clears the jolt that set it."""
_LEAST_WEAR = 6 * HOUR
"""The wear that is needed before any allowance is made."""
_MEMORY = 14 * DAY
"""The time of wear for which a jolt is remembered."""
_FLOOR_MARGIN = 1.25
"""The floor, as a multiple of the probability of a faint jolt that alerted needlessly."""
_HIGHEST_FLOOR = 0.5
"""A jolt that is more likely a fall than not is always watched."""
_MOST_ALLOWANCE = 3.0
"""The most by which the odds are divided, so that a plain fall is still watched, and suspected."""


@dataclass(slots=True)
class Jolts:
    """The jolts at one placement after which the person walked, or said that all was well."""

    worn: float = 0.0
    """Seconds of motion that have been seen."""
    harmless: list[tuple[float, float]] = field(default_factory=list)
    """The reading of `worn` at each, and its probability."""
    excused: list[tuple[float, float]] = field(default_factory=list)
    """The same of faint ones that raised a needless alert."""

    def add(self, probability: float, threshold: float) -> None:
        """Note a jolt that was no fall, if it was like one."""
        if probability >= threshold:
            recent = [each for each in self.harmless if self.worn - each[0] < _MEMORY]
            self.harmless = [*recent, (self.worn, probability)]

    def excuse(self, probability: float) -> None:
        """Note a faint jolt whose alert was needless."""
        recent = [each for each in self.excused if self.worn - each[0] < _MEMORY]
        self.excused = [*recent, (self.worn, probability)]

    def floor(self) -> float:
        """Give the probability up to which faint jolts have raised needless alerts."""
        recent = (chance for worn, chance in self.excused if self.worn - worn < _MEMORY)
        return min(max(recent, default=0.0) * _FLOOR_MARGIN, _HIGHEST_FLOOR)

    def allowance(self, threshold: float) -> float:
        """Give the factor on the odds that would have left `_SUSPICIONS_A_DAY` of these."""
        recent = [chance for worn, chance in self.harmless if self.worn - worn < _MEMORY]
        allowed = max(round(_SUSPICIONS_A_DAY * min(self.worn, _MEMORY) / DAY), _FEWEST_ALLOWED)
        if self.worn < _LEAST_WEAR or len(recent) <= allowed:
            return 1.0
        edge = min(kth_largest(recent, allowed + 1) + _JUST_ABOVE, 0.999)
        return max(threshold / (1 - threshold) * (1 - edge) / edge, 1 / _MOST_ALLOWANCE)
