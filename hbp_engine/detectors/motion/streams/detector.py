"""Follows every stream, and passes on the seconds that make physical sense."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Finding, ImplausibleMotion, MotionBlock, StreamEnded
from hbp_engine.observations import EndOfInput, Motion, Started
from hbp_engine.units import MINUTE, NEVER

from .stream import Stream

_SILENT = 15.0
"""A stream has died after this long without a batch, or three of its own intervals if longer."""
_LONGEST_INTERVAL = MINUTE
_JUMP_PROOF = 3
"""Batches in a row that are wholly too late: the clock was set back, or the tag restarted."""
_MOST_STREAMS = 8

_PLAUSIBLE = (5.0, 25.0)
"""The median magnitude of a second in m/s², from a jump to a sprint. In g it would be near 1."""
_PROOF = 5
"""Seconds in a row that it takes to change the verdict on a stream's units."""


@dataclass(slots=True)
class _Live:
    stream: Stream
    heard: float
    interval: float = 0.0
    stale_batches: int = 0
    trusted: bool | None = None
    dissent: int = 0

    @property
    def dead_at(self) -> float:
        return self.heard + max(_SILENT, 3 * self.interval)


@dataclass(slots=True)
class _State:
    streaming: set[str] = field(default_factory=set)
    implausible: dict[str, float] = field(default_factory=dict)


class MotionDetector(Detector[NoOptions, _State]):
    """Cuts each stream of `Motion` into `MotionBlock`s, a second each, for other detectors.

    Only seconds that make physical sense are passed on. Samples are kept in memory only, for a few
    seconds, so a restart loses those. It follows no paper.
    """

    name = "motion"
    watches = "falls, activity and steps from worn devices"
    consumes = (Motion, EndOfInput, Started)
    context = (EndOfInput, Started)
    produces = (MotionBlock, StreamEnded, ImplausibleMotion)

    @cached_property
    def _live(self) -> dict[str, _Live]:
        return {}

    def observe(self, event: Event) -> Iterator[Finding]:
        if isinstance(event, Motion):
            yield from self._take(event)
        else:
            for name in sorted(self.state.streaming):
                yield from self._end(name, event.time, for_good=isinstance(event, EndOfInput))
        self._schedule()

    def advance(self, now: float) -> Iterator[Finding]:
        for name in [name for name, live in self._live.items() if live.dead_at <= now]:
            yield from self._end(name, now)
        self._schedule()

    def _schedule(self) -> None:
        self.deadline = min((live.dead_at for live in self._live.values()), default=NEVER)

    def _take(self, batch: Motion) -> Iterator[Finding]:
        name, live = batch.stream, self._live.get(batch.stream)
        if live is None:
            if len(self._live) >= _MOST_STREAMS:
                return
            self.state.streaming.add(name)
            live = self._live[name] = _Live(Stream(batch), batch.time)
        elif batch.session != live.stream.session or self._clock_went_back(live, batch):
            yield from self._vet(name, live, live.stream.finish(batch.time))
            live.stream = Stream(batch)
        if batch.acceleration is not None and len(times := batch.acceleration.times):
            live.interval = min(float(times[-1] - times[0]), _LONGEST_INTERVAL)
            live.heard = batch.time
        yield from self._vet(name, live, live.stream.add(batch))

    def _clock_went_back(self, live: _Live, batch: Motion) -> bool:
        if batch.acceleration is not None and len(times := batch.acceleration.times):
            stale = times[-1] < live.stream.passed
            live.stale_batches = live.stale_batches + 1 if stale else 0
        if live.stale_batches < _JUMP_PROOF:
            return False
        live.stale_batches = 0
        return True

    def _vet(self, name: str, live: _Live, blocks: Iterable[MotionBlock]) -> Iterator[Finding]:
        for block in blocks:
            squares = np.einsum("ij,ij->i", block.acceleration, block.acceleration)
            squares.sort()
            magnitude = float(squares[len(squares) // 2]) ** 0.5
            plausible = _PLAUSIBLE[0] < magnitude < _PLAUSIBLE[1]
            live.dissent = 0 if plausible is live.trusted else live.dissent + 1
            if live.dissent < _PROOF and not (plausible and live.trusted is None):
                if live.trusted:
                    yield block
                continue
            if live.trusted:
                yield StreamEnded(block.time, name)
            live.trusted, live.dissent = plausible, 0
            if not plausible:
                self.state.implausible = dict(list(self.state.implausible.items())[-_MOST_STREAMS:])
                self.state.implausible[name] = round(magnitude, 1)
                yield self._verdicts(block.time)
                continue
            if self.state.implausible.pop(name, None) is not None:
                yield self._verdicts(block.time)
            yield replace(block, fresh=True)

    def _verdicts(self, now: float) -> ImplausibleMotion:
        return ImplausibleMotion(now, tuple(sorted(self.state.implausible.items())))

    def _end(self, name: str, now: float, *, for_good: bool = False) -> Iterator[Finding]:
        if live := self._live.pop(name, None):
            yield from self._vet(name, live, live.stream.finish(now))
        self.state.streaming.discard(name)
        yield StreamEnded(now, name, for_good)
