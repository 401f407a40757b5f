"""Tracks the room over time, together with which receiver, if any, has died without saying so."""

from collections.abc import Collection
from dataclasses import dataclass, field
from math import exp, sqrt

import numpy as np

from hbp_engine.numerics.arrays import Array

from .frames import Frame
from .likelihood import RoomModel

_STAY = 100.0
"""The mean seconds in a room, for someone who is up and about."""
_EVIDENCE = 0.5
"""The worth of a frame a second after the last. Fading lasts, so neighbours repeat each other."""
_DEAD_AT_FIRST = 0.02
"""The prior weight of each receiver's being dead."""
_DYING = 1e-4
"""The chance that a receiver dies between two frames."""
_REVIVING = 1e-6
"""Keeps "all are working" from being ruled out for good."""


@dataclass(slots=True)
class Belief:
    """The forward pass of a hidden Markov model whose state is a room and a dead receiver.

    Silence from a dead receiver looks like distance from it, which would give a wrong room with
    confidence. Here the other receivers decide which of the two it is.
    """

    rooms: list[str] = field(default_factory=list)
    receivers: list[str] = field(default_factory=list)
    joint: list[list[float]] = field(default_factory=list)
    """Laid out as `RoomModel.likelihoods` is."""

    def update(self, model: RoomModel, frame: Frame, off: Collection[str]) -> dict[str, float]:
        """Take in a frame, and give the probability of each room."""
        joint = self._prior(model)
        stays = exp(-frame.gap / _STAY)
        joint = stays * joint + (1 - stays) * joint.mean(axis=1, keepdims=True)
        joint[0] += _REVIVING * joint[1:].sum(axis=0)
        joint[1:] += _DYING * joint[0]
        worth = min(_EVIDENCE * sqrt(max(frame.gap, 1.0)), 1.0)
        joint *= model.likelihoods(frame, off) ** worth
        joint /= joint.sum()
        self.rooms, self.receivers, self.joint = model.rooms, model.receivers, joint.tolist()
        return dict(zip(model.rooms, joint.sum(axis=0).tolist(), strict=True))

    def _prior(self, model: RoomModel) -> Array:
        if (self.rooms, self.receivers) == (model.rooms, model.receivers):
            return np.array(self.joint)
        joint = np.full((len(model.receivers) + 1, len(model.rooms)), _DEAD_AT_FIRST)
        joint[0] = 1.0
        return joint
