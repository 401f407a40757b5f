"""Measures the alerts about places: on simulated regular people, and on real students.

.venv/bin/python -m benchmarks.places [--seeds FIRST LAST] [DATA]
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from random import Random
from statistics import median

import numpy as np

from hbp_engine import Monitor, Profile
from hbp_engine.detector import AnyDetector
from hbp_engine.detectors.coverage.calendar import CalendarDetector
from hbp_engine.detectors.outdoors import SUBJECT
from hbp_engine.findings import Alert, Finding
from hbp_engine.findings.outdoors import Walk
from hbp_engine.numerics.geo import to_degrees
from hbp_engine.observations import EndOfInput, Fix
from hbp_engine.simulator.walks import ANDROID, IPHONE, LOGGER, Phone, Town, Trip
from hbp_engine.units import DAY, HOUR, MINUTE

DETECTORS = tuple(each for each in SUBJECT.detectors if each.name != "routes")

PROFILE = Profile(time_zone="Europe/Lisbon")
START = 1_772_841_600.0
DAYS, LEARNING_DAYS, MONTH = 74, 14, 30 * DAY
OUTDOORS: tuple[type[AnyDetector], ...] = (*DETECTORS, CalendarDetector)
TROUBLES = {
    "wandering at 02:00": "unusual_place",
    "going the wrong way at 11:00": "unusual_place",
    "not coming back from a usual outing": "late_home",
}


def alerts(found: Iterable[Finding], since: float) -> list[Alert]:
    """Pick out the alerts from a time on."""
    return [each for each in found if isinstance(each, Alert) and each.time >= since]


def trouble(town: Town, name: str, midnight: float) -> Trip:
    """Give a trip that should raise an alert. Its `strayed` is when the trouble began."""
    if name == "wandering at 02:00":
        trip = town.lost(midnight + 2 * HOUR, "wandering", 90 * MINUTE)
        return Trip(name, trip.times, trip.places, trip.start)
    if name == "going the wrong way at 11:00":
        return town.lost(midnight + 11 * HOUR, "wrong_turn", 90 * MINUTE)
    trip = town.usual(midnight + 10 * HOUR)
    half = int(np.searchsorted(trip.times, (trip.start + trip.end) / 2))
    times = np.append(trip.times[:half], trip.start + 12 * HOUR)
    return Trip(name, times, trip.places[[*range(half), half - 1]], trip.end)


def simulated(label: str, phone: Phone, seeds: range) -> None:
    """Print the false alerts, and how soon each kind of trouble is caught."""
    false: Counter[str] = Counter()
    delays: dict[str, list[float]] = {name: [] for name in TROUBLES}
    end = PROFILE.next_midnight(START + (DAYS - 1) * DAY)
    for seed in seeds:
        town, monitor = Town(PROFILE, seed), Monitor(PROFILE, detectors=OUTDOORS)
        found = monitor.feed(town.fixes(town.days(START, end), START, end, phone))
        false.update(alert.value for alert in alerts(found, START + LEARNING_DAYS * DAY))
        saved = json.dumps(monitor.save())
        for name, kind in [*TROUBLES.items()] * 3:
            trip = trouble(town, name, end)
            copy = Monitor(PROFILE, detectors=OUTDOORS, saved=json.loads(saved))
            found = copy.feed(town.fixes([trip], end, trip.end, phone)) + copy.advance(trip.end)
            times = [alert.time for alert in alerts(found, trip.start) if alert.value == kind]
            delays[name] += [(time - (trip.strayed or 0)) / MINUTE for time in times[:1]]
    months = len(seeds) * (DAYS - LEARNING_DAYS) * DAY / MONTH
    print(f"{label}: {false.total() / months:.2f} false alerts a month {dict(false)}")
    for name, minutes in delays.items():
        delay = f"median {median(minutes):.0f} min, worst {max(minutes):.0f}" if minutes else ""
        print(f"  {name}: {len(minutes)} of {3 * len(seeds)} caught, {delay}")
    print(f"  saved state: {len(saved) / 1000:.0f} kB")


def distances(label: str, phone: Phone, seeds: range) -> None:
    """Print how the measured length of walks compares with the truth."""
    ratios = []
    for seed in seeds:
        town = Town(PROFILE, seed)
        trip = town.errand(START, (6, 5))
        fixes = town.trip_fixes(trip, phone)
        found = Monitor(PROFILE, detectors=OUTDOORS).feed([*fixes, EndOfInput(fixes[-1].time)])
        walked = sum(each.value for each in found if isinstance(each, Walk))
        ratios.append(walked / np.hypot(*np.diff(trip.places, axis=0).T).sum())
    print(f"{label}: measured distance is {median(ratios):.0%} of the true one")


def students(paths: Sequence[Path], method: str) -> str:
    """Count this page's alerts on each trace, and walk off from it on six of its nights."""
    profile = Profile(time_zone="America/New_York")
    options = {"unusual_place": {"method": method}}
    raised: Counter[str] = Counter()
    months, caught = 0.0, []
    for path in paths:
        rows, random = np.loadtxt(path, delimiter=",", skiprows=1), Random(path.name)
        times = rows[:, 0]
        nights = np.flatnonzero((times > times[0] + 21 * DAY) & (times % DAY // HOUR == 6))
        chosen = random.sample(nights.tolist(), min(6, len(nights)))
        monitor = Monitor(profile, detectors=OUTDOORS, options=options)
        for index, (time, north, east, accuracy) in enumerate(rows.tolist()):
            found = monitor.feed([Fix(time, time, north, east, accuracy)])
            raised.update(each.value for each in alerts(found, times[0] + LEARNING_DAYS * DAY))
            if index in chosen:
                copy = Monitor(profile, detectors=OUTDOORS, options=options, saved=monitor.save())
                found = copy.feed(night_walk(time, (north, east), random))
                found += copy.advance(time + 30 * MINUTE)
                caught.append(any(each.value == "unusual_place" for each in alerts(found, time)))
        months += (times[-1] - times[0] - LEARNING_DAYS * DAY) / MONTH
    rates = ", ".join(f"{kind} {count / months:.2f}" for kind, count in sorted(raised.items()))
    return f"a month: {rates}; {sum(caught)} of {len(caught)} night walks caught"


def night_walk(start: float, origin: tuple[float, float], random: Random) -> list[Fix]:
    """Give half an hour's walk in a straight line at 0.7 m/s, with a fix every three minutes."""
    seconds, heading = np.arange(180.0, 1801, 180), random.uniform(0, 2 * np.pi)
    points = to_degrees(0.7 * np.outer(seconds, [np.sin(heading), np.cos(heading)]), origin)
    rows = np.column_stack([start + seconds, points]).tolist()
    return [Fix(time, time, north, east, 15) for time, north, east in rows]


def main() -> None:
    """Print every figure."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--seeds", nargs=2, type=int, default=(100, 109))
    arguments = parser.parse_args()
    seeds = range(arguments.seeds[0], arguments.seeds[1] + 1)
    simulated("A fix every 1-3 minutes", ANDROID, seeds)
    simulated("A fix every 500 m", IPHONE, seeds)
    distances("A fix every 5 s", LOGGER, seeds)
    distances("A fix every 1-3 minutes", ANDROID, seeds)
    if arguments.data:
        paths = sorted((arguments.data / "places/studentlife").glob("*.csv.gz"))
        for method in ("default", "published"):
            print(f"{method}, development half:", students(paths[::2], method))
            print(f"{method}, other half:", students(paths[1::2], method))


if __name__ == "__main__":
    main()
