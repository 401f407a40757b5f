"""Measures `gait_change` on simulated people: false alerts, and the delay in catching a decline.

.venv/bin/python -m benchmarks.mobility [METHOD [PEOPLE [DAYS_OF_DECLINE]]]
"""

import sys
from collections.abc import Callable
from typing import cast

import numpy as np

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.coverage.calendar import CalendarDetector
from hbp_engine.detectors.walking.trends.detector import MobilityDetector
from hbp_engine.findings import Alert, AlertEnded
from hbp_engine.numerics.arrays import Array
from hbp_engine.observations import Observation
from hbp_engine.simulator.mobility import gait_days, slowing
from hbp_engine.units import DAY

PROFILE = Profile()
START = 1_767_225_600.0
ONSET = 90
FIRST_SEED = 1000
"""The bounds were chosen on lower seeds."""


def alerts(
    method: str, seed: int, days: int, decline: Callable[[Array], Array] | None = None
) -> list[tuple[int, int]]:
    """Give the days on which each alert begins and ends. Nobody answers any."""
    options = {MobilityDetector.name: {"method": method}}
    monitor = Monitor(PROFILE, options=options, detectors=[MobilityDetector, CalendarDetector])
    measures = gait_days(PROFILE, START, days, seed=seed, decline=decline)
    found = monitor.feed(cast("list[Observation]", measures))
    edges = [round((f.time - START) / DAY) for f in found if isinstance(f, Alert | AlertEnded)]
    return list(zip(edges[::2], [*edges[1::2], days], strict=False))


def main(method: str = "default", people: str = "20", length: str = "30") -> None:
    """Print the figures. An alert that was raised before a decline began does not catch it."""
    seeds = range(FIRST_SEED, FIRST_SEED + int(people))
    healthy = [alerts(method, seed, 365) for seed in seeds]
    false = [len(each) for each in healthy]
    open_days = sum(end - start for each in healthy for start, end in each) / len(healthy)
    print(f"{method}: {np.mean(false):.2f} false alerts a year, at most {max(false)} for a person")
    print(f"  open on {open_days:.0f} days a year")
    days, decline = ONSET + int(length) + 30, slowing(ONSET, int(length))
    raised = ([d - ONSET for d, _ in alerts(method, s, days, decline) if d > ONSET] for s in seeds)
    delays = [each[0] for each in raised if each]
    print(f"15% over {length} days: {len(delays)} of {people} caught within 30 days of its end")
    if delays:
        print(f"  days from its start: median {np.median(delays):.0f}, longest {max(delays)}")


if __name__ == "__main__":
    if len(sys.argv) > 1 and sys.argv[1] not in {"default", "published"}:
        sys.exit(__doc__)
    main(*sys.argv[1:])
