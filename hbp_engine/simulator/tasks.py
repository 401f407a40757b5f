"""Simulated tasks at the wrist: sketches for the demo and the tests. No shipped model uses them."""

from datetime import timedelta

import numpy as np

from ..detector import Event
from ..findings import Task, TaskDone
from ..findings.tasks import NO_TASK, TasksWatched
from ..numerics.arrays import Array
from ..observations import EndTake, Motion, RecordTake, Samples, SetTask
from ..profile import Placement, Profile
from ..units import HOUR, MINUTE
from .motion import RATE

TASKS = {
    # Which way is up, the movement along each axis in m/s², and its beats a second.
    "brushing teeth": ((7.5, 3.0, 5.5), (3.5, 1.0, 0.8), 4.4),
    "eating": ((3.0, -6.0, 7.0), (2.5, 2.0, 1.5), 0.3),
    "washing up": ((-4.0, 2.0, 8.7), (1.5, 3.0, 1.2), 1.9),
}
_PLAN = (
    # The task, its hour and its minutes.
    ("eating", 8.0, 15),
    ("brushing teeth", 8.7, 2),
    ("eating", 12.5, 25),
    ("washing up", 13.4, 10),
    ("eating", 18.0, 25),
    ("brushing teeth", 21.0, 2),
)
_TAKE = 12
_STORY_DAYS = 42


def perform(task: str, seconds: float, *, seed: int = 0) -> Array:
    """Do one of `TASKS`, a little differently for each seed."""
    up, reach, beats = TASKS[task]
    rng = np.random.default_rng(seed)
    times = np.arange(round(seconds * RATE))[:, None] / RATE
    phase = 2 * np.pi * beats * rng.uniform(0.97, 1.03) * times + rng.uniform(0, 2 * np.pi)
    swing = np.array(reach) * rng.uniform(0.9, 1.1) * np.sin(phase + np.array([0, 0.7, 1.9]))
    samples: Array = rng.normal(up, 0.2) + swing + rng.normal(0, 0.15, swing.shape)
    return samples


def streamed(samples: Array, start: float, placement: Placement = "wrist") -> list[Motion]:
    """Send samples from `start` on, a batch a second."""
    times = start + np.arange(len(samples)) / RATE
    parts = (slice(first, first + RATE) for first in range(0, len(samples), RATE))
    return [
        Motion(float(times[at][-1]), f"{placement} tag", placement, Samples(times[at], samples[at]))
        for at in parts
    ]


def take(task: str, samples: Array, start: float, placement: Placement = "wrist") -> list[Event]:
    """Record samples as a take of `task`."""
    end = start + len(samples) / RATE
    return [RecordTake(start, task), *streamed(samples, start, placement), EndTake(end)]


def story(profile: Profile, end: float, *, trouble: bool, seed: int = 0) -> list[Event]:
    """Give six weeks up to `end`. With `trouble`, the meals of the last day or so are missed.

    The tasks are taught from motion on the first morning, and then given as findings.
    """
    rng = np.random.default_rng(seed)
    first = profile.local(end).date() - timedelta(_STORY_DAYS - 1)
    start = profile.midnight(first) + 6.5 * HOUR
    events: list[Event] = []
    for number, name in enumerate([*TASKS] * 2):
        events += take(name, perform(name, _TAKE, seed=seed + number), start + number * _TAKE)
    events += [SetTask(start + 5 * MINUTE, name, expected=True) for name in list(TASKS)[:2]]
    for day in range(_STORY_DAYS):
        midnight = profile.midnight(first + timedelta(day))
        worn = midnight + 7 * HOUR
        events += [TasksWatched(worn, tuple(TASKS)), Task(worn, NO_TASK, worn)]
        for name, hour, minutes in _PLAN:
            since = midnight + HOUR * (hour + rng.uniform(-0.15, 0.15))
            until = since + MINUTE * minutes * rng.uniform(0.8, 1.2)
            if not (trouble and name == "eating" and since > end - 20 * HOUR):
                done = TaskDone(until, name, since, until)
                events += [Task(since, name, since), done, Task(until, NO_TASK, until)]
        off = midnight + 22 * HOUR
        events += [TasksWatched(off, ()), Task(off, "unknown", off)]
    return [event for event in events if event.time <= end]
