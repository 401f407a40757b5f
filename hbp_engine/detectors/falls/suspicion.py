"""One stream's possible fall, followed a second at a time."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

from hbp_engine.numerics.arrays import Array
from hbp_engine.profile import Placement

from .body import STILL, Direction, alike, direction, fell_freely, has_gait, movement
from .impacts import RATE
from .rules import RuleOptions, Rules
from .vigil import LONGEST, DownTimeCounter

SURE = 0.9
"""Below this probability a jolt is unclear, and only minutes of staying down make it an alarm."""

_SAME_POSTURE = 35
"""In degrees."""
_INERT, _INERT_AFTER_DROP = 0.025, 0.05
"""The `movement` of a device on something hard. A resting wrist can be as quiet."""
_INERT_SECONDS = 3
"""Seconds without movement after which an unclear jolt is put down to a dropped device."""
_WALK_SECONDS = 3
"""Windows of gait in a row, which take about 6 s of walking."""
_JUST_AFTER = 10
_LOOK_AGAIN = 60.0
"""Seconds until an unsettled suspicion is judged again."""
_LONGEST_WITH_GAPS = 2 * LONGEST
"""How long a watch may last when much of it went unseen."""


class Verdict(NamedTuple):
    """What came of a suspicion, and why."""

    value: Literal["alarm", "cancelled"]
    reason: str


GOT_UP = Verdict("cancelled", "got up and walked")
SILENT = Verdict("alarm", "the device went silent after the impact")
STAYED_DOWN = Verdict("alarm", "felt a jolt, and nothing has shown them up since")
NOT_DOWN = Verdict("cancelled", "did not stay on the floor")
UNSEEN = Verdict("cancelled", "too little was seen after an unclear jolt")
PUT_DOWN = Verdict("cancelled", "the device was dropped or put down")


@dataclass(slots=True)
class Suspicion:
    """Follows one suspected fall to its verdict.

    It lasts until it is cancelled or, after an alarm, until the person walks again.
    """

    stream: str
    placement: Placement
    impact: float
    """In epoch time."""
    cause: str
    """Shared by the suspicions of one incident."""
    due: float
    landed: Direction
    toppled: bool = True
    stood: Direction | None = None
    """The way up before the impact."""
    sure: bool = True
    dropped: bool = False
    rules: Rules = field(default_factory=Rules)
    inert_for: int = 0
    walked_for: int = 0
    felt: float = 1.0
    """The model's probability."""
    probability: float = 1.0
    """The same, with all else that is known."""
    reported: bool = True
    """It has been made known as a `Fall`. A faint jolt is watched in silence."""
    weighed: bool = True
    """The barometer and the other devices have had their say."""
    vigil: DownTimeCounter = field(default_factory=DownTimeCounter)

    def landing(self, window: Array, probability: float) -> Self:
        """Take in how the impact went."""
        self.landed, self.probability = direction(window[-RATE:]), probability
        self.stood = direction(window[:RATE])
        self.toppled = not alike(self.stood, self.landed, _SAME_POSTURE)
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
        loose, wrist = self.placement == "pocket", self.placement == "wrist"
        if self.walks(recent, loose=loose or (wrist and not self.sure)):
            return GOT_UP
        moved = movement(recent[-RATE:])
        inert = moved < _INERT_AFTER_DROP if self.dropped else loose and moved < _INERT
        self.inert_for = self.inert_for + 1 if inert else 0
        if not self.sure and self.inert_for >= _INERT_SECONDS:
            return PUT_DOWN

        still, as_landed = moved < STILL, self._as_landed(recent)
        if wrist:
            down = still  # An arm's posture says nothing of the body's.
        elif self.sure:
            # Sitting up on the floor looks like standing, so no posture shows that all is well.
            down = still or as_landed
        elif self.reported and self.toppled and self.stood:
            down = not alike(direction(recent[-RATE:]), self.stood, _SAME_POSTURE)
        else:
            down = as_landed and (self.toppled or (still and self.reported))
        down = down and not self.walked_for and (self.sure or not in_bed)
        self.vigil.step(down=down)
        rule = self.rules.step(options, down=down, still=still) if self.sure else None
        return Verdict("alarm", rule.value) if rule else None

    def timed_out(self, now: float) -> Verdict | None:
        """Give the verdict that is due, or else None, and watch until `LONGEST`."""
        if self.sure and len(self.rules.seconds) < _JUST_AFTER:
            return SILENT
        if self.walked_for:
            return GOT_UP
        if self.sure and self.placement != "wrist":
            return Verdict("alarm", "fell, and has not walked since")
        blind = self.vigil.is_blind(min(now - self.impact, LONGEST))
        if now < self.impact + LONGEST:
            if self.reported and not blind and self.vigil.is_plain():
                return STAYED_DOWN
            self.sure, self.due = False, self.impact + LONGEST
            return None
        if blind and self.probability >= SURE:
            return SILENT
        if blind:
            self.due = now + _LOOK_AGAIN
            return None if now < self.impact + _LONGEST_WITH_GAPS else UNSEEN
        return STAYED_DOWN if self.vigil.bears_out(self.probability) else NOT_DOWN

    def _as_landed(self, recent: Array) -> bool:
        return alike(direction(recent[-RATE:]), self.landed, _SAME_POSTURE)
