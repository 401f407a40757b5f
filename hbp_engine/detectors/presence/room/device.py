"""Follows one phone, watch or tag from room to room."""

from collections.abc import Collection
from dataclasses import dataclass, field

from hbp_engine.findings import UNKNOWN

from .belief import Belief
from .fingerprints import Fingerprints
from .frames import Frame, Listener
from .likelihood import RoomModel
from .movement import Movement
from .steadiness import Verdict

_LATELY = 30.0
"""Seconds, beyond three of the device's periods, within which two things are part of one walk."""


@dataclass(slots=True)
class Device:
    """All that is known of a device. Each has its own fingerprints, as each has its own aerial."""

    fingerprints: Fingerprints = field(default_factory=Fingerprints)
    listener: Listener = field(default_factory=Listener)
    movement: Movement = field(default_factory=Movement)
    belief: Belief = field(default_factory=Belief)
    verdict: Verdict = field(default_factory=Verdict)
    arrived: float | None = None
    """When it came to the last room that it was clearly carried to."""
    settled_in: str = UNKNOWN
    """Its last room that is accounted for, as an arrival or as a drift."""
    told: float = 0.0
    """The last arrival that `track` has told of."""

    @property
    def lately(self) -> float:
        """The seconds within which two things are part of one walk, at this device's rate."""
        return _LATELY + 3 * self.listener.period

    def carried_since(self, moment: float) -> bool:
        """Whether it has clearly been on the move at or after a moment."""
        return self.movement.carried is not None and self.movement.carried >= moment

    def track(self, frame: Frame, model: RoomModel, off: Collection[str]) -> bool:
        """Take in a frame, and tell whether it proves a walk to another room."""
        now, verdict, movement = frame.time, self.verdict, self.movement
        recent = now - self.lately
        movement.update(frame, self.lately)
        moving = movement.stirred is not None and movement.stirred >= recent
        verdict.update(now, frame.gap, self.belief.update(model, frame, off), moving=moving)
        self._note_arrival(recent)
        proven = movement.proven is not None and movement.proven >= recent
        if proven and self.arrived is not None and self.arrived > max(self.told, recent):
            self.told = self.arrived
            return True
        return False

    def _note_arrival(self, recent: float) -> None:
        verdict = self.verdict
        if verdict.room in (UNKNOWN, self.settled_in):
            return
        if self.settled_in == UNKNOWN or verdict.since < recent:
            self.settled_in = verdict.room
        elif self.carried_since(recent):
            self.arrived, self.settled_in = verdict.since, verdict.room
