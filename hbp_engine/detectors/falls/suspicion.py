"""One stream's suspected fall, followed a second at a time."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from ...arrays import Array
from ...profile import Placement
from .body import STILL, Direction, alike, direction, fell_freely, has_gait, movement
from .impacts import RATE
from .rules import RuleOptions, Rules

SURE = 0.9
"""Below this probability, a suspicion is doubtful, and only staying down makes it an alarm."""

_SAME_POSTURE = 35
"""In degrees."""
_INERT, _INERT_AFTER_DROP = 0.025, 0.05
"""The `movement` of a device on something hard. A resting wrist can be as quiet."""
_INERT_SECONDS = 3
_WALK_SECONDS = 3
"""Windows of gait in a row, which take about 6 s of walking."""
_JUST_AFTER = 10


class Verdict(NamedTuple):
    """What came of a suspicion, and why."""

    value: Literal["alarm", "cancelled"]
    reason: str


GOT_UP = Verdict("cancelled", "got up and walked")
SILENT = Verdict("alarm", "the device went silent after the impact")
NOT_DOWN = Verdict("cancelled", "did not stay on the floor")


@dataclass(slots=True)
class Suspicion:
    """It lasts until it is cancelled or, after an alarm, until the person walks again."""

    stream: str
    placement: Placement
    impact: float
    """In epoch time."""
    cause: str
    """Shared by the suspicions of one incident."""
    due: float
    landed: Direction
    toppled: bool = True
    sure: bool = True
    dropped: bool = False
    rules: Rules = field(default_factory=Rules)
    inert_for: int = 0
    walked_for: int = 0

    def landing(self, window: Array, probability: float) -> Self:
        """Take in how the impact went."""
        self.toppled = not alike(direction(window[:RATE]), self.landed, _SAME_POSTURE)
        self.dropped = fell_freely(window)
        self.sure = probability >= SURE and not self.dropped
        if self.sure:
            self.rules.fell()
        return self

    def walks(self, recent: Array, *, loose: bool = False) -> bool:
        """Take the latest few seconds, and tell whether the person has been walking for a while.

        Shaking on the floor is rhythmic too, so the posture must have changed since the landing.
        Only a `loose` device, which may have landed in a bag, can do without: by a brisk walk.
        """
        if self.toppled and self._as_landed(recent):
            walking = loose and has_gait(recent, brisk=True)
        else:
            walking = has_gait(recent)
        self.walked_for = self.walked_for + 1 if walking else 0
        return self.walked_for >= _WALK_SECONDS

    def follow(self, recent: Array, options: RuleOptions, *, in_bed: bool) -> Verdict | None:
        """Take the latest few seconds, and give the verdict once there is one."""
        loose = self.placement == "pocket"
        if self.walks(recent, loose=loose):
            return GOT_UP
        moved = movement(recent[-RATE:])
        inert = moved < _INERT_AFTER_DROP if self.dropped else loose and moved < _INERT
        self.inert_for = self.inert_for + 1 if inert else 0
        if not self.sure and self.inert_for >= _INERT_SECONDS:
            return Verdict("cancelled", "the device was dropped or put down")

        still, as_landed = moved < STILL, self._as_landed(recent)
        if self.sure:
            # Sitting up on the floor looks like standing, so no posture shows that all is well.
            down = still or as_landed
        else:
            lying = self.toppled and self.placement != "wrist"
            down = as_landed and (still or lying) and not in_bed
        rule = self.rules.step(options, down=down and not self.walked_for, still=still)
        return Verdict("alarm", rule.value) if rule else None

    def timed_out(self) -> Verdict:
        """Give the verdict when no rule has decided in time."""
        if self.walked_for and len(self.rules.seconds) >= _JUST_AFTER:
            return GOT_UP
        if len(self.rules.seconds) < _JUST_AFTER:
            return self.cut_short()
        if self.sure:
            return Verdict("alarm", "fell, and has not walked since")
        return NOT_DOWN

    def cut_short(self) -> Verdict:
        """Give the verdict when nothing more will be seen."""
        if self.walked_for and not self.sure:
            return GOT_UP
        seconds = self.rules.seconds[-_JUST_AFTER:]
        if self.sure or len(seconds) < _JUST_AFTER or seconds[-1][0]:
            return SILENT
        return NOT_DOWN

    def _as_landed(self, recent: Array) -> bool:
        return alike(direction(recent[-RATE:]), self.landed, _SAME_POSTURE)
