"""Learns which Wi-Fi network is the home's, so that nobody has to type it in."""

from dataclasses import dataclass, field
from heapq import nlargest

from hbp_engine.units import HOUR

_ENOUGH = 6 * HOUR
"""A night at home is enough to know the network; an afternoon in a café is not."""
_NETWORKS_KEPT = 8


@dataclass(slots=True)
class HomeNetwork:
    """Takes the network that the phone has been on longest, while not known to be out."""

    seconds: dict[str, float] = field(default_factory=dict)
    current: str | None = None
    since: float = 0.0
    joined_away: bool = False

    def at_home(self, now: float) -> bool:
        """Whether the phone is on the home's network."""
        if self.current is None:
            return False
        so_far = 0.0 if self.joined_away else now - self.since
        return self.seconds.get(self.current, 0.0) + so_far >= max(
            _ENOUGH, *self.seconds.values(), 0
        )

    def connect(self, now: float, network: str | None, *, away: bool) -> None:
        """Note that the phone is now on `network`, or on none."""
        if self.current is not None and not (away and self.joined_away):
            self.seconds[self.current] = self.seconds.get(self.current, 0.0) + now - self.since
            kept = nlargest(_NETWORKS_KEPT, self.seconds.items(), key=lambda item: item[1])
            self.seconds = dict(kept)
        self.current, self.since, self.joined_away = network, now, away
