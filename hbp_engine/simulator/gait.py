"""A simulated walker whose gait is known, as felt by a worn device or seen by body tags."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..numerics.arrays import Array
from ..observations import BodyPlace, Samples, TagPosition
from ..profile import Placement
from ..sources.batching import motion_recording
from ..sources.recording import Recording
from .motion import RATE

_G, _LEG, _SEAT = 9.81, 0.9, 0.4
"""Gravity; and in metres, the hip's height and how much lower it is in a chair."""
_VAULTED = 0.8
"""The share of a step in which the body arcs over a straight leg."""
_TAG_EVERY = 5
_TIME, _ONWARD, _LEFT, _UP, _THIGH, _BOW, _YAW, _STRIDES, _LENGTH = range(9)


@dataclass(frozen=True)
class Gait:
    """A way of walking, in metres and seconds."""

    step_length: float = 0.62
    step_time: float = 0.56
    unevenness: float = 0.02
    """The standard deviation of the step time, as a share of it."""
    sway: float = 0.05
    swing_share: float = 0.38
    step_width: float = 0.14
    foot_lift: float = 0.12

    @property
    def speed(self) -> float:
        """In m/s."""
        return self.step_length / self.step_time


class Walker:
    """Each movement adds to the walker's past, and gives the walker back, to chain calls."""

    def __init__(self, gait: Gait | None = None, *, start: float = 0.0, seed: int = 0) -> None:
        self._gait, self._random = gait or Gait(), np.random.default_rng(seed)
        self._poses = np.zeros((1, _LENGTH + 1))
        self._poses[0, _TIME] = start

    def stay(self, seconds: float) -> Self:
        """Keep the pose."""
        self._extend(seconds)
        return self

    def walk(self, seconds: float, turn: float = 0.0) -> Self:
        """Walk, and meanwhile turn by so many degrees."""
        gait, (poses, share) = self._gait, self._extend(seconds)
        count = int(2 * seconds / gait.step_time) + 2
        steps = gait.step_time * (1 + gait.unevenness * self._random.normal(size=count))
        strides = np.interp(share * seconds, np.cumsum([0, *steps]), np.arange(count + 1) / 2)
        poses[:, _STRIDES] += strides
        poses[:, _ONWARD] += 2 * gait.step_length * strides
        poses[:, _YAW] += np.radians(turn) * _eased(share)
        poses[:, _LENGTH] = gait.step_length
        return self

    def sit_down(self, seconds: float = 1.5) -> Self:
        """Sit down on a chair."""
        return self._change_seat(seconds, 1)

    def stand_up(self, seconds: float = 1.5) -> Self:
        """Rise from the chair."""
        return self._change_seat(seconds, -1)

    def worn(self, placement: Placement, *, gyroscope: bool = True) -> Recording:
        """Give what a device feels that is worn some random way round."""
        from scipy.ndimage import gaussian_filter1d
        from scipy.spatial.transform import Rotation

        poses = self._poses
        phase = 2 * np.pi * poses[:, _STRIDES]
        stepping = gaussian_filter1d((poses[:, _LENGTH] > 0).astype(float), RATE / 5)
        felt = np.gradient(np.gradient(self._hip(stepping), axis=0), axis=0) * RATE**2
        felt[:, 0] = 0.6 * stepping * np.sin(2 * phase)
        felt = gaussian_filter1d(felt, 1, axis=0) + np.array([0, 0, _G])
        thigh = poses[:, _THIGH] + 0.25 * stepping * np.sin(phase)
        pitch = thigh if placement == "pocket" else poses[:, _BOW]
        attitude = Rotation.from_rotvec(np.outer(pitch, (0, 1, 0)))
        to_device = (attitude * Rotation.from_quat(self._random.normal(size=4))).inv()
        spin = RATE * np.gradient(np.column_stack([0 * pitch, pitch, poses[:, _YAW]]), axis=0)
        acceleration, rotation = (
            Samples(
                poses[:, _TIME], to_device.apply(each) + self._random.normal(0, noise, felt.shape)
            )
            for each, noise in ((felt, 0.06), (spin, 0.01))
        )
        return motion_recording("phone", placement, acceleration, rotation if gyroscope else None)

    def tagged(self, noise: float = 0.03) -> list[TagPosition]:
        """Give the readings of four tags, with so many metres of noise. Turns are left out."""
        gait, poses = self._gait, self._poses
        hip = self._hip(np.sign(poses[:, _LENGTH]))
        places: dict[BodyPlace, Array] = {"belt": hip, "chest": hip + np.array([0, 0, 0.35])}
        ankles: tuple[BodyPlace, ...] = ("ankle_left", "ankle_right")
        for side, tag in enumerate(ankles):
            whole, part = np.divmod(poses[:, _STRIDES] + side / 2, 1)
            swung = (part / gait.swing_share).clip(0, 1)
            strides = whole + _eased(swung) - side / 2 - (1 - gait.swing_share) / 2
            onward = 2 * gait.step_length * strides + poses[:, _THIGH] / 4
            left = np.full_like(part, gait.step_width * (0.5 - side))
            up = 0.08 + gait.foot_lift * np.sin(np.pi * swung) ** 2
            places[tag] = np.column_stack([onward, left, up])
        return [
            TagPosition(float(poses[at, _TIME]), tag, *(track[at] + error).tolist())
            for first in range(0, len(poses) - len(places), _TAG_EVERY)
            for at, (tag, track) in enumerate(places.items(), first)
            for error in [self._random.normal(0, noise, 3)]
        ]

    def _hip(self, stepping: Array) -> Array:
        gait, phase = self._gait, 2 * np.pi * self._poses[:, _STRIDES]
        bounce = _LEG - np.sqrt(_LEG**2 - (_VAULTED * gait.step_length / 2) ** 2)
        hip: Array = self._poses[:, _ONWARD : _UP + 1] + np.array([0, 0, _LEG])
        hip[:, 1] += stepping * gait.sway / 2 * np.sin(phase)
        hip[:, 2] -= stepping * bounce / 2 * np.cos(2 * phase)
        return hip

    def _change_seat(self, seconds: float, down: int) -> Self:
        poses, share = self._extend(seconds)
        poses[:, _UP] -= down * _SEAT * _eased(share)
        poses[:, _THIGH] += down * np.radians(80) * _eased(share)
        poses[:, _BOW] = np.radians(30) * np.sin(np.pi * share) ** 2
        return self

    def _extend(self, seconds: float) -> tuple[Array, Array]:
        """Hold the last pose. Give the new rows, to be changed, and how far along each is."""
        count = round(seconds * RATE)
        self._poses = np.pad(self._poses, ((0, count), (0, 0)), "edge")
        poses, ticks = self._poses[-count:], np.arange(1, count + 1)
        poses[:, _TIME] += ticks / RATE
        poses[:, _LENGTH] = 0
        return poses, ticks / count


def _eased(share: Array) -> Array:
    eased: Array = (1 - np.cos(np.pi * share)) / 2
    return eased
