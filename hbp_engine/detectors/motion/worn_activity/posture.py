"""Which way is upright for a device, as learned from walking, and how far it leans from that."""

from dataclasses import dataclass, field
from math import acos, cos, radians

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import unit

_ENOUGH = 3
"""Seconds of walking that establish a direction."""
_CONVINCING = 12
"""Seconds that overturn one: more than a few steps with the phone in the hand."""
_MEMORY = 120
"""Seconds of walking that are averaged, so that a belt that shifts is followed."""
_SAME_WAY = cos(radians(25))
"""A walker's trunk strays less than this from its mean, so more means that the device has moved."""


@dataclass(slots=True)
class _Axes:
    up: list[float] = field(default_factory=lambda: [0.0] * 3)
    forward: list[float] = field(default_factory=lambda: [0.0] * 3)
    seconds: int = 0

    def fits(self, up: Array) -> bool:
        return bool(up @ self.up > _SAME_WAY)

    def add(self, up: Array, forward: Array) -> None:
        self.seconds = min(self.seconds + 1, _MEMORY)
        old = np.array([self.up, self.forward])
        new = old + (np.array([up, forward]) - old) / self.seconds
        self.up, self.forward = unit(new[0]).tolist(), new[1].tolist()


@dataclass(slots=True)
class Upright:
    """The body's axes in the device's own.

    They are in doubt once the device has been put down, or is seen walking another way round. That
    ends when it is upright as before, or when enough walking has shown the new way.
    """

    axes: _Axes = field(default_factory=_Axes)
    rival: _Axes = field(default_factory=_Axes)
    doubted: bool = False

    @property
    def known(self) -> bool:
        """Whether a lean can be trusted."""
        return self.axes.seconds >= _ENOUGH and not self.doubted

    def learn(self, up: Array, forward: Array) -> None:
        """Take the directions of a second of level walking."""
        if self.axes.fits(up):
            self.axes.add(up, forward)
            self.rival.seconds = 0
            return
        if not self.rival.fits(up):
            self.rival.seconds = 0
        self.rival.add(up, forward)
        self.doubted = self.doubted or self.rival.seconds >= _ENOUGH
        if self.rival.seconds >= min(max(self.axes.seconds, _ENOUGH), _CONVINCING):
            self.axes, self.rival, self.doubted = self.rival, _Axes(), False

    def notice(self, up: Array) -> None:
        """Take the direction of any second, which may show that the device is back in its place."""
        if self.doubted and self.axes.fits(up):
            self.doubted = False

    def lean(self, up: Array) -> tuple[float, float]:
        """Give the angle from upright in radians, and how much of `up` points forwards."""
        cosine, onward = (np.array([self.axes.up, self.axes.forward]) @ up).tolist()
        return acos(max(-1.0, min(cosine, 1.0))), onward
