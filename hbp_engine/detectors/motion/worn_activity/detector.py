"""Turns each stream's seconds into its activity, whether it is carried, and signs of life."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.errors import InputError
from hbp_engine.findings import (
    UNKNOWN,
    Carried,
    Finding,
    MotionBlock,
    SignOfLife,
    StreamEnded,
    WornActivity,
)
from hbp_engine.findings.adaptation import Adaptation
from hbp_engine.observations import CorrectActivity, Role
from hbp_engine.profile import Placement
from hbp_engine.units import MINUTE

from .adaptation import Correction, CorrectionLearner
from .carriage import Carriage
from .model import AFOOT, Model, shipped
from .posture import Upright
from .tracker import Tracker, View

ON_THE_MOVE = frozenset({*AFOOT, "running"})

_SIGN_EVERY = MINUTE
"""The least time between signs of life."""
_CLEAR_MOVEMENT = 1.0
"""In m/s²: reaching for something or turning over, and well above breathing or fidgeting."""
_CLEAR_SECONDS = 3
"""In a row, so that a jolt is not taken for the person's own doing."""
_MOST_REMEMBERED = 16


@dataclass(slots=True)
class _Device:
    placement: Placement
    upright: Upright = field(default_factory=Upright)
    carried: bool | None = None
    shown: str = UNKNOWN
    since: float = 0.0


@dataclass(slots=True)
class _State:
    devices: dict[str, _Device] = field(default_factory=dict)
    next_sign: float = 0.0
    next_certain_sign: float = 0.0
    corrections: list[Correction] = field(default_factory=list)


@dataclass(slots=True)
class _Live:
    carriage: Carriage
    last: MotionBlock
    tracker: Tracker | None = None
    stirring: int = 0


class WornActivityDetector(Detector[NoOptions, _State]):
    """Names the activity of somebody who wears a device, with no training by the user.

    A shipped model classifies the movement, the lean from upright gives the posture, and the result
    is smoothed over time. It also says whether the device is carried, and gives signs of life.
    Sitting bolt upright looks like standing.

    The model is our own, for the activities of Fernandes (2019, 3.1.1.3). Corrections adapt it to
    the person, after Luštrek et al. (2009, 3.2.4). See docs/how/motion.md.
    """

    name = "worn_activity"
    watches = "activity from worn devices"
    consumes = (MotionBlock, StreamEnded, CorrectActivity)
    produces = (WornActivity, Carried, SignOfLife, Adaptation)

    @cached_property
    def model(self) -> Model:
        """The model in use. It is read when the first stream needs it."""
        return shipped()

    @cached_property
    def _live(self) -> dict[str, _Live]:
        return {}

    @cached_property
    def _personal(self) -> CorrectionLearner:
        return CorrectionLearner(lambda: self.state.corrections)

    def observe(self, event: Event) -> Iterable[Finding]:
        if isinstance(event, MotionBlock):
            return self._take(event)
        if isinstance(event, CorrectActivity):
            return (self._correct(event),)
        assert isinstance(event, StreamEnded)
        return self._end(event)

    def _correct(self, command: CorrectActivity) -> Adaptation:
        held, activity = self.state.corrections, command.activity
        if not activity:
            held.clear()
            return Adaptation(command.time, 0, "forgotten")
        try:
            self._personal.correct(activity, command.time, command.seconds)
        except InputError as error:
            return Adaptation(command.time, len(held), "refused", activity, str(error))
        return Adaptation(command.time, len(held), "taken", activity)

    def _device(self, block: MotionBlock) -> _Device:
        devices = self.state.devices
        if block.stream not in devices and len(devices) >= _MOST_REMEMBERED:
            del devices[next(name for name in devices if name not in self._live)]
        if (device := devices.get(block.stream)) is None:
            device = devices[block.stream] = _Device(block.placement)
        if device.placement != block.placement:
            device.placement, device.upright = block.placement, Upright()
        return device

    def _take(self, block: MotionBlock) -> Iterator[Finding]:
        device, live = self._device(block), self._live.get(block.stream)
        if live is None:
            live = self._live[block.stream] = _Live(Carriage(), block)
        elif block.fresh:
            yield from self._settle(block.time, device, live)
        live.last = block
        live.carriage.update(block)
        if not live.carriage.carried:
            if device.carried:
                device.upright.doubted = True  # It may be put back any way round.
            live.tracker = None
            yield from self._set_carried(block.time, block.stream, device, carried=False)
            return
        yield from self._set_carried(block.time, block.stream, device, carried=True)
        live.tracker = live.tracker or Tracker(self.model, self._personal)
        spread = live.carriage.spread
        views = live.tracker.add(block, spread, device.upright)
        yield from self._show(block.time, block, device, views)
        live.stirring = live.stirring + 1 if spread > _CLEAR_MOVEMENT else 0
        walks = bool(views) and views[-1].value in ON_THE_MOVE
        if walks or live.stirring >= _CLEAR_SECONDS:
            yield from self._sign(block.time, certain=walks)

    def _end(self, event: StreamEnded) -> Iterator[Finding]:
        if device := self.state.devices.get(event.stream):
            if live := self._live.pop(event.stream, None):
                yield from self._settle(event.time, device, live)
            yield from self._set_carried(event.time, event.stream, device, carried=False)

    def _settle(self, now: float, device: _Device, live: _Live) -> Iterator[Finding]:
        """Show what is left of an unbroken run of seconds."""
        if live.tracker:
            yield from self._show(now, live.last, device, live.tracker.flush(device.upright))

    def _show(
        self, now: float, block: MotionBlock, device: _Device, views: Iterable[View]
    ) -> Iterator[Finding]:
        for value, since in views:
            if value != device.shown:
                device.shown = value
                device.since = min(max(since + block.offset, device.since), now)
                yield WornActivity(now, value, device.since, block.stream, device.placement)

    def _set_carried(
        self, now: float, stream: str, device: _Device, *, carried: bool
    ) -> Iterator[Finding]:
        if carried != device.carried:
            device.carried = carried
            yield Carried(
                now, carried, stream, not carried and stream in self._live, device.placement
            )
        if not carried and device.shown != UNKNOWN:
            device.shown, device.since = UNKNOWN, now
            yield WornActivity(now, UNKNOWN, now, stream, device.placement)

    def _sign(self, now: float, *, certain: bool) -> Iterator[Finding]:
        """A certain sign need not wait for an uncertain one's minute, as it may clear an alert."""
        state = self.state
        if now >= (state.next_certain_sign if certain else state.next_sign):
            state.next_sign = now + _SIGN_EVERY
            if certain:
                state.next_certain_sign = state.next_sign
            yield SignOfLife(now, None, Role.BODY_MOTION, certain)
