"""Scores `unusual_route` on simulated walks, and times a day's learning after a month and a year.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.routes [--towns N] [--first-seed N] [CASE...]

Each town has two weeks of learning, then four of usual trips, and no alert is answered. Every
lost walk starts from a copy of the state at the end. Closer fixes begin half a minute after the
doubt: every 5 s on Android, and on an iPhone once a minute, half of the requests being answered.
"""

import argparse
import json
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.outdoors.cleaning import Cleaning
from hbp_engine.detectors.outdoors.routes.detector import RouteDetector
from hbp_engine.detectors.outdoors.walks import Walks
from hbp_engine.findings import Alert, Finding
from hbp_engine.findings.outdoors import Doubt
from hbp_engine.findings.routes import UNUSUAL_ROUTE
from hbp_engine.monitor import Snapshot
from hbp_engine.profile import Zone
from hbp_engine.simulator.walks import ANDROID, IPHONE, LOGGER, LOST_KINDS, Phone, Town, Trip
from hbp_engine.units import DAY, HOUR, MINUTE, NEVER

PROFILE = Profile(zones=(Zone("Home", 41.16, -8.63, 100, home=True),))
START = 1_780_272_000.0
LOST_EACH = 4
LAG = 30.0
CASES: dict[str, tuple[Phone, Phone | None, str]] = {
    "logger": (LOGGER, None, "default"),
    "android+closer": (ANDROID, LOGGER, "default"),
    "android+whole_walk": (ANDROID, LOGGER, "whole_walk"),
    "android": (ANDROID, None, "default"),
    "iphone+closer": (IPHONE, Phone((MINUTE, 3 * MINUTE)), "default"),
    "iphone": (IPHONE, None, "default"),
    "android,published": (ANDROID, None, "published"),
}


def monitor_of(method: str, saved: Snapshot | None = None) -> Monitor:
    """Give a monitor with only what the method's alert needs."""
    options = {"routes": {method: True} if method == "whole_walk" else {"method": method}}
    detectors = (
        (Cleaning, Walks, RouteDetector) if method == "published" else (Cleaning, RouteDetector)
    )
    return Monitor(PROFILE, options=options, saved=saved, detectors=detectors)


def follow(
    monitor: Monitor, town: Town, trip: Trip, phone: Phone, closer: Phone | None
) -> Iterator[Finding]:
    """Feed a trip's fixes, and the closer ones while they are asked for."""
    fixes = [(fix, True) for fix in town.fixes([trip], trip.start - HOUR, trip.end + HOUR, phone)]
    fixes += [(fix, False) for fix in (town.trip_fixes(trip, closer) if closer else ())]
    granted = NEVER
    for fix, unasked in sorted(fixes, key=lambda each: each[0].time):
        if fix.time > monitor.now and (unasked or fix.time > granted):
            for finding in monitor.feed([fix]):
                if isinstance(finding, Doubt):
                    granted = finding.time + LAG if finding.value else NEVER
                yield finding
    if monitor.failures:
        raise RuntimeError(monitor.failures)


def alerts(findings: Iterable[Finding]) -> Iterator[float]:
    """Give the times of the alerts about routes."""
    return (f.time for f in findings if isinstance(f, Alert) and f.value == UNUSUAL_ROUTE)


def score(case: str, seeds: range) -> None:
    """Print one phone's figures."""
    phone, closer, method = CASES[case]
    delays: dict[str, list[float]] = defaultdict(list)
    flagged, doubted = [], 0.0
    for seed in seeds:
        town, monitor = Town(PROFILE, seed), monitor_of(method)
        for trip in town.days(START, START + 42 * DAY):
            found = list(follow(monitor, town, trip, phone, closer))
            found += monitor.advance(max(monitor.now, trip.end + HOUR))
            if trip.start > START + 15 * DAY:
                flagged.append(any(alerts(found)))
                doubts = [f for f in found if isinstance(f, Doubt)]
                doubted += sum(b.time - a.time for a, b in pairwise(doubts) if a.value)
        saved = monitor.save()
        for kind in LOST_KINDS * LOST_EACH:
            trip = town.lost(START + 42.4 * DAY, kind)
            left = trip.strayed or trip.start
            raised = alerts(follow(monitor_of(method, saved), town, trip, phone, closer))
            delays[kind].append(next((t - left for t in raised if t > left), NEVER))
    every = np.concatenate(list(delays.values())) / MINUTE
    kinds = ", ".join(f"{k} {np.mean(np.array(v) <= 600):.0%}" for k, v in delays.items())
    print(
        f"{case}: of {len(every)} lost, {np.mean(every <= 10):.1%} in 10 min ({kinds}), "
        f"{np.mean(every <= 20):.1%} in 20, {np.mean(every < NEVER):.1%} ever, "
        f"median {np.median(every):.1f} min; of {len(flagged)} usual, {np.mean(flagged):.1%} "
        f"flagged, {doubted / len(flagged) / MINUTE:.1f} min of doubt each",
        flush=True,
    )


def growth() -> None:
    """Print what the same week of walks costs a day, after a month and after a year."""
    town, monitor, costs, since = (
        Town(PROFILE),
        Monitor(PROFILE, detectors=(Cleaning, Walks, RouteDetector)),
        [],
        START,
    )
    week = town.fixes(town.days(START, START + 7 * DAY), START, START + 7 * DAY)
    for days in (30, 365):
        until = START + days * DAY
        monitor.feed(town.fixes(town.days(since, until), since, until))
        later = [replace(f, time=f.time + days * DAY, taken=f.taken + days * DAY) for f in week]
        began = time.process_time()
        monitor.feed(later)
        costs.append((time.process_time() - began) / 7)
        size, since = len(json.dumps(monitor.save()["routes"])), until + 7 * DAY
        print(f"after {days} days: {1000 * costs[-1]:.0f} ms a day, state {size / 1000:.0f} kB")
    print(f"ratio: {costs[1] / costs[0]:.1f}")


def main() -> None:
    """Run the cases that are named, or all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", choices=[*CASES, "growth"])
    parser.add_argument("--towns", type=int, default=8)
    parser.add_argument("--first-seed", type=int, default=100)
    given = parser.parse_args()
    for case in given.cases or [*CASES, "growth"]:
        if case == "growth":
            growth()
        else:
            score(case, range(given.first_seed, given.first_seed + given.towns))


if __name__ == "__main__":
    main()
