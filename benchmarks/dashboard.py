"""Times opening the dashboard's views on a simulated month and on a simulated year.

.venv/bin/python -m benchmarks.dashboard
"""

import json
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import repeat

from hbp_engine import Monitor, Profile, Store
from hbp_engine.findings import Routine
from hbp_engine.observations import AllIsWell, NeedHelp, Observation
from hbp_engine.reports import screens
from hbp_engine.reports.diary import Diary
from hbp_engine.simulator import simulate
from hbp_engine.sources.naming import guess_source
from hbp_engine.sources.signals import reader_for
from hbp_engine.units import DAY

NOW = 1_780_340_400.0
PROFILE = Profile(time_zone="Europe/Lisbon")


def live(store: Store, days: int) -> Monitor:
    """Fill a store with the simulated household's days, with an alert on every third."""
    rows = list(simulate(NOW - days * DAY, NOW, PROFILE))
    sources = {row.entity_id: guess_source(row.entity_id) for row in rows}
    readers = {entity_id: reader_for(source) for entity_id, source in sources.items() if source}
    observations: list[Observation] = [
        each for row in rows for each in readers[row.entity_id].read(row.time, row.state, {})
    ]
    for back in range(1, days, 3):
        observations += NeedHelp(NOW - back * DAY), AllIsWell(NOW - back * DAY + 600)
    monitor, diary = Monitor(PROFILE), Diary(PROFILE)
    found = monitor.feed(sorted(observations, key=lambda each: each.time)) + monitor.advance(NOW)
    diary.note(found, NOW)
    store.write(monitor.save(), [each for each in found if each.journaled], diary.pages)
    return monitor


def _milliseconds(view: Callable[[], object]) -> float:
    return 1000 * min(repeat(lambda: json.dumps(view()), number=1, repeat=15))


def measure(folder: Path, days: int) -> dict[str, float]:
    """Give the time to read and serialise each view."""
    store, today = Store(folder / f"{days}.db"), PROFILE.local(NOW).date()
    usual, first = live(store, days).latest(Routine), today - timedelta(days=27)
    print(f"{days} days: {store.path.stat().st_size / 1e6:.2f} MB")
    routine = partial(screens.routine, first=first, last=today, usual=usual, options={}, now=NOW)
    return {
        "day": _milliseconds(partial(screens.day, store, PROFILE, on=today, now=NOW)),
        "routine": _milliseconds(partial(routine, store, PROFILE)),
        "history": _milliseconds(partial(screens.history, store, PROFILE)),
    }


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        month, year = (measure(Path(name), days) for days in (30, 365))
    for times in (month, year):
        times["all"] = sum(times.values())
    for view, short in month.items():
        print(
            f"{view:8} month {short:5.1f} ms, year {year[view]:5.1f} ms: {year[view] / short:.2f}"
        )
