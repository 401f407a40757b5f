"""A simulated person who wears body tags: a stick figure that moves between a few poses."""

from collections.abc import Sequence
from typing import Self, get_args

import numpy as np

from ..numerics.arrays import Array
from ..observations import BodyPlace, TagPosition

_TAGS: tuple[BodyPlace, ...] = get_args(BodyPlace)
_RATE = 10
_POSES = {
    # Forwards and upwards, in body heights: the chest, the belt, the ankles and the wrists.
    "walking": ((0, 0.74), (0, 0.55), (0, 0.06), (0, 0.47)),
    "sitting": ((-0.05, 0.53), (0, 0.34), (0.27, 0.06), (0.15, 0.36)),
    "sitting_on_ground": ((-0.06, 0.3), (0, 0.11), (0.43, 0.04), (0.1, 0.1)),
    "on_all_fours": ((0.2, 0.27), (0, 0.29), (-0.3, 0.05), (0.27, 0.04)),
    "lying": ((0.2, 0.09), (0, 0.08), (-0.48, 0.04), (0, 0.04)),
}
_SIDEWAYS = (0, 0, 0.06, -0.06, 0.13, -0.13)
_SWING = np.array([0, 0, 0.15, -0.15, -0.08, 0.08])
_STRIDE_SECONDS = 1.2


class TaggedPerson:
    """Each method adds to `readings` and `labels`, and gives the person back, to chain calls.

    They start upright at the origin, facing along x. `noise` is in metres on each axis.
    """

    def __init__(
        self,
        start: float = 0.0,
        *,
        tags: Sequence[BodyPlace] = _TAGS[:4],
        height: float = 1.7,
        noise: float = 0.05,
        seed: int = 0,
    ) -> None:
        self.time = start
        self.readings: list[TagPosition] = []
        self.labels: list[str] = []
        self._tags, self._height, self._noise = tags, height, noise
        self._random = np.random.default_rng(seed)
        self._label = "walking"
        self._body = self._pose("walking")
        self._spot = np.zeros(3)

    def stay(self, seconds: float) -> Self:
        """Keep the pose."""
        return self._move(self._body, self._label, self._label, seconds)

    def walk(self, seconds: float, speed: float = 0.7) -> Self:
        """Walk along x, from an upright pose."""
        for step in range(round(seconds * _RATE)):
            self._spot[0] += speed / _RATE
            body = self._body.copy()
            body[:, 0] += _SWING * self._height * np.sin(2 * np.pi * step / _RATE / _STRIDE_SECONDS)
            self._report(body, "walking")
        return self

    def go_down(self, pose: str, seconds: float = 2.0, surface: float = 0.0) -> Self:
        """Take a lower pose, on a surface that is so many metres above the floor."""
        return self._move(self._pose(pose, surface), "going_down", pose, seconds)

    def lie_on_bed(self, surface: float = 0.55) -> Self:
        """Lie down on a bed."""
        return self.go_down("lying", 3.0, surface)

    def slide_to_floor(self, pose: str = "lying", seconds: float = 12.0) -> Self:
        """Sink down, too slowly for an impact."""
        return self.go_down(pose, seconds)

    def fall(self, pose: str = "lying", seconds: float = 0.8) -> Self:
        """Fall to the floor."""
        return self._move(self._pose(pose), "falling", pose, seconds)

    def get_up(self, seconds: float = 3.0) -> Self:
        """Stand up."""
        return self._move(self._pose("walking"), "standing_up", "walking", seconds)

    def take_off(self, surface: float, seconds: float = 1.0) -> Self:
        """Leave the tags in a heap, so many metres above the floor."""
        heap = self._random.uniform(-0.06, 0.06, (len(_TAGS), 3)) * (1, 1, 0) + (0, 0, surface)
        return self._move(heap, "", "", seconds)

    def _pose(self, name: str, surface: float = 0.0) -> Array:
        forwards, upwards = np.repeat(_POSES[name], (1, 1, 2, 2), axis=0).T
        body = np.column_stack([forwards, _SIDEWAYS, upwards])
        posed: Array = (body + self._random.normal(0, 0.015, body.shape)) * self._height
        posed[:, 2] += surface
        return posed

    def _move(self, target: Array, during: str, after: str, seconds: float) -> Self:
        for share in np.linspace(0, 1, round(seconds * _RATE) + 1)[1:]:
            eased = share * share * (3 - 2 * share)
            self._report(self._body + eased * (target - self._body), during)
        self._body, self._label = target, after
        return self

    def _report(self, body: Array, label: str) -> None:
        measured = (body + self._spot + self._random.normal(0, self._noise, body.shape)).tolist()
        for turn, tag in enumerate(self._tags):
            x, y, z = measured[_TAGS.index(tag)]
            self.readings.append(TagPosition(self.time + turn / _RATE / len(_TAGS), tag, x, y, z))
            self.labels.append(label)
        self.time += 1 / _RATE
