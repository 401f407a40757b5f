"""Carries out the family's commands, and has the models rebuilt off the event loop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from math import isfinite

from hbp_engine.errors import InputError
from hbp_engine.findings import BackgroundJob, Finding, MotionBlock, TakeProgress, TaughtTasks
from hbp_engine.observations import DeleteTake, EndTake, ImportTasks, RecordTake, SetTask
from hbp_engine.units import NEVER

from .library import TaskLibrary, read_tasks
from .model import Model, TaskOptions, learn
from .recorder import LONGEST_TAKE, Recorder

_LATE = 15.0
"""Seconds to wait for the last batch of a take."""


@dataclass(slots=True)
class Teaching:
    """What a teacher saves."""

    syllabus: TaskLibrary = field(default_factory=TaskLibrary)
    """The task library. It is stored under this name."""
    progress: TakeProgress | None = None
    """Of the take that is being recorded or learned."""


@dataclass(frozen=True, slots=True)
class _Learned:
    before: TaskLibrary
    after: TaskLibrary
    models: dict[str, Model]
    change: Callable[[TaskLibrary], None] | None
    refusal: str = ""


class Teacher:
    """Records takes, and has the models learned from them.

    The library and the models change together, and only once a job has succeeded.
    """

    def __init__(self, detector: str, state: Teaching, options: TaskOptions) -> None:
        self._detector, self._state, self._options = detector, state, options
        self.models: dict[str, Model] = {}
        self.deadline = NEVER
        self.recorder: Recorder | None = None

    def start(self, now: float) -> Iterator[Finding]:
        """Own up to a take that a restart lost, and rebuild the models."""
        if self._state.progress:
            yield self._settle(now, "A restart interrupted it. Please try again.")
        if self._state.syllabus.lessons:
            yield self._start_job(now, None)

    def obey(
        self, command: RecordTake | EndTake | DeleteTake | SetTask | ImportTasks
    ) -> Iterator[Finding]:
        """Carry out a command."""
        now, state = command.time, self._state
        match command:
            case RecordTake() | ImportTasks() if state.progress:
                name = command.task if isinstance(command, RecordTake) else ""
                yield TakeProgress(now, "refused", name, now, reason="Another take is under way.")
                yield replace(state.progress, time=now)
            case RecordTake():
                yield self._record(command)
            case ImportTasks():
                state.progress = TakeProgress(now, "learning", "", now)
                yield state.progress
                yield self._start_job(now, partial(_import, command.content))
            case EndTake() if self.recorder and state.progress and not command.keep:
                yield replace(self._settle(now, ""), value="cancelled")
            case EndTake() if self.recorder and self.recorder.ended is None:
                yield from self.advance(now)
            case DeleteTake() if command.task in state.syllabus.lessons:
                state.syllabus.delete(command.task, command.take)
                yield TaughtTasks(now, state.syllabus.summary())
                yield self._start_job(now, None)
            case SetTask() if lesson := state.syllabus.lessons.get(command.task):
                rooms = lesson.rooms if command.rooms is None else tuple(command.rooms)
                expected = lesson.expected if command.expected is None else command.expected
                state.syllabus.lessons[command.task] = replace(
                    lesson, rooms=rooms, expected=expected
                )
                yield TaughtTasks(now, state.syllabus.summary())

    def hear(self, block: MotionBlock) -> Iterator[Finding]:
        """Take a second of the take that is being recorded."""
        if self.recorder:
            self.recorder.add(block)
            if self.recorder.is_complete():
                yield from self.advance(block.time)

    def advance(self, now: float) -> Iterator[Finding]:
        """End the recording, or the wait for its last batch."""
        recorder, state = self.recorder, self._state
        if not (recorder and state.progress):
            return
        if recorder.ended is None:
            recorder.ended, self.deadline = now, now + _LATE
            state.progress = replace(state.progress, time=now, value="learning", ends=None)
            yield state.progress
            if not recorder.is_complete():
                return
        self.recorder, self.deadline = None, NEVER
        yield self._start_job(now, partial(_add, state.progress.task, recorder))

    def take_result(self, now: float, result: object) -> Iterator[Finding]:
        """Take up what was learned, or learn again if the family changed something meanwhile."""
        if not isinstance(result, _Learned):
            return
        if result.refusal:
            yield self._settle(now, result.refusal)
        elif result.before != self._state.syllabus:
            yield self._start_job(now, result.change)
        else:
            self._state.syllabus, self.models = result.after, result.models
            yield TaughtTasks(now, result.after.summary())
            if result.change:
                yield self._settle(now, "")

    def _record(self, command: RecordTake) -> TakeProgress:
        now, name, seconds = command.time, command.task.strip(), command.seconds
        try:
            self._state.syllabus.admit(name)
        except InputError as error:
            return TakeProgress(now, "refused", name, now, reason=str(error))
        if seconds is None or not isfinite(seconds):
            seconds = LONGEST_TAKE
        self.recorder, self.deadline = Recorder(now), now + min(max(seconds, 1), LONGEST_TAKE)
        self._state.progress = TakeProgress(now, "recording", name, now, self.deadline)
        return self._state.progress

    def _settle(self, now: float, refusal: str) -> TakeProgress:
        progress, self._state.progress = self._state.progress, None
        assert progress
        self.recorder, self.deadline = None, NEVER
        settled = replace(progress, time=now, ends=None, reason=refusal)
        return replace(settled, value="refused" if refusal else "kept")

    def _start_job(self, now: float, change: Callable[[TaskLibrary], None] | None) -> BackgroundJob:
        work = partial(_learn, self._state.syllabus.copy(), change, self._options)
        return BackgroundJob(now, self._detector, work)


def _learn(
    before: TaskLibrary, change: Callable[[TaskLibrary], None] | None, options: TaskOptions
) -> _Learned:
    after = before.copy()
    if change:
        try:
            change(after)
        except InputError as error:
            return _Learned(before, before, {}, change, str(error))
    return _Learned(before, after, learn(after, options), change)


def _add(name: str, recorder: Recorder, library: TaskLibrary) -> None:
    lesson = library.lessons.get(name)
    library.add(name, recorder.take(lesson.placement if lesson else None))


def _import(content: str, library: TaskLibrary) -> None:
    try:
        tasks = read_tasks(content)
    except InputError as error:
        raise InputError(f"Nothing was imported: {error}.") from error
    library.merge(tasks)
