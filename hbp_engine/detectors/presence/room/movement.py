"""Tells a device that is being carried somewhere from one that lies in a noisy signal."""

from dataclasses import dataclass, field
from statistics import fmean, median

from hbp_engine.units import MINUTE

from .frames import FAINT, Frame

_SHIFT = 16.0
"""In dB: the largest rise plus the largest fall that a walk to another room gives at least."""
_BEYOND_DOUBT = 1.6
"""A shift of this many times the least one is more than the deepest fades give."""
_EACH_WAY = 4.0
"""A walk leads towards one receiver and away from another. A door or a body dims only."""
_JITTERS = 4.0
"""In a noisy signal, the shift must also be this many times the change from frame to frame."""
_CAME_OR_WENT = 6.0
"""The worth of a receiver that starts or stops hearing. Two of these make no shift, as a phone
that lies still also roams between access points."""
_SMOOTHED_FRAMES = 3
_SETTLING = MINUTE
_JITTER_FRAMES = 200
_SUSTAINED = 4.0
"""A shift that lasts this many seconds, over more than one frame, is no fade."""


@dataclass(slots=True)
class _Trace:
    began: float
    heard: float
    usual: float
    count: int = 0
    recent: list[float] = field(default_factory=list)


@dataclass(slots=True)
class Movement:
    """Compares each receiver's last few levels with those of the last minute."""

    traces: dict[str, _Trace] = field(default_factory=dict)
    jitter: float = 0.0
    jitter_count: int = 0
    shifting: float | None = None
    """When the present shift began, if there is one."""
    stirred: float | None = None
    """When the signal last looked like a walk, which noise sometimes does."""
    carried: float | None = None
    """When it last did so both ways, and for some time."""
    proven: float | None = None
    """When there was last no doubt of it."""

    def update(self, frame: Frame, memory: float) -> None:
        """Take in a frame. A receiver is newly come or gone for `memory` seconds."""
        now = frame.time
        self._measure_jitter(frame)
        self.traces = {
            name: trace
            for name, trace in self.traces.items()
            if name in frame.levels or now - trace.heard <= memory
        }
        shifts = [
            -_CAME_OR_WENT
            for name, trace in self.traces.items()
            if name not in frame.levels and trace.usual >= FAINT
        ]
        shifts += [self._shift(name, frame, memory) for name in frame.levels]
        rise, fall = max([0.0, *shifts]), -min([0.0, *shifts])
        size = (rise + fall) / max(_SHIFT, _JITTERS * self.jitter)
        if size < 1:
            self.shifting = None
            return
        self.stirred = now
        if min(rise, fall) < _EACH_WAY:
            self.shifting = None
        elif self.shifting is None:
            self.shifting = now
        elif now - self.shifting >= _SUSTAINED:
            self.carried = now
            if size >= _BEYOND_DOUBT:
                self.proven = now

    def _shift(self, receiver: str, frame: Frame, memory: float) -> float:
        now, level = frame.time, frame.levels[receiver]
        trace = self.traces.setdefault(receiver, _Trace(now, now, level))
        trace.heard, trace.count = now, trace.count + 1
        trace.recent = [*trace.recent, level][-_SMOOTHED_FRAMES:]
        shift = median(trace.recent) - trace.usual if trace.count > _SMOOTHED_FRAMES else 0.0
        pull = max(1 / trace.count, min(frame.gap / _SETTLING, 0.1))
        trace.usual += pull * (level - trace.usual)
        is_new = now - trace.began <= memory and level >= FAINT
        return max(shift, _CAME_OR_WENT) if is_new else shift

    def _measure_jitter(self, frame: Frame) -> None:
        # A level that is the same as before has been held over, and was not measured again.
        steps = [
            min(abs(level - trace.recent[-1]), _SHIFT)
            for name, level in frame.levels.items()
            if (trace := self.traces.get(name)) and level != trace.recent[-1]
        ]
        if steps:
            self.jitter_count = min(self.jitter_count + 1, _JITTER_FRAMES)
            self.jitter += (fmean(steps) - self.jitter) / self.jitter_count
