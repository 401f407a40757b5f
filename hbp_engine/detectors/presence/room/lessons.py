"""Collects frames whose room is known: because somebody said so, or a motion sensor did."""

from dataclasses import dataclass, field

from hbp_engine.findings import UNKNOWN
from hbp_engine.units import MINUTE

from .device import Device
from .fingerprints import SAMPLES
from .frames import Frame

Frames = dict[str, list[Frame]]
"""By device."""

_LESSON = MINUTE
"""The shortest lesson of a room."""
_LEAST_FRAMES = 3
"""Frames without which a lesson teaches nothing."""
_SLOW_LESSON = 5 * MINUTE
"""The wait for enough frames, once there is one."""
_LONGEST_LESSON = 20 * MINUTE
"""A lesson is lengthened for a slow tag, up to this."""

_SETTLED = 5.0
"""A sensor fires at the door, and readings lag."""
_STILL_THERE = 45.0
"""Seconds after a sensor's trigger for which the person is taken to be in its room."""
_CONFIRMED_WITHIN = 5 * MINUTE
"""Frames are learned only if the room's sensor fires again within this time."""
_FRAMES_A_SIGN = 5
_ON_THE_WAY = 10.0
"""A device that came to rest longer than this before the person came in was left elsewhere."""


@dataclass(slots=True)
class Lesson:
    """A minute in a room, or as long as a slow device needs to be heard a few times."""

    room: str
    began: float
    period: float
    """The time between the frames of the quickest device, as far as is known."""
    frames: Frames = field(default_factory=dict)
    shown: int = 0

    @property
    def ends(self) -> float:
        """When it is over, unless more is heard."""
        if self._count >= _LEAST_FRAMES:
            return self.began + _LESSON
        least = _SLOW_LESSON if self._count else _LESSON
        return self.began + min(max(least, (_LEAST_FRAMES + 1) * self.period), _LONGEST_LESSON)

    @property
    def _count(self) -> int:
        return max(map(len, self.frames.values()), default=0)

    def add(self, device: str, frame: Frame) -> None:
        """Keep a frame."""
        frames = self.frames.setdefault(device, [])
        if len(frames) < SAMPLES and not frame.partial:
            frames.append(frame)

    def progress(self, now: float) -> int:
        """Give the percentage done, in steps of ten."""
        return 10 * int(10 * min((now - self.began) / _LESSON, self._count / _LEAST_FRAMES))


@dataclass(slots=True)
class Visit:
    """A run of signs from one room's motion sensors.

    Frames count if they lie between two such signs, and their device came along with the person:
    it was on the move as they came in, and has not been carried to another room since.
    """

    room: str = UNKNOWN
    entered: float = 0.0
    sensed: float = 0.0
    frames: Frames = field(default_factory=dict)

    def sense(self, now: float, room: str) -> Frames:
        """Take in a sign, and give the frames that it confirms."""
        confirmed = (
            self.frames if room == self.room and now - self.sensed <= _CONFIRMED_WITHIN else {}
        )
        if room != self.room:
            self.room, self.entered = room, now
        self.sensed, self.frames = now, {}
        return confirmed

    def add(self, name: str, device: Device, frame: Frame) -> None:
        """Keep a frame, if it may turn out to be of this room."""
        if self.room == UNKNOWN or not _SETTLED <= frame.time - self.sensed <= _STILL_THERE:
            return
        came = device.carried_since(self.entered - _ON_THE_WAY)
        left = device.arrived is not None and device.arrived > self.entered + device.lately
        if came and not left:
            frames = self.frames.setdefault(name, [])
            if len(frames) < _FRAMES_A_SIGN and (
                not frames or frame.time - frames[-1].time >= _SETTLED
            ):
                frames.append(frame)
