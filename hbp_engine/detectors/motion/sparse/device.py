"""One device's hour so far, whether it is being carried, and what it has taught."""

from dataclasses import dataclass, field

import numpy as np

from hbp_engine.numerics.arrays import Array

from .habits import Habits
from .minutes import Minutes
from .pattern import HALF_WINDOW, Pattern, Summary

_SHIFT = 0.15
"""In m/s²: a turn of one degree between minutes. A minute's mean has little noise left in it."""
_PUT_DOWN = 10
"""Minutes without a shift. A table never shifts, and a body seldom stays that still."""


@dataclass(slots=True)
class Hour:
    """An hour that is being gathered. Its counts are of minutes."""

    number: int
    """Counted from the epoch."""
    clock: int
    summary: Summary = field(default_factory=Summary)
    seen: int = 0
    carried: int = 0
    moving: int = 0


@dataclass(slots=True)
class Device:
    """The phone or tag that is followed. Another feels the same life differently."""

    stream: str
    tag: bool
    done: int = -1
    """The last minute that was taken or given up, counted from the epoch, like `shifted`."""
    shifted: int = -1
    attitude: Array | None = None
    hour: Hour | None = None
    older: Summary | None = None
    newer: Summary = field(default_factory=Summary)
    pattern: Pattern | None = None
    habits: Habits = field(default_factory=Habits)

    def take(self, minutes: Minutes, hour: Hour) -> tuple[int, int]:
        """Add minutes to the hour. Give how many were carried, and how many of moving about."""
        before = minutes.attitudes[0] if self.attitude is None else self.attitude
        turns = np.linalg.norm(np.diff(minutes.attitudes, axis=0, prepend=[before]), axis=1)
        shifts = np.where((turns > _SHIFT) | minutes.moving, minutes.numbers, self.shifted)
        shifted = np.maximum.accumulate(shifts)
        carried, moving = (minutes.numbers - shifted < _PUT_DOWN).sum(), minutes.moving.sum()
        self.attitude, self.shifted = minutes.attitudes[-1], int(shifted[-1])
        self.done = int(minutes.numbers[-1])
        hour.summary.add(minutes, hour.clock)
        hour.seen += len(minutes.numbers)
        hour.carried += int(carried)
        hour.moving += int(moving)
        return int(carried), int(moving)

    def remember(self, hour: Hour) -> Summary | None:
        """Add an hour to the sliding window, and give the window if it is time to relearn."""
        if self.newer.samples < HALF_WINDOW:
            self.newer = self.newer.joined(hour.summary)
        if self.newer.samples < HALF_WINDOW:
            return None
        if self.older is None:
            self.older, self.newer = self.newer, Summary()
            return None
        return self.older.joined(self.newer, every=1)

    def adopt(self, pattern: Pattern) -> None:
        """Take what the full window has taught, and slide it on by half."""
        if self.newer.samples >= HALF_WINDOW:
            self.pattern, self.older, self.newer = pattern, self.newer, Summary()
