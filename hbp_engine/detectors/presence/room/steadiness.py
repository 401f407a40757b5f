"""Keeps what is shown from flickering."""

from collections.abc import Mapping
from dataclasses import dataclass

from hbp_engine.findings import UNKNOWN
from hbp_engine.units import HOUR, MINUTE

_LIKELY = 0.6
"""Below this for long, the room is unknown (Fernandes 2019, 4.3.1.1)."""
_SURE = 0.8
"""A device on the move changes room at once at this probability."""
_FIRST_GUESS = 0.4
"""After a silence, the best guess is of more use than none, and is soon put right."""
_PATIENCE = 4.0
_BACK_OFF = 4
"""Each recent change of room multiplies the wait for the next by this."""
_MOST_CHANGES = 5
"""The wait grows from `_PATIENCE` seconds to about an hour."""
_DOUBTED_FOR = 2 * MINUTE
_AVERAGED_OVER = 30.0
"""The time constant of the confidence, in seconds."""
_STEP, _HYSTERESIS = 10, 8
"""In percent: the steps in which confidence is shown, and the change needed to move it."""
_LONGEST_REST = 15 * MINUTE


@dataclass(slots=True)
class Verdict:
    """One device's room.

    It follows a device that moves at once. For one that does not, every change must wait four
    times as long as the one before, so a phone that lies between two rooms soon stays in one.
    """

    room: str = UNKNOWN
    since: float = 0.0
    confidence: float = 0.0
    upheld: float | None = None
    """When the room was last likely. None if the device has not been placed since it was lost."""
    doubted: float | None = None
    """The first frame since then. The time before it was a silence, which is no doubt."""
    changes: int = 0
    """How many there have been without movement, less one for each quiet hour."""

    def update(self, now: float, gap: float, chances: Mapping[str, float], *, moving: bool) -> None:
        """Take in the probability of each room, `gap` seconds after the last."""
        best = max(chances, key=chances.__getitem__)
        if self.upheld is None:
            if best != UNKNOWN and chances[best] >= _FIRST_GUESS:
                self.settle(now, best, chances[best])
            return
        chance = chances.get(self.room, 0.0)
        self.confidence += min(gap / _AVERAGED_OVER, 1.0) * (chance - self.confidence)
        if moving:
            self.changes = 0
        wanted = best if chances[best] >= _LIKELY else UNKNOWN
        if wanted == self.room:
            self.upheld, self.doubted = now, None
            return
        if self.doubted is None:
            self.doubted = now
        if wanted == UNKNOWN and now - self.doubted < _DOUBTED_FOR:
            return
        changes = max(self.changes - int((self.upheld - self.since) / HOUR), 0)
        clear = moving and chances[best] >= _SURE
        if clear or now - self.upheld >= _PATIENCE * _BACK_OFF**changes:
            self.settle(now, wanted, chances[best])
            self.changes = min(changes + 1, _MOST_CHANGES)

    def settle(self, now: float, room: str, confidence: float) -> None:
        """Take a room as the verdict."""
        self.room, self.since, self.upheld, self.confidence = room, now, now, confidence
        self.doubted = None


@dataclass(slots=True)
class Gauge:
    """A confidence in steps of ten, which changes ever more seldom while the room stays."""

    value: int | None = None
    room: str = UNKNOWN
    entered: float = 0.0
    rests_until: float = 0.0

    def update(self, now: float, room: str, confidence: float | None) -> bool:
        """Follow a probability, and tell whether the value changed."""
        before = self.value
        if room != self.room:
            self.room, self.entered = room, now
        elif confidence is not None and self._holds(now, 100 * confidence):
            return False
        self.value = None if confidence is None else _STEP * round(100 * confidence / _STEP)
        self.rests_until = now + min(max(now - self.entered, MINUTE), _LONGEST_REST)
        return self.value != before

    def _holds(self, now: float, percent: float) -> bool:
        if self.value is None:
            return False
        return now < self.rests_until or abs(percent - self.value) < _HYSTERESIS
