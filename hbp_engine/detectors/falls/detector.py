"""Suspects a fall from its impact, and settles the suspicion by what follows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from hbp_engine import models
from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    AlertEnded,
    AllClear,
    Carried,
    Concern,
    Evidence,
    Fall,
    FallPending,
    FallSettled,
    Finding,
    MotionBlock,
    Posture,
    Room,
    SignOfLife,
    Sleep,
    StreamEnded,
    UnexplainedImpact,
    WornActivity,
)
from hbp_engine.observations import HOME_ROLES, OnBody, Started
from hbp_engine.units import NEVER

from . import context
from .body import GAIT_SECONDS, direction
from .classifier import Classifier, times_as_likely
from .collapse import Collapse
from .device import BAROMETER_READY, Device
from .impacts import Impact
from .incidents import KIND, SAME_FALL, Incidents
from .jolts import Jolts
from .options import FallOptions
from .postures import Postures
from .suspicion import GOT_UP, NOT_DOWN, PUT_DOWN, SILENT, SURE, Suspicion, Verdict
from .vigil import faintest

_THRESHOLD_STEP = 0.03
"""What a false alarm adds to the probability from which a fall is suspected."""
_MOST_STEPS = 4
"""Each false alarm raises the threshold a step, but only so often, and never past `SURE`."""
_WALKED_OFF = 15.0
"""Seconds. A sooner report of a walk may be of the one that ended in the fall."""
_RECORDING_ENDED = Verdict("cancelled", "the recording ended")
_TAKEN_OFF = Verdict("cancelled", "the watch was taken off")
_AFOOT = ("walking", "running", "stairs_up", "stairs_down")


@dataclass(slots=True)
class _State:
    incidents: Incidents = field(default_factory=Incidents)
    collapse: Collapse = field(default_factory=Collapse)
    postures: Postures = field(default_factory=Postures)
    jolts: dict[str, Jolts] = field(default_factory=dict)
    """By placement."""
    pending: bool = False
    room: str = UNKNOWN
    asleep: bool = False
    false_alarms: int = 0


class FallDetector(Detector[FallOptions, _State]):
    """Raises `fall` from the motion of a phone, watch or tag.

    A clear fall is settled in seconds, by the rules of Luštrek et al. (2009). An unclear jolt is
    watched for minutes, with the room, the home's sensors, the barometer and any other device. It
    was trained on staged falls. It misses a slow slide to the floor, unless `without_impact` is on
    or body tags show it. Samples are kept in memory only, for a few seconds.
    """

    name = "falls"
    watches = "falls"
    consumes = (
        MotionBlock,
        Posture,
        StreamEnded,
        WornActivity,
        Carried,
        OnBody,
        SignOfLife,
        Room,
        Sleep,
        AlertEnded,
        Started,
    )
    context = (SignOfLife, Room, Sleep, AlertEnded, Started)
    produces = (Fall, FallPending, FallSettled, UnexplainedImpact, Concern, AllClear)

    @cached_property
    def classifier(self) -> Classifier:
        """The shipped model, which a home without worn motion never loads."""
        return Classifier(models.load("falls"))

    @cached_property
    def _devices(self) -> defaultdict[str, Device]:
        return defaultdict(Device)

    def observe(self, event: Event) -> Iterable[Finding]:
        if isinstance(event, Room):
            self.state.room = event.value
            return ()
        if isinstance(event, SignOfLife) and not self.state.incidents.open:
            return ()
        return self._react(event)

    def advance(self, now: float) -> Iterator[Finding]:
        for suspicion in self._open():
            if suspicion.due <= now and (verdict := suspicion.timed_out(now)):
                yield from self._settle(now, suspicion, verdict)
        yield from self._update(now)

    def _react(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        match event:
            case MotionBlock():
                yield from self._take(event)
            case Posture():
                yield from self._take_posture(event)
            case StreamEnded():
                yield from self._stream_ended(event)
            case Started():
                for suspicion in [each for each in self._open() if each.sure]:
                    yield from self._settle(now, suspicion, SILENT)
            case Sleep():
                state.asleep = event.value
            case AlertEnded():
                self._learn_from(event)
            case _:
                yield from self._reassure(event)
        yield from self._update(now)

    def _reassure(self, event: Event) -> Iterator[Finding]:
        """Cancel the unclear jolts that something besides their own stream explains."""
        if isinstance(event, WornActivity):
            self.state.collapse.note(event)
        elif isinstance(event, Carried) and event.stream in self._devices:
            self._devices[event.stream].carried = event.value
        for suspicion in self._open():
            if not suspicion.sure and (verdict := _explanation(event, suspicion)):
                yield from self._settle(event.time, suspicion, verdict)

    def _stream_ended(self, event: StreamEnded) -> Iterator[Finding]:
        now, stream = event.time, event.stream
        if device := self._devices.pop(stream, None):
            yield from self._judge(now, stream, device, device.impacts.finish())
        for suspicion in self._open(stream):
            if event.for_good:
                yield from self._settle(now, suspicion, _RECORDING_ENDED)
            elif suspicion.probability >= SURE:
                yield from self._settle(now, suspicion, SILENT)

    def _learn_from(self, event: AlertEnded) -> None:
        state = self.state
        if event.value != KIND:
            return
        # An alert from a radar or a pendant says nothing about this threshold.
        felt = [each for each in state.incidents.alarmed if each.felt >= self.options.threshold]
        if event.false_alarm and felt:
            state.false_alarms = min(state.false_alarms + 1, _MOST_STEPS)
        if event.found_well:
            for suspicion in state.incidents.alarmed:
                self._was_harmless(suspicion)
                if not felt and (jolts := state.jolts.get(suspicion.placement)):
                    jolts.excuse(suspicion.felt)
        state.incidents.forget_alarms(event.time, replaced=event.outcome == "replaced")

    def _was_harmless(self, suspicion: Suspicion) -> None:
        if suspicion.felt < 1 and (jolts := self.state.jolts.get(suspicion.placement)):
            jolts.add(suspicion.felt, self.options.threshold)

    def _update(self, now: float) -> Iterator[Finding]:
        state, suspicions = self.state, self.state.incidents.open
        self.deadline = min(each.due for each in suspicions) if suspicions else NEVER
        if state.pending != any(each.sure for each in suspicions):
            state.pending = not state.pending
            yield FallPending(now, state.pending)

    def _take(self, block: MotionBlock) -> Iterator[Finding]:
        now, stream, incidents = block.time, block.stream, self.state.incidents
        device = self._devices[stream]
        if block.fresh:
            yield from self._judge(now, stream, device, device.impacts.finish())
        self.state.jolts.setdefault(block.placement, Jolts()).worn += 1
        impacts = device.add(block)
        if incidents.open or incidents.alarmed:
            yield from self._follow(now, stream, device)
        if self.options.without_impact and not (self.state.pending or incidents.alarmed):
            yield from self._look_for_collapse(block)
        if impacts:
            yield from self._judge(now, stream, device, impacts)

    def _take_posture(self, posture: Posture) -> Iterator[Finding]:
        state = self.state
        for each in state.postures.follow(posture, state.incidents, self.options, self._threshold):
            if isinstance(each, Finding):
                yield each
            else:
                yield from self._settle(posture.time, *each)

    @property
    def _threshold(self) -> float:
        threshold = self.options.threshold
        return max(threshold, min(threshold + _THRESHOLD_STEP * self.state.false_alarms, SURE))

    def _judge(
        self, now: float, stream: str, device: Device, impacts: Iterable[Impact]
    ) -> Iterator[Finding]:
        state, incidents, placement = self.state, self.state.incidents, device.placement
        for impact in impacts:
            when = impact.time + device.offset
            felt = self.classifier.probability(impact.window, placement)
            jolts = state.jolts[placement]
            probability = times_as_likely(felt, jolts.allowance(self.options.threshold))
            if probability < faintest(placement) or felt < jolts.floor():
                continue
            device.hard_jolt, reported = when, probability >= self._threshold
            if abs(when - device.suspected) <= SAME_FALL:
                for each in self._open(stream):
                    if each.reported and probability > each.probability and not each.sure:
                        each.landing(impact.window, probability)
                continue
            # A faint jolt where people lie down is one of lying down, and after an alarm no news.
            resting = felt < self.options.threshold and context.is_for_resting(
                self.profile, state.room
            )
            if not reported and (incidents.alarmed or resting):
                continue
            cause, due = incidents.cause_for(now, when), now + self.options.patience
            suspicion = Suspicion(stream, placement, when, cause, due, direction(impact.window))
            suspicion.felt, suspicion.reported, suspicion.weighed = felt, reported, False
            incidents.open.append(suspicion.landing(impact.window, probability))
            if reported:
                device.suspected = when
                yield Fall(now, "suspected", stream, when, round(probability, 2))

    def _follow(self, now: float, stream: str, device: Device) -> Iterator[Finding]:
        state, recent = self.state, device.impacts.recent(GAIT_SECONDS)
        in_bed = context.is_in_bed(self.profile, state.room, asleep=state.asleep)
        for suspicion in self._open(stream):
            verdict = suspicion.follow(recent, self.options.rules, in_bed=in_bed)
            if not suspicion.weighed and device.newest >= suspicion.impact + BAROMETER_READY:
                verdict = verdict or self._weigh(suspicion, device)
            if verdict:
                yield from self._settle(now, suspicion, verdict)
        latest = [each for each in state.incidents.alarmed if each.stream == stream][-1:]
        for suspicion in latest:
            if suspicion.walks(recent):
                yield from state.incidents.walked(now, suspicion)

    def _weigh(self, suspicion: Suspicion, device: Device) -> Verdict | None:
        """Take in what else is known. It changes what minutes must show, never a clear fall."""
        suspicion.weighed = True
        odds = (
            device.odds_by_height(suspicion.impact)
            * context.odds_by_room(self.profile, self.state.room)
            * context.odds_by_others(suspicion, self._devices)
        )
        if suspicion.sure:
            return None
        suspicion.probability = times_as_likely(min(suspicion.probability, 0.999), odds)
        return NOT_DOWN if suspicion.probability < faintest(suspicion.placement) else None

    def _look_for_collapse(self, block: MotionBlock) -> Iterator[Finding]:
        state, now, profile = self.state, block.time, self.profile
        hard_floor = profile.room_kind(state.room) in ("kitchen", "bathroom")
        watched = hard_floor and not (state.asleep or context.is_for_resting(profile, state.room))
        if rule := state.collapse.follow(block, self.options.rules, watched=watched):
            cause, landed = state.incidents.cause_for(now, now), direction(block.acceleration)
            suspicion = Suspicion(block.stream, block.placement, now, cause, now, landed)
            state.incidents.open.append(suspicion)
            yield from self._settle(now, suspicion, Verdict("alarm", rule.value))

    def _open(self, stream: str | None = None) -> Iterator[Suspicion]:
        """Go through the open suspicions, skipping those that are settled along the way."""
        suspicions = self.state.incidents.open
        for suspicion in list(suspicions):
            if stream in (None, suspicion.stream) and suspicion in suspicions:
                yield suspicion

    def _settle(self, now: float, suspicion: Suspicion, verdict: Verdict) -> Iterator[Finding]:
        if verdict == GOT_UP:
            self._was_harmless(suspicion)
        return self.state.incidents.settle(now, suspicion, verdict, self.profile, self.state.room)


def _explanation(event: Event, suspicion: Suspicion) -> Verdict | None:
    later = event.time - suspicion.impact >= _WALKED_OFF
    match event:
        case SignOfLife(certain=True) if later and event.role in HOME_ROLES:
            return GOT_UP if event.shows >= Evidence.WALKED else None
        case WornActivity() if event.stream != suspicion.stream and event.placement != "wrist":
            return GOT_UP if event.value in _AFOOT and event.since > suspicion.impact else None
        case Carried(value=False, put_down=True) if event.stream == suspicion.stream:
            return PUT_DOWN
        case OnBody(worn=False, news=True) if suspicion.placement == "wrist":
            return _TAKEN_OFF
    return None
