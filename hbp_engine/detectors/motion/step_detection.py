"""Counts a worn stream's steps, and estimates their length."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    DayEnded,
    DayFeature,
    Finding,
    MotionBlock,
    StepLength,
    StepsTaken,
    StreamEnded,
    WornActivity,
)
from hbp_engine.findings.gait import STEP_LENGTH, Footfalls
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.butterworth import Butterworth
from hbp_engine.observations import ReportedActivity
from hbp_engine.units import HOUR

from .worn_activity import ON_THE_MOVE

_RATE = MotionBlock.RATE
_BAND_HZ = (1.0, 2.6)
"""Passes the steps of a walk, and damps the swing of an arm and the harmonics of a heel strike."""
_LEAST_PEAK = 0.25
"""In m/s², after the filter."""
_OF_THE_LAST = 0.3
"""A peak this much lower than the recent ones is the filter ringing after the last step."""
_FADING = 0.8
"""The share of the remembered peak height that is left after each step."""
_QUICKEST_STEP = 0.25
"""The shortest time between two steps, in seconds."""
_SLOWEST = 1.2
"""The longest time between two steps of a walk, in seconds."""
_MARGIN = 1.0
"""Steps this close to a walk belong to it, since its ends are only known to the second."""
_SETTLED = 6.0
"""By this age, the activity that a step belongs to is known."""
_REPORT_EVERY = 4.0
"""Seconds between reports of the steps of one walk."""
_FORGOTTEN = 30.0
"""Seconds after which a peak that no walk has claimed is dropped."""
_CYCLING_HOLDS = HOUR
"""How long the app's report of cycling holds."""
_A_WALK = 10
"""Fewer steps say little about their length, and at the wrist may be a gesture."""
_A_DAY = 200
"""The fewest steps whose mean length says something about a day."""


@dataclass(frozen=True)
class Options:
    """Weinberg's constant depends on the person and on where the device is worn."""

    weinberg_constant: float = 0.42


@dataclass(slots=True)
class _Lengths:
    steps: int = 0
    metres: float = 0.0


@dataclass(slots=True)
class _Walker:
    activity: str = ""
    counting: bool = False
    """Some of this walk has been reported."""
    pending: list[tuple[float, float]] = field(default_factory=list)
    """The time and the length of each step that is not yet counted. A length may be 0: unknown."""
    walk: _Lengths = field(default_factory=_Lengths)


@dataclass(slots=True)
class _State:
    walkers: dict[str, _Walker] = field(default_factory=dict)
    today: dict[str, _Lengths] = field(default_factory=dict)
    cycling_until: float = 0.0


class _Peaks:
    """Finds the peaks of the band-passed magnitude in an unbroken run of seconds."""

    def __init__(self, first: MotionBlock) -> None:
        self._band_pass = Butterworth(3, _BAND_HZ, _RATE, np.zeros(1))
        self._rest = float(np.linalg.norm(first.acceleration, axis=1).mean())
        self._magnitude: Array = np.zeros(_RATE)
        self._filtered: Array = np.zeros(2)
        self._last, self._height = -np.inf, 0.0

    def __call__(self, block: MotionBlock) -> Iterator[tuple[float, float]]:
        """Give each peak's time on the stream's clock, and the swing over the step that it ends."""
        magnitude = np.sqrt(np.vecdot(block.acceleration, block.acceleration)) - self._rest
        filtered = self._band_pass(magnitude[:, None])[:, 0]
        before, self._magnitude = self._magnitude, magnitude
        wave = self._filtered = np.concatenate([self._filtered[-2:], filtered])
        inner = wave[1:-1]
        peaks = (inner > np.maximum(wave[:-2], _LEAST_PEAK)) & (inner >= wave[2:])
        for index in peaks.nonzero()[0].tolist():
            left, height, right = wave[index : index + 3].tolist()
            between_samples = (right - left) / (2 * (2 * height - left - right))
            time = block.start + (index - 1 + between_samples) / _RATE
            interval = time - self._last
            if interval > _SLOWEST:
                self._height = 0.0
            if interval < _QUICKEST_STEP or height < _OF_THE_LAST * self._height:
                continue
            self._last, self._height = time, max(height, _FADING * self._height)
            samples = [*before[index:].tolist(), *magnitude[:index].tolist()]
            step = samples[-round(min(interval, 1) * _RATE) :]
            yield time, max(step) - min(step)


class PedometerDetector(Detector[Options, _State]):
    """Counts a worn stream's steps, and estimates their length.

    Counts the peaks that fall within walking, stairs or running, so none in a chair or a car. Steps
    slower than about one a second may be missed.

    A step's length is Weinberg's (2002): a constant times the fourth root of the swing of the
    vertical acceleration, for which the magnitude stands. It is taken on level walks, and not at
    the wrist. Uncalibrated, it shows a change in one person better than it measures them. See also
    Fernandes (2019, 3.1.1.2).
    """

    name = "pedometer"
    watches = "steps and step length from worn devices"
    consumes = (MotionBlock, WornActivity, StreamEnded, ReportedActivity, DayEnded)
    context = (DayEnded,)
    produces = (StepsTaken, StepLength, Footfalls, DayFeature)

    @cached_property
    def _peaks(self) -> dict[str, _Peaks]:
        return {}

    def observe(self, event: Event) -> Iterable[Finding]:
        match event:
            case MotionBlock():
                return self._take(event)
            case WornActivity():
                return self._change(event)
            case StreamEnded():
                self._peaks.pop(event.stream, None)
            case ReportedActivity():
                cycling = event.activity == "cycling"
                self.state.cycling_until = event.time + _CYCLING_HOLDS if cycling else 0.0
            case DayEnded():
                return self._end_day(event)
        return ()

    def _take(self, block: MotionBlock) -> Iterator[Finding]:
        if block.fresh or block.stream not in self._peaks:
            self._peaks[block.stream] = _Peaks(block)
        walker = self.state.walkers.setdefault(block.stream, _Walker())
        constant = 0.0 if block.placement == "wrist" else self.options.weinberg_constant
        peaks = list(self._peaks[block.stream](block))
        if peaks and block.time >= self.state.cycling_until:
            walker.pending += [(at + block.offset, constant * swing**0.25) for at, swing in peaks]
            yield Footfalls(block.time, block.stream, tuple(at for at, _ in peaks))
        if not walker.pending:
            return
        end = block.start + block.offset + 1
        if walker.activity not in ON_THE_MOVE:
            walker.pending = [step for step in walker.pending if step[0] > end - _FORGOTTEN]
        elif walker.pending[0][0] < end - _SETTLED - _REPORT_EVERY:
            yield from self._count(block.time, block.stream, walker, end - _SETTLED)

    def _change(self, event: WornActivity) -> Iterator[Finding]:
        walker = self.state.walkers.setdefault(event.stream, _Walker())
        goes_on = event.value in ON_THE_MOVE
        if walker.activity in ON_THE_MOVE:
            until = event.since if goes_on else event.since + _MARGIN
            gesture = event.placement == "wrist" and not (goes_on or walker.counting)
            if not gesture or sum(time < until for time, _ in walker.pending) >= _A_WALK:
                yield from self._count(event.time, event.stream, walker, until)
        else:
            walker.pending = [step for step in walker.pending if step[0] > event.since - _MARGIN]
        walker.activity = event.value
        if not goes_on:
            walk, walker.walk, walker.counting = walker.walk, _Lengths(), False
            if walk.steps >= _A_WALK:
                yield StepLength(event.time, round(walk.metres / walk.steps, 2))

    def _count(self, now: float, stream: str, walker: _Walker, until: float) -> Iterator[Finding]:
        lengths = [length for time, length in walker.pending if time < until]
        walker.pending = [step for step in walker.pending if step[0] >= until]
        if lengths:
            walker.counting = True
            yield StepsTaken(now, stream, len(lengths))
        if walker.activity == "walking" and any(lengths):
            for tally in (walker.walk, self.state.today.setdefault(stream, _Lengths())):
                tally.steps += len(lengths)
                tally.metres += sum(lengths)

    def _end_day(self, day: DayEnded) -> Iterator[Finding]:
        """Devices disagree, so the day's length is that of the one that saw the most steps."""
        state = self.state
        best = max(state.today.values(), key=lambda tally: tally.steps, default=_Lengths())
        state.today = {}
        state.walkers = {name: each for name, each in state.walkers.items() if name in self._peaks}
        if best.steps >= _A_DAY:
            yield DayFeature(day.time, day.date, STEP_LENGTH, 100 * best.metres / best.steps)
