"""Runs of unusual hours, and what the family is told of them."""

from dataclasses import dataclass, field
from math import log

from hbp_engine.findings import Concern, Level
from hbp_engine.profile import Profile
from hbp_engine.units import HOUR, MINUTE
from hbp_engine.wording import duration

from .habits import Row, Usual

ABSENT, ABNORMAL = "absent_activity", "abnormal_activity"

_IDLE_HOURS, _IDLE_SURPRISE = 3, log(2000)
"""It takes this many idle hours, which by the person's habits come together once in 2,000."""
_NIGHT_HOURS, _NOTICE_HOURS, _WARNING_HOURS = 2, 3, 4
"""Unusual hours that make a warning in the hours of rest; else a notice, and a warning."""
_MOST_HELD = 24


@dataclass(slots=True)
class Spell:
    """Unusual hours of one kind, with no ordinary one between them."""

    kind: str
    start: float
    end: float = 0.0
    hours: int = 0
    moving: int = 0
    usual: float = 0.0
    surprise: float = 0.0
    held: list[tuple[int, Row]] = field(default_factory=list)
    """With their hours of the day. They are learned only if the spell turns out harmless."""
    raised: bool = False
    answered: bool = False

    def extend(self, start: float, moving: int, usual: Usual | None) -> None:
        """Add an hour."""
        self.end, self.hours, self.moving = start + HOUR, self.hours + 1, self.moving + moving
        if usual:
            self.usual += usual.moving
            self.surprise += usual.surprise

    def hold(self, clock: int, hour: Row) -> None:
        """Keep an hour back from being learned."""
        self.held = [*self.held, (clock, hour)][-_MOST_HELD:]

    def level(self, leniency: float) -> Level | None:
        """Give how much it matters so far. A busy afternoon disturbs nobody; a busy night does."""
        if self.kind == ABSENT:
            rare = self.hours >= _IDLE_HOURS and self.surprise >= _IDLE_SURPRISE * leniency
            return Level.WARNING if rare else None
        at_rest = self.usual < self.hours
        if self.hours >= (_NIGHT_HOURS if at_rest else _WARNING_HOURS):
            return Level.WARNING
        return Level.NOTICE if self.hours >= _NOTICE_HOURS else None

    def concern(self, now: float, level: Level, profile: Profile) -> Concern:
        """Say what was seen, beside what is usual."""
        name, since = profile.name, f"{profile.local(self.start):%H:%M}"
        length = duration(self.end - self.start)
        if self.kind == ABSENT:
            fact = (
                f"{name} has their phone or tag on them, but has not been up and about "
                f"for {length}, since {since}."
            )
        else:
            fact = (
                f"{name} has been moving in an unusual way since {since}: "
                f"up and about for {duration(self.moving * MINUTE)} out of {length}."
            )
        usual = f"about {duration(self.usual * MINUTE)}" if self.usual >= 1 else "hardly at all"
        message = f"{fact} At that time of day they usually move {usual}."
        return Concern(now, self.kind, level, message)
