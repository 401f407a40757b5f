"""Gathers a sparse stream into hours, and has each compared and judged."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Literal

import numpy as np

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    Alert,
    AlertEnded,
    AllClear,
    Away,
    BackgroundJob,
    Concern,
    DayEnded,
    DayFeature,
    DayMarked,
    Feature,
    Finding,
    Room,
    Sleep,
    Whereabouts,
)
from hbp_engine.findings.sparse import ActivityPattern, ComparedHour
from hbp_engine.observations import (
    AcceptRoutine,
    DeviceChange,
    JobResult,
    Role,
    Samples,
    SlowTagReading,
    SparseMotion,
)
from hbp_engine.units import DAY, HOUR, MINUTE

from .device import Device, Hour
from .judge import Judge
from .minutes import MinuteBuffer, Minutes
from .pattern import Pattern, learn
from .spells import ABNORMAL, ABSENT

MOVING = Feature(
    "carried_moving",
    "moving about with the phone or tag",
    unit="% of the time",
    direction="down",
    weight=0.5,
    group="steps",
)

_FEWEST_MINUTES = 40
"""Of an hour must have been seen to compare it."""
_LATE = 65 * MINUTE
"""How long the rest of an hour is waited for, as a batch may hold an hour."""
_LAPSED = 2 * HOUR
"""How long after its end an hour waits for late batches."""
_REPLACED = 3 * DAY
"""Another device is followed once this one has not been carried for so long."""
_SHOWN = 48 * HOUR
"""How far back the compared hours are kept for display."""
_FEWEST_CARRIED = 4 * 60
"""Minutes that it takes to describe a day."""
_ALREADY_TOLD = ("inactivity", "fall")
_UP = 2
"""Minutes of moving about that end an alert of its absence. One could be a turn in bed."""


@dataclass(frozen=True)
class SparseOptions:
    """`published` alerts on any one hour over any of the paper's fixed thresholds."""

    method: Literal["default", "published"] = "default"


@dataclass(slots=True)
class _State:
    device: Device | None = None
    judge: Judge = field(default_factory=Judge)
    hours: list[ComparedHour] = field(default_factory=list)
    room: str = UNKNOWN
    marked: set[str] = field(default_factory=set)
    carried_today: int = 0
    moving_today: int = 0


class SparseDetector(Detector[SparseOptions, _State]):
    """Raises `absent_activity` and `abnormal_activity` from about one sample a second.

    Each hour is compared with the learned days in the three ways of Figueiredo et al. (III.A and
    IV.A).

    Somebody who does not stir at all cannot be told from a table, and is left to the silence
    detector. What this one sees is somebody who stirs but does not get up, or who cannot settle.
    """

    name = "sparse"
    watches = "the hourly pattern of activity"
    consumes = (
        SparseMotion,
        SlowTagReading,
        JobResult,
        Sleep,
        Away,
        Whereabouts,
        DeviceChange,
        Room,
        Alert,
        AlertEnded,
        AcceptRoutine,
        DayMarked,
        DayEnded,
    )
    produces = (ActivityPattern, Concern, AllClear, DayFeature, BackgroundJob)

    @cached_property
    def _cutters(self) -> dict[str, MinuteBuffer]:
        return {}

    def observe(self, event: Event) -> Iterable[Finding]:
        device, now = self.state.device, event.time
        if isinstance(event, Room):
            return self._roam(event, device) if device else ()
        if isinstance(event, SparseMotion):
            return self._take(now, event.stream, event.acceleration, tag=False)
        if isinstance(event, SlowTagReading) and event.acceleration:
            samples = Samples(np.array([now]), np.array([event.acceleration]))
            return self._take(now, event.source.device or event.source.id, samples, tag=True)
        self._note(event)
        return self._react(event, device) if device else ()

    def advance(self, now: float) -> Iterator[Finding]:
        state, device = self.state, self.state.device
        if device and device.hour:
            self.deadline = max((device.hour.number + 1) * HOUR + _LAPSED, now + MINUTE)
            yield from self._close(now, device, device.hour)
        elif device:
            if state.judge.spell and state.judge.spell.kind == ABNORMAL:
                yield from state.judge.end(now, device.habits)
            yield ActivityPattern(now, "no_data", tuple(state.hours))

    def _note(self, event: Event) -> None:
        """Keep up with what holds, so that it is known when a stream begins."""
        state, now = self.state, event.time
        excuses = state.judge.excuses
        match event:
            case Sleep():
                excuses.note("asleep", now, holds=event.value)
            case Away():
                excuses.note("away", now, holds=event.value)
            case Whereabouts():
                excuses.note("out", now, holds=event.value == "out" and not event.doubted)
            case DeviceChange() if event.source.role is Role.CHARGER:
                on_the_phone = not (state.device and state.device.tag)
                excuses.note("charging", now, holds=event.active and on_the_phone)
            case Alert() if event.value in _ALREADY_TOLD:
                state.judge.graver.add(event.value)
            case AlertEnded():
                state.judge.graver.discard(event.value)
            case DayMarked(value=None):
                state.marked.discard(event.date)
            case DayMarked():
                state.marked.add(event.date)
            case DayEnded():
                state.marked = {date for date in state.marked if date >= event.date}

    def _react(self, event: Event, device: Device) -> Iterator[Finding]:
        state, judge, now = self.state, self.state.judge, event.time
        match event:
            case JobResult(result=Pattern() as pattern):
                device.adopt(pattern)
            case Away(value=True):
                yield from judge.end(now, device.habits)
            case Whereabouts(value="out", doubted=False):
                yield from self._got_up(now, device)
            case AcceptRoutine():
                yield from judge.accept(now, device.habits)
            case AlertEnded(found_well=True) if judge.spell:
                if event.value == judge.spell.kind:
                    judge.answer(device.habits, false_alarm=event.false_alarm)
                elif event.value in _ALREADY_TOLD and not judge.spell.raised:
                    judge.spell = None
            case DayEnded():
                carried, moving = state.carried_today, state.moving_today
                state.carried_today = state.moving_today = 0
                if carried >= _FEWEST_CARRIED:
                    yield DayFeature(now, event.date, MOVING, 100 * moving / carried)

    def _roam(self, room: Room, device: Device) -> Iterator[Finding]:
        state = self.state
        before, state.room = state.room, room.value
        if UNKNOWN not in (before, room.value) and not self.profile.others:
            state.judge.roamed = room.time
            yield from self._got_up(room.time, device)

    def _got_up(self, now: float, device: Device) -> Iterator[Finding]:
        judge = self.state.judge
        if judge.spell and judge.spell.kind == ABSENT:
            yield from judge.end(now, device.habits)

    def _take(self, now: float, stream: str, samples: Samples, *, tag: bool) -> Iterator[Finding]:
        state = self.state
        if stream not in self._cutters:
            followed = state.device if state.device and state.device.stream == stream else None
            self._cutters[stream] = MinuteBuffer(followed.done if followed else -1)
        for minutes in self._cutters[stream].add(samples):
            device = state.device
            if device is None or device.stream != stream:
                in_use = device and now - device.shifted * MINUTE < _REPLACED
                if in_use or not minutes.moving.any():
                    continue
                if device:
                    yield from state.judge.end(now, device.habits)
                device = state.device = Device(stream, tag)
                state.hours = []
                yield ActivityPattern(now, "learning")
            yield from self._gather(now, device, minutes)

    def _gather(self, now: float, device: Device, minutes: Minutes) -> Iterator[Finding]:
        state, number = self.state, int(minutes.numbers[0]) // 60
        if minutes.numbers[0] <= device.done:
            return
        if device.hour and device.hour.number != number:
            yield from self._close(now, device, device.hour)
        hour = device.hour = device.hour or Hour(number, self.profile.local(number * HOUR).hour)
        carried, moving = device.take(minutes, hour)
        state.carried_today += carried
        state.moving_today += moving
        if hour.moving >= _UP:
            yield from self._got_up(now, device)
        if device.done % 60 == 59:
            yield from self._close(now, device, hour)
        self.deadline = max((number + 1) * HOUR, now) + (_LATE if device.hour else _LAPSED)

    def _close(self, now: float, device: Device, hour: Hour) -> Iterator[Finding]:
        state, start = self.state, hour.number * HOUR
        device.hour, device.done = None, hour.number * 60 + 59
        marked = self.profile.local(start).date().isoformat() in state.marked
        if hour.seen < _FEWEST_MINUTES:
            compared = ComparedHour(start, "no_data", hour.moving)
        elif marked or state.judge.excuses.held("away", start):
            compared = ComparedHour(start, "paused", hour.moving)
        else:
            compared, found = self._compare(now, device, hour)
            yield from found
        state.hours = [each for each in state.hours if start - each.start < _SHOWN] + [compared]
        yield ActivityPattern(now, compared.verdict, tuple(state.hours))

    def _compare(
        self, now: float, device: Device, hour: Hour
    ) -> tuple[ComparedHour, list[Finding]]:
        judge, published = self.state.judge, self.options.method == "published"
        scores = device.pattern.compare(hour.summary, hour.clock) if device.pattern else None
        compared = (judge.as_published if published else judge.by_habit)(
            hour, scores, device.habits
        )
        found = list(judge.follow(now, hour, compared, device.habits))
        if "away" not in judge.excuses.since:
            found += judge.tell(now, self.profile, at_once=published)
        if (published or judge.spell is None) and (window := device.remember(hour)):
            found.append(
                BackgroundJob(now, self.name, partial(learn, window, standardise=not published))
            )
        return compared, found
