"""What is learned from the takes of one placement. It is rebuilt from them, never saved."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hbp_engine.findings.tasks import NO_TASK
from hbp_engine.numerics.arrays import Array

from .features import COLUMNS, WINDOW
from .library import Lesson, TaskLibrary
from .neighbours import Selected, Whitened
from .ready import ReadyForest

_LEEWAY = 1.4
"""A window may be this many times as far from a task as its takes are from each other."""
_REACH = (0.55, 0.75)
"""The bounds of that distance, since a few takes say little."""
_SURE = 0.6
"""The share of a ready forest that has to agree."""
_VOTES = (1, 10)
"""The fewest and the most votes that begin a task; longer takes need more."""
_PUBLISHED_VOTES = 3
_PAUSE = (5, 30)
"""The shortest and the longest pause that ends a task, in seconds."""


@dataclass(frozen=True)
class TaskOptions:
    """`published` takes every moment for some task. `reach` multiplies how unlike one may be."""

    method: Literal["default", "published"] = "default"
    reach: float = 1.0

    def __post_init__(self) -> None:
        if not 0.5 <= self.reach <= 2:
            raise ValueError("reach must be from 0.5 to 2")


class Model:
    """Names the task that a window shows, or none."""

    def __init__(
        self, lessons: Mapping[str, Lesson], ready: ReadyForest | None, options: TaskOptions
    ) -> None:
        self.lessons = dict(lessons)
        self.options = options
        self._published = options.method == "published"
        self.outlines = {
            name: outline
            for name, lesson in lessons.items()
            if len(lesson.takes) == 1 and (outline := lesson.takes[0].outline)
        }
        """Of the tasks with a single take, which are searched for as a whole."""
        self._ready = None
        if ready:
            self._ready = ready, ready.unpack(), [COLUMNS.index(each) for each in ready.columns]
        self._names = [name for name, lesson in lessons.items() if lesson.takes]
        tables = [(n, t.rows()) for n, name in enumerate(self._names) for t in lessons[name].takes]
        if tables:
            sizes = [len(rows) for _, rows in tables]
            self._rows = np.concatenate([rows for _, rows in tables])
            self._tasks = np.repeat([task for task, _ in tables], sizes)
            self._takes = np.repeat(np.arange(len(tables)), sizes)
            self._firsts = np.searchsorted(self._tasks, np.arange(len(self._names)))
            self._metric = (Selected if self._published else Whitened)(self._rows, self._tasks)
            self._reach = np.full(len(self._names), np.inf)
            if not self._published:
                apart = [self._apart(task) for task in range(len(self._names))]
                self._reach = np.clip(_LEEWAY * np.array(apart), *_REACH) * options.reach

    def name(self, row: Array, possible: Collection[str]) -> str:
        """Give the window's vote, among the tasks that are possible where the person is."""
        if self._names:
            nearest = np.minimum.reduceat(self._metric.distances(row[None])[0], self._firsts)
            nearest[[name not in possible for name in self._names]] = np.inf
            task = int(nearest.argmin())
            if nearest[task] < self._reach[task] and self._names[task] not in self.outlines:
                return self._names[task]
        if self._ready and self.has_channels(row):
            ready, forest, columns = self._ready
            shares = forest.probabilities(row[None, columns])[0]
            name = ready.classes[int(shares.argmax())]
            if shares.max() >= _SURE and name in possible and not self.lessons[name].takes:
                return name
        return NO_TASK

    def has_channels(self, row: Array) -> bool:
        """Whether a window has all that the ready forest, if there is one, was trained on."""
        return not self._ready or bool(np.isfinite(row[self._ready[2]]).all())

    def votes(self, name: str) -> int:
        """Give the votes that it takes to begin a task: half of those in its shortest take."""
        if self._published:
            return _PUBLISHED_VOTES
        return min(max(round((self._shortest(name) - WINDOW + 1) / 2), _VOTES[0]), _VOTES[1])

    def pause(self, name: str) -> float:
        """Give the seconds without a vote that end a task."""
        return min(max(self._shortest(name) / 2, _PAUSE[0]), _PAUSE[1])

    def assessed(self) -> Iterator[tuple[str, Lesson]]:
        """Give each lesson with the share of a take's windows that the other takes name rightly."""
        for task, name in enumerate(self._names):
            lesson = replace(self.lessons[name], accuracy=None, confused_with=None)
            if len(lesson.takes) > 1:
                distances = self._left_out(task)
                nearest = self._tasks[distances.argmin(axis=1)]
                near = nearest[distances.min(axis=1) < self._reach[nearest]]
                said = Counter(self._names[each] for each in near)
                accuracy = round(100 * said.pop(name, 0) / len(distances))
                other = max(said, key=said.__getitem__, default=None)
                lesson = replace(lesson, accuracy=accuracy, confused_with=other)
            yield name, lesson

    def _left_out(self, task: int) -> Array:
        """Give the distances from a task's windows to all that are of another take."""
        own = self._tasks == task
        distances = self._metric.distances(self._rows[own])
        distances[self._takes[own, None] == self._takes] = np.inf
        return distances

    def _apart(self, task: int) -> float:
        return float(np.median(self._left_out(task)[:, self._tasks == task].min(axis=1)))

    def _shortest(self, name: str) -> float:
        return min((take.seconds for take in self.lessons[name].takes), default=20)


def learn(library: TaskLibrary, options: TaskOptions) -> dict[str, Model]:
    """Give a model for each placement, and note in the library how well each task is known."""
    models: dict[str, Model] = {}
    for place in sorted({lesson.placement for lesson in library.lessons.values()}):
        lessons = {name: x for name, x in library.lessons.items() if x.placement == place}
        models[place] = Model(lessons, library.forests.get(place), options)
        library.lessons.update(models[place].assessed())
    return models
