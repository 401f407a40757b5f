"""One running spell without some kind of evidence, and what is learned when it ends."""

from dataclasses import dataclass, field

from hbp_engine.profile import Profile
from hbp_engine.units import MINUTE

from .limits import OUT, SHORTEST, Silences

_MOST_UNSEEN = 15 * MINUTE
"""A silence of which more went unseen is not learned."""
_SHORTEST_OUTING = 15 * MINUTE
"""Shorter outings are not kept as precedents."""
_MOST_GROWTH = 1.5
"""A silence that raised an alert is learned as at most this many times its limit, so that one
bad day cannot make the next go unnoticed, while a new habit stops alarming after a few."""


@dataclass(slots=True)
class Watch:
    """The time since the last sign of some kind."""

    since: float | None = None
    place: str = ""
    unseen: float = 0.0
    """How much of this silence fell in an outage."""
    limit: float = 0.0
    """The limit that this silence has passed, if it has."""
    silences: Silences = field(default_factory=Silences)

    def restart(self, now: float, place: str, profile: Profile) -> None:
        """End the silence with a sign of life, and learn from it if it was seen whole."""
        if self.since is not None and self.unseen <= _MOST_UNSEEN:
            length = now - self.since
            if length >= (_SHORTEST_OUTING if self.place == OUT else SHORTEST):
                learned = min(length, _MOST_GROWTH * self.limit) if self.limit else length
                self.silences.add(self.since, profile.clock(self.since), learned, self.place)
                length = learned
            self.silences.watched += length
        self.since = now
        self.place = place
        self.unseen = self.limit = 0.0

    def inherit(self, other: "Watch") -> None:
        """Begin where another watch is, with what it has learned."""
        self.since, self.place, self.unseen = other.since, other.place, other.unseen
        self.silences.inherit(other.silences)

    def forget(self, now: float) -> None:
        """Start again without learning."""
        self.since = now
        self.unseen = self.limit = 0.0
