"""The task under way, among those that the family has taught."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    BackgroundJob,
    Carried,
    Finding,
    MotionBlock,
    Room,
    StreamEnded,
    TakeProgress,
    Task,
    TaskDone,
    TaughtTasks,
    Whereabouts,
)
from hbp_engine.findings.tasks import NO_TASK, TasksWatched
from hbp_engine.observations import (
    DeleteTake,
    EndTake,
    Fix,
    HeartRate,
    ImportTasks,
    JobResult,
    RecordTake,
    SetTask,
    Started,
)
from hbp_engine.profile import Profile
from hbp_engine.units import MINUTE

from .model import TaskOptions
from .spotter import Spotter, TaskSpan
from .teacher import Teacher, Teaching

_COMMANDS = (RecordTake, EndTake, DeleteTake, SetTask, ImportTasks)
_READING_HOLDS = MINUTE
"""How long a heart rate or a speed is taken to hold."""


@dataclass(slots=True)
class TaskState(Teaching):
    """All that the detector saves."""

    shown: str = UNKNOWN
    since: float = 0.0
    until: float = 0.0
    """The last that was seen of the task shown."""
    watched: tuple[str, ...] = ()
    carried: set[str] = field(default_factory=set)
    room: str = UNKNOWN
    out: bool = False


class TaskDetector(Detector[TaskOptions, TaskState]):
    """Recognises the tasks that the family has taught, such as brushing teeth.

    In one carried stream of each placement, windows vote for the task of their nearest taught
    neighbour (Fernandes 2019, 3.1.2.2). A task with one take is searched for by dynamic time
    warping (3.1.2.4). The device must be worn as it was for the takes.
    """

    name = "tasks"
    watches = "taught tasks"
    consumes = (
        *(MotionBlock, StreamEnded, Carried, HeartRate, Fix, Room, Whereabouts),
        *(Started, JobResult, *_COMMANDS),
    )
    context = (Room, Whereabouts, Started)
    produces = (Task, TaskDone, TakeProgress, TaughtTasks, TasksWatched, BackgroundJob)

    def __init__(self, profile: Profile, options: Mapping[str, Any] | None = None) -> None:
        super().__init__(profile, options)
        self._teacher = Teacher(self.name, self.state, self.options)
        self._spotters: dict[str, Spotter] = {}
        self._readings: dict[str, tuple[float, float]] = {}

    def restore(self, saved: Mapping[str, Any]) -> None:
        super().restore(saved)
        self._teacher = Teacher(self.name, self.state, self.options)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        match event:
            case Room():
                state.room = event.value
            case MotionBlock() if not (state.syllabus.lessons or state.progress):
                pass
            case Whereabouts():
                state.out = event.value == "out"
            case HeartRate():
                self._readings["heart_rate"] = event.time, event.bpm
            case Fix():
                if event.speed is not None:
                    self._readings["speed"] = event.time, event.speed
            case _:
                return self._conclude(event.time, list(self._react(event)))
        return ()

    def advance(self, now: float) -> Iterable[Finding]:
        return self._conclude(now, list(self._teacher.advance(now)))

    def _react(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        match event:
            case MotionBlock():
                yield from self._see(self._with_readings(event))
            case Carried(value=True):
                state.carried.add(event.stream)
            case Carried():
                state.carried.discard(event.stream)
                yield from self._drop(now, event.stream)
            case StreamEnded():
                yield from self._drop(now, event.stream)
            case Started():
                if state.shown not in {UNKNOWN, NO_TASK}:
                    yield TaskDone(now, state.shown, state.since, state.until)
                yield from self._teacher.start(now)
            case JobResult():
                yield from self._teacher.take_result(now, event.result)
            case _ if isinstance(event, _COMMANDS):
                yield from self._teacher.obey(event)

    def _with_readings(self, block: MotionBlock) -> MotionBlock:
        """Add the pulse and the speed that other sources gave, unless the stream has its own."""
        fresh = {
            name: np.array([[value]])
            for name, (time, value) in self._readings.items()
            if block.time - time < _READING_HOLDS
        }
        return replace(block, extras={**fresh, **block.extras}) if fresh else block

    def _see(self, block: MotionBlock) -> Iterator[Finding]:
        state, model = self.state, self._teacher.models.get(block.placement)
        if self._teacher.recorder:
            yield from self._teacher.hear(block)
        elif model and not self.away_mode:
            followed = {self._spotters[each].model for each in self._watching()}
            if block.stream not in self._spotters:
                self._spotters[block.stream] = Spotter(model, block.start + block.offset)
            spotter = self._spotters[block.stream]
            follows = block.stream in self._watching() or model not in followed
            possible = self._possible() if follows and block.stream in state.carried else ()
            yield from self._done(block.time, spotter.add(block, possible))

    def _watching(self) -> list[str]:
        """Give the first carried stream of each placement, so that no task counts twice."""
        carried = [name for name in reversed(self._spotters) if name in self.state.carried]
        return list({self._spotters[name].model: name for name in carried}.values())

    def _possible(self) -> list[str]:
        state = self.state
        return [
            name
            for name, lesson in state.syllabus.lessons.items()
            if not lesson.rooms or (not state.out and state.room in (UNKNOWN, *lesson.rooms))
        ]

    def _drop(self, now: float, stream: str) -> Iterator[Finding]:
        if spotter := self._spotters.pop(stream, None):
            yield from self._done(now, spotter.finish())

    def _done(self, now: float, episodes: list[TaskSpan]) -> Iterator[Finding]:
        for each in episodes:
            if each.name in self.state.syllabus.lessons:
                yield from self._show(now, each.name, each.since)
                yield TaskDone(now, each.name, min(each.since, now), min(each.until, now))
                yield from self._show(now, NO_TASK, each.until)

    def _show(self, now: float, value: str, since: float) -> Iterator[Finding]:
        state = self.state
        if value != state.shown:
            state.shown, state.since = value, min(max(since, state.since), now)
            yield Task(now, value, state.since)

    def _conclude(self, now: float, found: list[Finding]) -> list[Finding]:
        state, teacher = self.state, self._teacher
        self.deadline = teacher.deadline
        for stream, spotter in list(self._spotters.items()):
            if self.away_mode or teacher.recorder or spotter.model not in teacher.models.values():
                found += self._drop(now, stream)
        spotters = [each for stream in self._watching() if (each := self._spotters[stream]).watched]
        if current := next((each.current for each in spotters if each.current), None):
            found += self._show(now, current.name, current.since)
            state.until = current.until
        elif spotters:
            found += self._show(now, NO_TASK, spotters[0].began)
        else:
            found += self._show(now, UNKNOWN, now)
        watched = tuple(name for each in spotters for name in each.watched)
        if watched != state.watched:
            state.watched = watched
            found.append(TasksWatched(now, watched))
        return found
