"""Everything that has been taught of tasks, and the rules for changing it."""

from dataclasses import dataclass, field, replace
from typing import Self

from hbp_engine.errors import InputError
from hbp_engine.findings import UNKNOWN
from hbp_engine.findings.tasks import NO_TASK, TakeSummary, TaughtTask
from hbp_engine.profile import Placement
from hbp_engine.store.model_file import read_model

from .ready import ReadyForest
from .takes import Take

MOST_TASKS = 24
MOST_TAKES = 8
_LONGEST_NAME = 60
_LARGEST_FILE = 2_000_000
"""In characters."""


@dataclass(frozen=True, slots=True)
class Lesson:
    """One task. Without takes, it is a class of its placement's ready forest."""

    placement: Placement
    takes: tuple[Take, ...] = ()
    rooms: tuple[str, ...] = ()
    expected: bool = False
    accuracy: int | None = None
    confused_with: str | None = None


@dataclass(slots=True)
class TaskLibrary:
    """The lessons by name, and the ready forests by placement."""

    lessons: dict[str, Lesson] = field(default_factory=dict)
    forests: dict[str, ReadyForest] = field(default_factory=dict)

    def copy(self) -> Self:
        """Give one that shares nothing that can change."""
        return type(self)(dict(self.lessons), dict(self.forests))

    def admit(self, name: str) -> None:
        """Raise the reason why a task of this name cannot be taught, if there is one."""
        if not name.strip() or len(name) > _LONGEST_NAME or not name.isprintable():
            raise InputError(f"A task needs a name of 1 to {_LONGEST_NAME} characters.")
        if name.lower() in {NO_TASK, UNKNOWN, "unavailable"}:
            raise InputError(f"A task cannot be called {name}, which has a meaning of its own.")
        if name not in self.lessons and len(self.lessons) >= MOST_TASKS:
            raise InputError(f"There are {MOST_TASKS} tasks already. Delete one first.")

    def add(self, name: str, take: Take) -> None:
        """Add a take, in place of the oldest if there are too many. Raises if it is refused."""
        name = next((known for known in self.lessons if known.casefold() == name.casefold()), name)
        self.admit(name)
        lesson = self.lessons.get(name, Lesson(take.placement))
        if lesson.placement != take.placement:
            raise InputError(
                f"The take is from the {take.placement}, but {name} was taught from the "
                f"{lesson.placement}. Wear the device there, or delete the task first."
            )
        while any(each.id == take.id for each in lesson.takes):
            take = replace(take, time=take.time + 1)
        self.lessons[name] = replace(lesson, takes=(*lesson.takes, take)[-MOST_TAKES:])

    def delete(self, name: str, take: str | None) -> None:
        """Forget a take, or with None or its last take, the task."""
        if lesson := self.lessons.get(name):
            left = tuple(each for each in lesson.takes if take not in {None, each.id})
            if take is None or (lesson.takes and not left):
                del self.lessons[name]
            else:
                self.lessons[name] = replace(lesson, takes=left)
        used = {lesson.placement for lesson in self.lessons.values() if not lesson.takes}
        self.forests = {place: each for place, each in self.forests.items() if place in used}

    def adopt(self, placement: Placement, forest: ReadyForest) -> None:
        """Take a ready forest's classes as tasks, in place of that placement's earlier forest."""
        lessons = {name: Lesson(placement) for name in forest.classes if name != NO_TASK}
        self.merge(TaskLibrary(lessons, {placement: forest}))

    def merge(self, other: "TaskLibrary") -> None:
        """Take up another's tasks, keeping the family's settings. If it raises, nothing changes."""
        kept = {
            n: x for n, x in self.lessons.items() if x.takes or x.placement not in other.forests
        }
        merged = TaskLibrary(kept, self.forests | other.forests)
        for name, lesson in other.lessons.items():
            merged.admit(name)
            old = self.lessons.get(name, lesson)
            merged.lessons[name] = replace(lesson, rooms=old.rooms, expected=old.expected)
        self.lessons, self.forests = merged.lessons, merged.forests

    def is_sound(self) -> bool:
        """Whether it can be used, having come from a file. One that is badly damaged raises."""
        return all(forest.is_sound() for forest in self.forests.values()) and all(
            len(lesson.takes) <= MOST_TAKES and all(take.is_sound() for take in lesson.takes)
            if lesson.takes
            else name in self.forests[lesson.placement].classes
            for name, lesson in self.lessons.items()
        )

    def summary(self) -> tuple[TaughtTask, ...]:
        """Describe each task for the family."""
        return tuple(
            TaughtTask(
                name,
                lesson.placement,
                tuple(TakeSummary(take.id, take.time, take.seconds) for take in lesson.takes),
                tuple(dict.fromkeys(each for take in lesson.takes for each in take.channels)),
                lesson.rooms,
                lesson.expected,
                lesson.accuracy,
                lesson.confused_with,
            )
            for name, lesson in self.lessons.items()
        )


@dataclass
class _File:
    tasks: TaskLibrary = field(default_factory=TaskLibrary)


def read_tasks(content: str) -> TaskLibrary:
    """Read the tasks of a model file, or raise the reason why not."""
    if len(content) > _LARGEST_FILE:
        raise InputError("the model is larger than 2 MB; export a smaller forest")
    tasks = read_model(_File, content, lambda file: file.tasks.is_sound()).tasks
    if not tasks.lessons:
        raise InputError("the model holds no tasks")
    return tasks
