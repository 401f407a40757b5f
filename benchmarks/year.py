"""Measures what one person costs in memory, on the disk and in the recorder, after a year.

.venv/bin/python -m benchmarks.year

The year runs in this process. Its last state is then given to a real Home Assistant, for one more
day with a phone worn for 16 hours. The figures are in docs/reference/cost.md.
"""

import argparse
import pickle
import sqlite3
from contextlib import closing
from itertools import batched
from pathlib import Path
from tempfile import TemporaryDirectory

from hbp_engine.simulator import Row
from hbp_engine.units import DAY, HOUR
from tools.home_assistant import HomeAssistant

from .probe import resident_bytes
from .resident import ENTITIES, SENSORS, Past, ask, probed_home

_STAGES = 6
_WORN = 16 * HOUR
_PLAYED_AT_ONCE = 50
"""Few, or they would weigh more than the person."""
_ROWS = """
    SELECT states_meta.entity_id, count(*) FROM states JOIN states_meta USING (metadata_id)
    WHERE states_meta.entity_id LIKE '%.p0\\_%' ESCAPE '\\' AND last_updated_ts >= ?
    GROUP BY 1 ORDER BY 2 DESC
"""


def live_year(past: Past, days: int) -> None:
    """Print the memory and the store as the days go by."""
    for stage in range(1, _STAGES + 1):
        past.live(days * stage // _STAGES - days * (stage - 1) // _STAGES)
        print(
            f"day {days * stage // _STAGES}: this process {resident_bytes() / 1e6:.1f} MB, "
            f"store {past.store.path.stat().st_size / 1e6:.2f} MB",
            flush=True,
        )


def add_person(home: HomeAssistant) -> None:
    """Watch the person, with the household's sensors."""
    for entity_id in ENTITIES:
        state = "off" if entity_id.startswith("binary_sensor") else "0"
        home.request(f"/api/states/{entity_id}", {"state": state})
    flows = "/api/config/config_entries/flow"
    flow = f"{flows}/{home.request(flows, {'handler': 'hbp'})['flow_id']}"
    for answers in ({"person": "person.p0"}, {}, SENSORS):
        home.request(flow, answers)


def live_day(past: Past, folder: Path) -> None:
    """Print what one more day takes in a real Home Assistant."""
    start, file, size = past.resident.midnight, folder / "played", past.store.path.stat().st_size
    events = past.resident.live(worn=_WORN)
    with probed_home(folder, 1, recorder={"commit_interval": 600}) as home:
        alone = ask(home, "weigh")["resident"]
        add_person(home)
        ask(home, "adopt", store=str(past.store.path), now=start)
        loaded = ask(home, "weigh")["resident"]
        weights = []
        for some in batched(events, _PLAYED_AT_ONCE, strict=False):
            file.write_bytes(pickle.dumps(some))
            ask(home, "live", file=str(file))
            weights.append(ask(home, "weigh")["resident"])
        ask(home, "travel", now=start + DAY + 60)
    print(f"Home Assistant alone: {alone / 1e6:.0f} MB")
    print(
        f"on top of that: {(loaded - alone) / 1e6:.0f} MB once loaded, "
        f"{(weights[len(weights) // 2] - alone) / 1e6:.0f} MB halfway through the day, "
        f"{(max(weights) - alone) / 1e6:.0f} MB at most"
    )

    (store,) = (folder / "hbp").glob("*.db")
    with closing(sqlite3.connect(store)) as connection:
        ((day,),) = connection.execute(
            "SELECT (SELECT max(length(body)) FROM diary) + total(length(body) + length(kind) + 30)"
            " FROM journal WHERE time > ?",
            (start,),
        )
    print(f"that day stored {day / 1e3:.0f} kB: a year of such, {(size + 365 * day) / 1e6:.1f} MB")
    with closing(sqlite3.connect(folder / "home-assistant_v2.db")) as connection:
        rows = connection.execute(_ROWS, (start,)).fetchall()
        ((statistics,),) = connection.execute("SELECT count(*) FROM statistics_meta")
    changes = sum(isinstance(each, Row) for each in events)
    print(f"recorder: {sum(count for _, count in rows)} rows for {changes} changes of the sensors")
    print(", ".join(f"{entity_id.partition('_')[2]} {count}" for entity_id, count in rows[:10]))
    print(f"sensors of which Home Assistant also keeps statistics: {statistics}")


def main() -> None:
    """Read the arguments, and measure."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365, help=f"at least {_STAGES}")
    if (days := parser.parse_args().days) < _STAGES:
        parser.error(f"it takes at least {_STAGES} days")
    with TemporaryDirectory() as name:
        past = Past(Path(name) / "past.db")
        live_year(past, days)
        live_day(past, Path(name))


if __name__ == "__main__":
    main()
