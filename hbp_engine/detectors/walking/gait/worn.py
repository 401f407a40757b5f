"""Measures walks and movements from a phone, a watch or another worn accelerometer."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from math import degrees, pi, radians

import numpy as np

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Finding, MotionBlock, StreamEnded, WornActivity
from hbp_engine.findings.gait import Footfalls, GaitMeasure, Transition
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.vectors import unit
from hbp_engine.observations.anatomy import USUAL_HEIGHT
from hbp_engine.units import NEVER

from .activities import Activities
from .measures import SIT_DOWN_TIME, STAND_UP_TIME, TURN_SPEED, TURN_TIME, Measured
from .movements import Move, find_moves
from .walks import measure_walk

_KEPT = 45
"""Seconds of motion, which hold the longest run of the slowest steps."""
_EVERY, _SETTLED, _LOOK_BACK = 8, 7, 25
"""Every so many seconds, what is so many seconds old is judged, within so many."""
_STIR = 0.3
"""In m/s². A second in which the body's acceleration stays lower holds no movement."""
_SHORTEST_RUN, _LONGEST_RUN = 7, 21
"""The fewest and the most steps that are measured together."""
_PAUSE = 1.2
"""More seconds than this between steps end a run."""
_SHOW_UPRIGHT = 5
"""So many steps show which way is up."""
_TURNING_ROUND = (radians(135), radians(225))
"""The angles between which a turn counts as turning round."""
_NO_ROTATION = np.zeros((MotionBlock.RATE, 3))


@dataclass(slots=True)
class _State:
    upright: dict[str, list[float]] = field(default_factory=dict)
    """For each placement, which way was up on the latest walk, in the device's axes."""


@dataclass(slots=True)
class _Live:
    """An unbroken run of a stream. Times are on its own clock."""

    activities: Activities = field(default_factory=Activities)
    blocks: deque[MotionBlock] = field(default_factory=lambda: deque(maxlen=_KEPT))
    jolts: deque[float] = field(default_factory=lambda: deque(maxlen=4 * _KEPT))
    run: list[float] = field(default_factory=list)
    judged: float = -NEVER
    stirred: float = -NEVER
    moved: dict[str, float] = field(default_factory=dict)
    """When the latest movement of each kind ended."""
    ended: bool = False


class WornGaitDetector(Detector[NoOptions, _State]):
    """Measures walks, turns, standing up and sitting down from a worn accelerometer.

    It takes the pedometer's steps and the activity as given, for the measures of Luštrek et al.
    (2009, 3.4.1). No movement is reported until a walk has shown which way is up, and a very slow
    rise is missed. See docs/how/walking.md.
    """

    name = "worn_gait"
    watches = "walking, turning and standing up, by worn devices"
    consumes = (MotionBlock, Footfalls, WornActivity, StreamEnded)
    produces = (GaitMeasure, Transition)

    @cached_property
    def _live(self) -> dict[str, _Live]:
        return {}

    def observe(self, event: Event) -> Iterable[Finding]:
        match event:
            case MotionBlock():
                return self._take(event)
            case Footfalls() if live := self._live.get(event.stream):
                live.jolts += event.times
            case WornActivity() if live := self._live.get(event.stream):
                live.activities.add(event)
            case StreamEnded() if live := self._live.get(event.stream):
                # The activity of its last seconds is still to come, in this same instant.
                live.ended, self.deadline = True, event.time
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        for name in [name for name, live in self._live.items() if live.ended]:
            yield from self._judge(now, self._live.pop(name), NEVER)

    def _take(self, block: MotionBlock) -> Iterator[Finding]:
        live = self._live.get(block.stream)
        if live is None:
            live = self._live[block.stream] = _Live(judged=block.start)
        elif block.fresh or block.placement != live.blocks[-1].placement:
            yield from self._judge(block.time, live, NEVER)
            live = self._live[block.stream] = _Live(live.activities, judged=block.start)
        live.blocks.append(block)
        if np.abs(block.body).max() > _STIR:
            live.stirred = block.start
        if block.start >= live.judged + _SETTLED + _EVERY:
            yield from self._judge(block.time, live, block.start - _SETTLED)

    def _judge(self, now: float, live: _Live, until: float) -> Iterator[Finding]:
        since, live.judged = live.judged, until
        if live.stirred < since - _SETTLED and not live.run:
            return
        last = live.blocks[-1]
        felt = np.concatenate([block.acceleration for block in live.blocks])
        times = live.blocks[0].start + np.arange(len(felt)) / MotionBlock.RATE
        jolts = np.array(live.jolts)
        steps = jolts[live.activities.among(jolts + last.offset, "walking")]
        measured: list[Measured] = []
        for run in _runs(live.run, steps[(steps >= since) & (steps < until)], until):
            height = self.profile.height or USUAL_HEIGHT
            measured += measure_walk(run, times, felt, last.placement, height)
        if last.placement != "wrist":
            for move in self._moves(live, times, felt, steps, (since, until)):
                began, ended = (min(round(at + last.offset, 2), now) for at in move[1:3])
                yield Transition(now, move.value, began, ended, last.placement)
                measured += _measure_move(move)
        for feature, value in measured:
            yield GaitMeasure(now, feature, value, last.placement)

    def _moves(
        self, live: _Live, times: Array, felt: Array, steps: Array, span: tuple[float, float]
    ) -> Iterator[Move]:
        """Give the new movements that ended by the end of the span, dated on the stream's clock."""
        blocks, known = list(live.blocks)[-_LOOK_BACK:], self.state.upright
        placement, start = blocks[-1].placement, blocks[0].start
        spins = [_NO_ROTATION if each.rotation is None else each.rotation for each in blocks]
        rotation = np.concatenate(spins)
        if not (upright := _upright(steps[steps > start], times, felt) or known.get(placement)):
            return
        known[placement], on_thigh = upright, placement == "pocket"
        for found in find_moves(
            felt[-len(rotation) :], rotation, np.array(upright), on_thigh=on_thigh
        ):
            move = found._replace(since=start + found.since, until=start + found.until)
            # An end may shift a little from one look to the next, so the looks overlap.
            seen = (move.since + move.until) / 2 < live.moved.get(move.value, -NEVER)
            if span[0] - 1 <= move.until < span[1] and not seen and _on_foot(live, move):
                live.moved[move.value] = move.until
                yield move


def _runs(run: list[float], steps: Array, until: float) -> Iterator[Array]:
    """Add steps to the open run, and give those that are complete, in whole strides."""
    for step in [*steps.tolist(), until]:
        if run and (step - run[-1] > _PAUSE or len(run) == _LONGEST_RUN):
            if len(run) >= _SHORTEST_RUN:
                yield np.array(run[1 - len(run) % 2 :])
            run.clear()
        if step < until:
            run.append(step)


def _upright(steps: Array, times: Array, felt: Array) -> list[float] | None:
    """Give which way was up during the second before each of the steps, if there are enough."""
    if len(steps) < _SHOW_UPRIGHT:
        return None
    seconds = times.searchsorted(steps)[:, None] - np.arange(1, MotionBlock.RATE + 1)
    up: list[float] = unit(np.median(felt[seconds.clip(0)].mean(axis=1), axis=0)).tolist()
    return up


def _on_foot(live: _Live, move: Move) -> bool:
    """A vehicle and a swivel chair turn the body too, and stairs raise it."""
    ends = np.array([move.since, move.until]) + live.blocks[-1].offset
    if live.activities.among(ends, "vehicle", "cycling").all():
        return False
    if move.value == "turn":
        return sum(move.since - 1 < at < move.until + 1 for at in live.jolts) > 1
    return not live.activities.among(ends, "stairs_up", "stairs_down", "running").all()


def _measure_move(move: Move) -> Iterator[Measured]:
    seconds = move.until - move.since
    if move.value != "turn":
        yield STAND_UP_TIME if move.value == "stand_up" else SIT_DOWN_TIME, seconds
        return
    yield TURN_SPEED, degrees(move.angle) / seconds
    if _TURNING_ROUND[0] <= move.angle <= _TURNING_ROUND[1]:
        yield TURN_TIME, seconds * pi / move.angle
