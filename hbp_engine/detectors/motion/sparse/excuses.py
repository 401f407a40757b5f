"""What the other detectors know that explains an unusual hour."""

from dataclasses import dataclass, field
from typing import Literal

from hbp_engine.units import HOUR, MINUTE

Reason = Literal["away", "out", "asleep", "charging"]

_SPELLS_KEPT = 6
_LEAST_EXCUSED = 15 * MINUTE
"""So much of an hour must be excused for the hour to be."""


@dataclass(slots=True)
class Excuses:
    """Remembers what excuses an unusual hour.

    When each reason held. An hour is judged some time after its end, so the past is kept.
    """

    since: dict[str, float] = field(default_factory=dict)
    past: dict[str, list[tuple[float, float]]] = field(default_factory=dict)

    def note(self, reason: Reason, now: float, *, holds: bool) -> None:
        """Take the news that a reason holds, or no longer does."""
        if holds:
            self.since.setdefault(reason, now)
        elif (since := self.since.pop(reason, None)) is not None:
            self.past[reason] = [*self.past.get(reason, ()), (since, now)][-_SPELLS_KEPT:]

    def held(self, reason: Reason, start: float) -> bool:
        """Tell whether it held for a good part of the hour from `start`."""
        end = start + HOUR
        spans = [*self.past.get(reason, ()), (self.since.get(reason, end), end)]
        seconds: float = sum(max(min(last, end) - max(first, start), 0) for first, last in spans)
        return seconds >= _LEAST_EXCUSED
