"""The dashboard's view of tasks: taught, done, and discovered."""

from collections import Counter
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from hbp_engine.findings import ActiveTime, Clusters, ProlongedSitting, TaskDone, TaughtTasks
from hbp_engine.findings.adaptation import Adaptation
from hbp_engine.findings.tasks import TasksWatched
from hbp_engine.profile import Profile
from hbp_engine.reports.days import Day, read_days
from hbp_engine.runtime.update import Update
from hbp_engine.store import Store
from hbp_engine.store.codec import encode

_WEEK = timedelta(days=6)
_COUNT = "task_count:"


def tasks(store: Store, profile: Profile, *, update: Update, now: float) -> dict[str, Any]:
    """Give what was taught and discovered, today's tasks from the newest, and the week's counts."""
    today = profile.local(now).date()
    week = read_days(store, profile, today - _WEEK, today, now)
    done = store.findings(TaskDone, week[0].start)
    known, clusters = update.latest(TaughtTasks), update.latest(Clusters)
    taught = known.value if known else ()
    active, sitting = update.latest(ActiveTime), update.latest(ProlongedSitting)
    adaptation = update.latest(Adaptation)
    watched = watching.value if (watching := update.latest(TasksWatched)) else ()
    worn_today = active and active.time >= week[-1].start and active.value + active.sedentary
    return {
        "tasks": encode(taught),
        "today": [
            {"task": each.value, "since": each.since, "until": each.until}
            for each in reversed(done)
            if each.since >= week[-1].start
        ],
        "week": [_day(day, done, watched if day is week[-1] else ()) for day in week],
        "clusters": encode(clusters.value) if clusters else [],
        "learned": clusters.learned if clusters else 0,
        "minutes": {"active": active.value, "sedentary": active.sedentary}
        if active and worn_today
        else None,
        "sitting_since": sitting.since if sitting and sitting.value else None,
        "corrections": adaptation.value if adaptation else 0,
        "rooms": sorted(map(list, profile.rooms.items()), key=lambda room: room[1]),
    }


def _day(day: Day, done: list[TaskDone], watched: Iterable[str]) -> dict[str, Any]:
    """Count each task. One that was not watched for most of the day has no count of 0."""
    counts = Counter(each.value for each in done if day.start <= each.since < day.end)
    judged = (key.removeprefix(_COUNT) for key in day.features if key.startswith(_COUNT))
    for name in (*judged, *watched):
        counts.setdefault(name, 0)
    return {"date": day.date, "counts": [list(each) for each in counts.items()]}
