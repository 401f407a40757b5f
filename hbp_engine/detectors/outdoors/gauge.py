"""Weighs how far the person is from what is usual against how long that has lasted."""

from dataclasses import dataclass, field
from typing import Literal

from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.units import MINUTE, NEVER

_MEMORY_DAYS = 60
"""Days for which the farthest distance is kept."""
_RECENT_DAYS = 28
"""The limit comes from these. The older ones only show how often they travel."""
MARGIN = 1.2
"""The limit, as a multiple of the usual farthest distance."""
_MOST_HASTE = 3.0
"""Being many times the limit away shortens the wait by at most this factor."""
RIDE = 5.0
"""In m/s. A ride is far from everything in no time, so its distance does not shorten the wait."""
_LONGEST_STEP = 30 * MINUTE
"""The most time that one position adds to the evidence."""


@dataclass(frozen=True, slots=True)
class Scale:
    """The bounds of a limit in metres, and the times that go with it."""

    least: float
    most: float
    wait: float
    """At the limit, before an alert."""
    calm: float
    """Within the limit, before it ends."""
    learning_days: int


@dataclass(slots=True)
class Gauge:
    """Learns the limit for one kind of unusual place, and gathers evidence beyond it."""

    peaks: list[int] = field(default_factory=lambda: [0])
    """How far each day strayed, in metres. The last is today's."""
    strayed: float = 0.0
    """At the last position, which was taken at `seen`."""
    seen: float = 0.0
    since: float | None = None
    """When the limit was passed."""
    last_beyond: float = 0.0
    count: int = 0
    """Different positions in a row beyond the limit."""
    evidence: float = 0.0
    haste: float = 0.0
    """The evidence that each second adds. It is 0 until the positions bear each other out."""
    stage: Literal["quiet", "raised", "answered"] = "quiet"

    @property
    def pending(self) -> bool:
        """Whether the limit is passed, and nobody has been told."""
        return self.stage == "quiet" and self.count > 0

    def limit(self, scale: Scale) -> float:
        """Give a little more than the second farthest day, so that one odd day changes nothing."""
        usual = kth_largest(self.peaks[-1 - _RECENT_DAYS : -1], 2)
        return min(max(MARGIN * usual, scale.least), scale.most)

    def next_day(self) -> None:
        """Begin a new day's peak."""
        self.peaks = [*self.peaks[-_MEMORY_DAYS:], 0]

    def take(self, taken: float, strayed: float, step: float, limit: float) -> None:
        """Take a position that has strayed so far, `step` metres from the one before."""
        agreed = min(strayed, self.strayed)
        if step > 0:
            self.peaks[-1] = max(self.peaks[-1], round(agreed))
        if strayed <= limit:
            self.count, self.evidence, self.haste = 0, 0.0, 0.0
            self.since = None if self.stage == "quiet" else self.since
        else:
            self.count += step > 0 or not self.count
            self.since, self.last_beyond = self.since or taken, taken
            # Two wild fixes seldom fall on the same side.
            if self.count > 2 or (self.count == 2 and step < strayed):
                riding = step > RIDE * (taken - self.seen)
                self.haste = 1.0 if riding else min(max(agreed / limit, 1.0), _MOST_HASTE)
                self.evidence += self.haste * min(taken - self.seen, _LONGEST_STEP)
        self.strayed, self.seen = strayed, taken

    def due(self, scale: Scale) -> float:
        """Give the time for an alert, if the person stays where they are."""
        if self.stage != "quiet" or not self.haste:
            return NEVER
        return self.seen + (scale.wait - self.evidence) / self.haste

    def reset(self) -> None:
        """End the episode."""
        self.stage, self.since = "quiet", None
        self.count, self.evidence, self.haste = 0, 0.0, 0.0
