"""Learns which Wi-Fi network is the home's, so that nobody has to type it in."""

from dataclasses import dataclass, field
from heapq import nlargest

from ..units import HOUR

_ENOUGH = 6 * HOUR
"""A night at home is enough to know the network; an afternoon in a café is not."""
_REMEMBERED = 8


@dataclass(slots=True)
class HomeNetwork:
    """Takes the network that the phone has been on longest, while not known to be out."""

    seconds: dict[str, float] = field(default_factory=dict)
    current: str | None = None
    since: float = 0.0
    joined_away: bool = False

    @property
    def at_home(self) -> bool:
        """The phone is on the home's network."""
        longest = max(self.seconds.values(), default=0.0)
        return (
            self.current is not None and self.seconds.get(self.current, 0.0) == longest >= _ENOUGH
        )

    def connect(self, now: float, network: str | None, *, away: bool) -> None:
        """Note that the phone is now on `network`, or on none."""
        if self.current is not None and not (away and self.joined_away):
            self.seconds[self.current] = self.seconds.get(self.current, 0.0) + now - self.since
            kept = nlargest(_REMEMBERED, self.seconds.items(), key=lambda item: item[1])
            self.seconds = dict(kept)
        self.current, self.since, self.joined_away = network, now, away
