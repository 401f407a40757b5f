"""Moving, still and tilt from tags that report every few seconds or minutes."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from math import acos, degrees, dist, hypot

import numpy as np
from numpy.typing import NDArray

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import UNKNOWN, Finding, SignOfLife, Tilt, WornActivity
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.observations import Availability, Role, SlowTagReading, SparseMotion, Started
from hbp_engine.units import HOUR, MINUTE, NEVER

Vector = tuple[float, float, float]

_FELT = (2.0, 160.0)
"""In m/s². Outside these, a reading is a placeholder or in other units."""
STIR = 1.0
"""In m/s²: a turn of six degrees, and well above these tags' noise."""
_SETTLE = 20.0
"""Seconds without movement that make a tag still."""
_MOVEMENT_HOLDS = 2 * MINUTE
"""How long movement holds, from a tag that does not report its end."""
_PUT_DOWN = 3 * HOUR
"""After this long without movement, the tag says nothing about the person."""
_GAPS, _MISSED = 10, 4
"""A tag has lapsed after `_MISSED` times the second-longest of its last `_GAPS` gaps."""
_BURST = 0.5
"""Readings closer than this are parts of one report."""
_LEAST_WAIT, _FIRST_WAIT, _MOST_WAIT = MINUTE, 15 * MINUTE, 2 * HOUR
"""Bounds of the wait for a tag's next reading, and the wait until its rate is known."""
_LEAST_MOVES, _MOVES = 10, 500
"""Readings on the move that it takes to know the usual way up, and that it is averaged over."""
_TILT_STEP = 10
"""The least change of tilt that is reported, in degrees."""
_OLD_NEWS = 30 * MINUTE
"""Movement that is reported later than this says nothing of the present."""


def plausible(accelerations: Array) -> NDArray[np.bool_]:
    """Tell which rows could have been felt on a person."""
    lengths: Array = np.hypot.reduce(accelerations, axis=1)
    return (lengths >= _FELT[0]) & (lengths <= _FELT[1])


@dataclass(slots=True)
class _Tag:
    heard: float
    gaps: list[float] = field(default_factory=list)
    moved: float | None = None
    activity: str = UNKNOWN
    live: bool = False
    feels: bool = False
    usual: Vector = (0.0, 0.0, 0.0)
    moves: int = 0
    tilt: int | None = None

    @property
    def lapses(self) -> float:
        if len(self.gaps) < 2:
            return self.heard + _FIRST_WAIT
        return self.heard + min(max(_MISSED * kth_largest(self.gaps, 2), _LEAST_WAIT), _MOST_WAIT)

    @property
    def settles(self) -> float:
        """A tag without an accelerometer's readings may never say that the movement is over."""
        return (
            self.heard + _MOVEMENT_HOLDS if self.activity == "walking" and not self.feels else NEVER
        )

    def turn(self, felt: Vector, *, moving: bool) -> None:
        """Learn the usual way up, and measure against it."""
        up = [each / hypot(*felt) for each in felt]
        if moving:
            self.moves = min(self.moves + 1, _MOVES)
            x, y, z = (a + (b - a) / self.moves for a, b in zip(self.usual, up, strict=True))
            self.usual = x, y, z
        if self.moves >= _LEAST_MOVES and (length := hypot(*self.usual)):
            cosine = sum(a * b for a, b in zip(self.usual, up, strict=True)) / length
            angle = degrees(acos(max(-1.0, min(cosine, 1.0))))
            if self.tilt is None or abs(angle - self.tilt) >= _TILT_STEP:
                self.tilt = _TILT_STEP * round(angle / _TILT_STEP)


@dataclass(slots=True)
class _State:
    tags: dict[str, _Tag] = field(default_factory=dict)
    tilt: int | None = None
    signalled: float | None = None


class SlowTagDetector(Detector[NoOptions, _State]):
    """Reports movement and tilt from tags that send every few seconds or minutes.

    Follows tags such as RuuviTag and BTHome's. They cannot see an impact, so watch for no fall.

    Any movement shows as `walking`. A tag may be on a bag or a frame that somebody else moves, so
    its signs of life are uncertain, and its view ranks with a wrist's, below any other stream's. A
    sparse stream comes in late batches, so it gives the signs of life alone. It follows no paper.
    """

    name = "slow_tag"
    watches = "movement, by the slow tags"
    consumes = (SlowTagReading, SparseMotion, Availability, Started)
    context = (Availability, Started)
    produces = (WornActivity, SignOfLife, Tilt)

    @cached_property
    def _felt(self) -> dict[str, Vector]:
        return {}

    def observe(self, event: Event) -> Iterator[Finding]:
        if isinstance(event, SlowTagReading):
            yield from self._take(event)
        elif isinstance(event, SparseMotion):
            yield from self._take_batch(event)
        elif isinstance(event, Started):
            for name in self.state.tags:
                yield from self._lapse(event.time, name)
        elif isinstance(event, Availability) and event.source.role is Role.SLOW_TAG:
            name = event.source.device or event.source.id
            if name in self.state.tags and not event.available:
                yield from self._lapse(event.time, name)
        if self.state.tags:
            yield from self.advance(event.time)

    def advance(self, now: float) -> Iterator[Finding]:
        state = self.state
        for name, tag in state.tags.items():
            if tag.live and tag.lapses <= now:
                yield from self._lapse(now, name)
            elif tag.settles <= now:
                yield from self._show(now, name, "still", now)
        live = [tag for tag in state.tags.values() if tag.live]
        self.deadline = min((min(tag.lapses, tag.settles) for tag in live), default=NEVER)
        tilt = next((tag.tilt for tag in live if tag.tilt is not None), None)
        if tilt != state.tilt:
            state.tilt = tilt
            yield Tilt(now, tilt)

    def _take(self, reading: SlowTagReading) -> Iterator[Finding]:
        state, now, felt = self.state, reading.time, reading.acceleration
        if felt and not _FELT[0] <= hypot(*felt) <= _FELT[1]:
            felt = None
        if felt is None and reading.moved is None:
            return
        name = reading.source.device or reading.source.id
        tag = state.tags.setdefault(name, _Tag(now))
        if now - tag.heard > _BURST:
            tag.gaps = [*tag.gaps, now - tag.heard][-_GAPS:]
        tag.heard, tag.live = now, True
        before = self._felt.get(name)
        moving = bool(reading.moved or (felt and before and dist(felt, before) > STIR))
        if felt:
            self._felt[name], tag.feels = felt, True
            tag.turn(felt, moving=moving)
        if moving:
            tag.moved = now
            yield from self._show(now, name, "walking", now)
            yield from self._signal(now)
        elif tag.moved is None or now - tag.moved >= _PUT_DOWN:
            yield from self._show(now, name, UNKNOWN, now)
        elif now - tag.moved >= _SETTLE or (reading.moved is False and felt is None):
            yield from self._show(now, name, "still", tag.moved if tag.activity != UNKNOWN else now)

    def _take_batch(self, batch: SparseMotion) -> Iterator[Finding]:
        samples = batch.acceleration
        felt = samples.values[plausible(samples.values) & (samples.times > batch.time - _OLD_NEWS)]
        if not len(felt):
            return
        changes = np.diff(felt, axis=0, prepend=[self._felt.get(batch.stream, felt[0])])
        x, y, z = felt[-1]
        self._felt[batch.stream] = x, y, z
        if (np.linalg.norm(changes, axis=1) > STIR).any():
            yield from self._signal(batch.time)

    def _signal(self, now: float) -> Iterator[Finding]:
        if self.state.signalled is None or now - self.state.signalled >= MINUTE:
            self.state.signalled = now
            yield SignOfLife(now, None, Role.SLOW_TAG, certain=False)

    def _lapse(self, now: float, name: str) -> Iterator[Finding]:
        tag = self.state.tags[name]
        tag.live, tag.tilt = False, None
        self._felt.pop(name, None)
        return self._show(now, name, UNKNOWN, now)

    def _show(self, now: float, name: str, activity: str, since: float) -> Iterator[Finding]:
        tag = self.state.tags[name]
        if activity != tag.activity:
            tag.activity = activity
            yield WornActivity(now, activity, since, name, "wrist")
