"""Writes a simulated store and its config entry, for every later release's tests to open.

Run `python -m tools.format_fixture` once for each new format, before it is released.
"""

import json
import sqlite3
import sys
from contextlib import closing
from datetime import datetime
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from custom_components.hbp.config_flow import HbpConfigFlow
from custom_components.hbp.const import DEFAULTS, DOMAIN
from hbp_engine import Monitor, Profile, Store
from hbp_engine.detector import Event
from hbp_engine.findings import Finding, Status
from hbp_engine.observations import Delivery, NeedHelp, Observation, Reading
from hbp_engine.reports.diary import Diary
from hbp_engine.runtime.freshness import Freshness
from hbp_engine.simulator import mobility, tasks, walks
from hbp_engine.simulator.household import ROOMS, motion
from hbp_engine.store.codec import encode
from hbp_engine.store.migrations import STEPS
from hbp_engine.testing import simulated_observations
from hbp_engine.units import DAY

FIXTURES = Path(__file__).parent.parent / "tests" / "fixtures"

_END = datetime.fromisoformat("2026-06-01T08:58Z").timestamp()
"""Two minutes before the clock of the integration's tests starts."""
_DAYS = 35
_PAGES = 3
_PROFILE = Profile(name="Pat")
_CAREGIVER = "notify.family"


def write(folder: Path) -> None:
    """Make `folder`, with `store.sql` and `entry.json` in it."""
    with TemporaryDirectory() as scratch:
        _live(store := Store(Path(scratch, "store.db")))
        with closing(sqlite3.connect(store.path)) as connection:
            lines = [
                "-- Simulated, and written by tools/format_fixture.py.",
                *connection.iterdump(),
                f"PRAGMA user_version = {len(STEPS)};\n",
            ]
    folder.mkdir()
    (folder / "store.sql").write_text("\n".join(lines))
    (folder / "entry.json").write_text(json.dumps(_entry(), indent=2) + "\n")


def _events() -> list[Any]:
    """Give five weeks that end in restless nights, with a little of walks, gait and one task."""
    start = _END - _DAYS * DAY
    home = simulated_observations(_DAYS, "restless_nights", profile=_PROFILE, start=start)
    town = walks.Town(_PROFILE, 0)
    trips = town.days(start, start + 4 * DAY)
    events: list[Event] = [
        *(each for each in home if not (isinstance(each, Reading) and each.source.device)),
        *town.fixes(trips, start, start + 5 * DAY, walks.Phone((30, 90))),
        *mobility.gait_days(_PROFILE, start, _DAYS, mishaps=False),
        *tasks.take("eating", tasks.perform("eating", 10), start + 7 * 3600),
    ]
    return sorted((each for each in events if each.time < _END), key=attrgetter("time"))


def _live(store: Store) -> None:
    monitor = Monitor(_PROFILE, options={"care": {"caregivers": [_CAREGIVER]}})
    events = _events()
    found: list[Finding] = monitor.feed([*events, NeedHelp(_END)]) + monitor.advance(_END + 1)
    status = monitor.latest(Status)
    assert status is not None
    found += monitor.feed(Delivery(_END + 1, each.id, _CAREGIVER, True) for each in status.alerts)
    diary = Diary(_PROFILE)
    diary.note(found, monitor.now)
    freshness = Freshness().noting([each for each in events if isinstance(each, Observation)], _END)
    store.load()
    store.write(
        monitor.save() | {"freshness": encode(freshness)},
        [each for each in found if each.journaled],
        diary.pages[-_PAGES:],
    )


def _entry() -> dict[str, Any]:
    return {
        "domain": DOMAIN,
        "entry_id": f"01JFORMAT{len(STEPS)}",
        "version": HbpConfigFlow.VERSION,
        "minor_version": HbpConfigFlow.MINOR_VERSION,
        "title": _PROFILE.name,
        "data": {
            "person": "person.pat",
            "devices": [],
            "sensors": {
                "motion": [motion(room) for room in ROOMS],
                "entrance": ["binary_sensor.front_door"],
            },
            "webhook_id": "not-a-secret",
        },
        "options": {**DEFAULTS, "caregivers": [_CAREGIVER]},
    }


if __name__ == "__main__":
    if (target := FIXTURES / f"format{len(STEPS)}").exists():
        sys.exit(f"{target} exists, and a released format's fixture is never rewritten")
    write(target)
