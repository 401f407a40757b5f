"""How often, how long and in what order tasks are done, and the usual one that is not."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations
from statistics import median

import numpy as np

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    AllClear,
    Away,
    Concern,
    DayEnded,
    DayFeature,
    Feature,
    Finding,
    Level,
    TakeProgress,
    Task,
    TaskDone,
    TaughtTasks,
    Whereabouts,
)
from hbp_engine.findings.tasks import TasksWatched
from hbp_engine.observations import Started
from hbp_engine.units import HOUR, MINUTE, NEVER

MISSED_TASK = "missed_task"
TASK_ORDER = Feature("task_order", "share of tasks in their usual order", "%", "down", 0.6)

_WATCHED_A_DAY = 8 * HOUR
"""A day says nothing of a task that was watched for less."""
_DAYS = (5, 14)
"""The fewest that make a habit, and the most that are kept."""
_USUAL_SHARE = 0.8
"""The share of days on which a task must be done at a time, for that time to be usual."""
_MOST_A_DAY = 24
_SAME_OCCASION = 5 * MINUTE
"""A shorter break does not begin a new occasion."""
_BLINK = 3 * MINUTE
"""A shorter break in watching, such as a restart, is let pass."""
_ALERT_LASTS = 18 * HOUR
"""A `missed_task` alert ends by itself after this."""
# In minutes of the clock:
_WINDOW = 120
"""A habit's starts lie within this."""
_APART = 45
"""Another habit begins at least this far from them."""
_MARGIN = 15
"""Minutes before the earliest usual start from which the task must have been watched for."""
_EARLY = 120
"""Minutes before the earliest usual start from which doing the task counts."""
_LAST_MINUTE = 24 * 60 - 1


@dataclass(frozen=True)
class HabitOptions:
    """A task is missed `grace` minutes after the latest that it usually begins."""

    grace: float = 60

    def __post_init__(self) -> None:
        if not 10 <= self.grace <= 360:
            raise ValueError("grace must be from 10 to 360 minutes")


@dataclass(slots=True)
class _Habit:
    expected: bool = False
    days: list[list[int]] = field(default_factory=list)
    today: list[int] = field(default_factory=list)
    """The minutes of the clock at which it began."""
    seconds: float = 0.0
    done: float = 0.0
    """When it was last seen."""
    watched: float = 0.0
    """Seconds today."""
    blind: float = 0.0
    """Seconds for which it could have gone unseen, in the break that is going on."""
    seen_from: float = 0.0
    """It could not have gone unseen since then."""
    raised: float | None = None

    def usual_times(self) -> Iterator[tuple[float, float]]:
        """Give the earliest and the latest start of each occasion that nearly every day has."""
        if len(self.days) < _DAYS[0]:
            return
        days = self.days
        # The fullest window first, so that snacks between two meals cannot make them one.
        while windows := [_within(days, at, at + _WINDOW) for times in days for at in times]:
            fullest = max(windows, key=lambda starts: (len(starts), -np.ptp(starts)))
            if len(fullest) < _USUAL_SHARE * len(days):
                return
            earliest, latest = np.quantile(fullest, (0.05, 0.95))
            yield float(earliest), float(latest)
            taken = min(fullest) - _APART, max(fullest) + _APART
            days = [[at for at in times if not taken[0] <= at <= taken[1]] for times in days]


def _within(days: list[list[int]], first: int, last: int) -> list[int]:
    """Give one start of each day that has any in a window: the nearest to the others."""
    inside = [found for times in days if (found := [at for at in times if first <= at <= last])]
    middle = median(at for found in inside for at in found)
    return [min(found, key=lambda at: abs(at - middle)) for found in inside]


@dataclass(slots=True)
class _State:
    habits: dict[str, _Habit] = field(default_factory=dict)
    watched: tuple[str, ...] = ()
    doing: str = ""
    out: bool = False
    away: bool = False
    counted: float = 0.0
    due: list[tuple[float, float, str]] = field(default_factory=list)
    """Today's occasions yet to be judged: when, the usual earliest start, and the task."""


class TaskHabits(Detector[HabitOptions, _State]):
    """Raises `missed_task`, and gives the routine how often and how long tasks are done.

    It learns the usual times of each task. A task is missed only if it would have been seen: worn
    and at home, all through its time. A movement is not its purpose: opening a pill box does not
    show that the pills were swallowed. It follows no paper.
    """

    name = "task_habits"
    watches = "usual tasks"
    consumes = (
        *(Task, TaskDone, TaughtTasks, TasksWatched, TakeProgress),
        *(Whereabouts, Away, DayEnded, Started),
    )
    context = (Whereabouts, Away, DayEnded, Started)
    produces = (DayFeature, Concern, AllClear)

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        if isinstance(event, Started):
            self._count(event.since or event.time)
            state.watched, state.doing = (), ""
        self._count(event.time)
        found = list(self._react(event))
        self._schedule()
        return found

    def advance(self, now: float) -> Iterable[Finding]:
        state = self.state
        self._count(now)
        found: list[Finding] = []
        for name, habit in state.habits.items():
            if habit.raised is not None and now >= habit.raised + _ALERT_LASTS:
                found += self._clear(now, name)
        while state.due and state.due[0][0] <= now:
            _, earliest, name = state.due.pop(0)
            found += self._judge(now, earliest, name)
        self._schedule()
        return found

    def _react(self, event: Event) -> Iterator[Finding]:
        state, now = self.state, event.time
        match event:
            case TaughtTasks():
                yield from self._enrol(now, {task.name: task.expected for task in event.value})
            case TasksWatched():
                state.watched = event.value
            case Whereabouts():
                state.out = event.value == "out"
            case Away():
                state.away = event.value
                for name in state.habits if event.value else ():
                    yield from self._clear(now, name)
            case Task():
                state.doing = event.value
                yield from self._clear(now, event.value)
            case TaskDone():
                yield from self._note(now, event.value, event.since, event.until)
            case TakeProgress(value="kept"):
                yield from self._note(now, event.task, event.began, now)
            case DayEnded():
                yield from self._end(event)

    def _enrol(self, now: float, expected: dict[str, bool]) -> Iterator[Finding]:
        state = self.state
        for name in state.habits:
            if not expected.get(name):
                yield from self._clear(now, name)
        state.habits = {n: state.habits.get(n, _Habit(seen_from=now)) for n in expected}
        for name, habit in state.habits.items():
            habit.expected = expected[name]

    def _count(self, now: float) -> None:
        state = self.state
        passed, state.counted = now - state.counted, now
        if passed > 0:
            for name, habit in state.habits.items():
                watched = name in state.watched and not state.away
                habit.watched += passed * watched
                habit.blind = 0.0 if watched and not state.out else habit.blind + passed
                if habit.blind > _BLINK:
                    habit.seen_from = now

    def _note(self, now: float, name: str, since: float, until: float) -> Iterator[Finding]:
        if habit := self.state.habits.get(name):
            if since - habit.done > _SAME_OCCASION and len(habit.today) < _MOST_A_DAY:
                habit.today.append(self._minute(since))
            habit.seconds += until - since
            habit.done = until
            yield from self._clear(now, name)

    def _judge(self, now: float, earliest: float, name: str) -> Iterator[Finding]:
        habit = self.state.habits.get(name)
        if (
            habit
            and habit.expected
            and not habit.blind
            and habit.seen_from <= earliest - _MARGIN * MINUTE
            and habit.done < earliest - _EARLY * MINUTE
            and name != self.state.doing
        ):
            habit.raised = now
            message = (
                f"{self.profile.name} has not been seen doing “{name}”, which usually begins at "
                f"about {self.profile.local(earliest):%H:%M}. They were at home with the device on."
            )
            yield Concern(now, MISSED_TASK, Level.WARNING, message, cause=name)

    def _clear(self, now: float, name: str) -> Iterator[Finding]:
        if (habit := self.state.habits.get(name)) and habit.raised is not None:
            habit.raised = None
            yield AllClear(now, MISSED_TASK, name)

    def _end(self, day: DayEnded) -> Iterator[Finding]:
        state = self.state
        seen = {n: x for n, x in state.habits.items() if day.usable and x.watched >= _WATCHED_A_DAY}
        for feature, value in _features(seen):
            yield DayFeature(day.time, day.date, feature, value)
        state.due = []
        for name, habit in state.habits.items():
            if name in seen and day.learnable:
                habit.days = [*habit.days, habit.today][-_DAYS[1] :]
            habit.today, habit.seconds, habit.watched = [], 0.0, 0.0
            for earliest, latest in habit.usual_times():
                due = self._moment(day.time, min(latest + self.options.grace, _LAST_MINUTE))
                if due > day.time and latest + _MARGIN < _LAST_MINUTE:
                    state.due.append((due, self._moment(day.time, earliest), name))
        state.due.sort()

    def _minute(self, moment: float) -> int:
        local = self.profile.local(moment)
        return 60 * local.hour + local.minute

    def _moment(self, today: float, minute: float) -> float:
        hour, rest = divmod(round(minute), 60)
        local = self.profile.local(today)
        return local.replace(hour=hour, minute=rest, second=0, microsecond=0).timestamp()

    def _schedule(self) -> None:
        state = self.state
        ends = [x.raised + _ALERT_LASTS for x in state.habits.values() if x.raised is not None]
        self.deadline = min((*ends, *(due for due, _, _ in state.due[:1])), default=NEVER)


def _features(habits: dict[str, _Habit]) -> Iterator[tuple[Feature, float]]:
    for name, habit in habits.items():
        group = f"task {name}"
        often = Feature(
            f"task_count:{name}", f"occasions of {name}", group=group, least_change=1, counted=True
        )
        long = Feature(
            f"task_minutes:{name}", f"time spent on {name}", "minutes", group=group, least_change=1
        )
        yield often, len(habit.today)
        yield long, round(habit.seconds / MINUTE, 1)
    starts = [
        (habit.today[0], median(firsts))
        for habit in habits.values()
        if habit.today and len(firsts := [day[0] for day in habit.days if day]) >= _DAYS[0]
    ]
    if kept := [(a[0] - b[0]) * (a[1] - b[1]) >= 0 for a, b in combinations(starts, 2)]:
        yield TASK_ORDER, 100 * sum(kept) / len(kept)
