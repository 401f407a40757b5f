"""Counts the outdoor alerts of simulated people who vary their ways, and are never lost.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.explorers [--first-seed N] [--days N] [WHO...]

Each lifestyle is lived by two people: one whose tracker is always on, and one who switches it on
for journeys. No zone gives the home, and no alert is answered. Months count from the 14th day.
"""

import argparse
from collections import Counter

from hbp_engine import Monitor, Profile
from hbp_engine.detector import AnyDetector
from hbp_engine.detectors.coverage.calendar import CalendarDetector
from hbp_engine.detectors.outdoors.cleaning import Cleaning
from hbp_engine.detectors.outdoors.late_home import LateHome
from hbp_engine.detectors.outdoors.places import Places
from hbp_engine.detectors.outdoors.routes.detector import RouteDetector
from hbp_engine.detectors.outdoors.unusual_place import UnusualPlace
from hbp_engine.findings import Alert
from hbp_engine.findings.routes import UNUSUAL_ROUTE, RouteStatus
from hbp_engine.simulator.explorers import LIFESTYLES, Explorer
from hbp_engine.simulator.tracker import Tracker
from hbp_engine.units import DAY

HOME = (41.16, -8.63)
START = 1_780_272_000.0
LEARNING_DAYS = 14
DETECTORS: dict[str, tuple[type[AnyDetector], ...]] = {
    "routes": (RouteDetector,),
    "places": (UnusualPlace, LateHome),
    "all": (UnusualPlace, LateHome, RouteDetector),
}


def live(who: str, seed: int, given: argparse.Namespace, *, journeys_only: bool) -> Counter[str]:
    """Print one person's alerts, and give their number by kind."""
    detectors: tuple[type[AnyDetector], ...]
    detectors = (CalendarDetector, Cleaning, Places, *DETECTORS[given.detectors])
    monitor = Monitor(Profile(), detectors=detectors)
    tracker = Tracker(HOME, seed, journeys_only=journeys_only, seconds=given.seconds)
    trips = Explorer(LIFESTYLES[who], seed).days(START, given.days)
    alerts = [f for f in monitor.feed(list(tracker.fixes(trips, START))) if isinstance(f, Alert)]
    if monitor.failures:
        raise RuntimeError(monitor.failures)
    raised = Counter(alert.value for alert in alerts)
    early = sum(a.value == UNUSUAL_ROUTE and a.time < START + 44 * DAY for a in alerts)
    status = monitor.latest(RouteStatus)
    print(
        f"{who}{', journeys only' * journeys_only}: {rates(raised, given.days, 1)}; "
        f"{early} about routes in the first month; {status.watch if status else ''}",
        flush=True,
    )
    for alert in alerts if given.messages else ():
        print(f"  day {(alert.time - START) / DAY:.1f}, {alert.value}: {alert.message}")
    return raised


def rates(raised: Counter[str], days: int, people: int) -> str:
    """Give each kind's alerts a month."""
    months = people * (days - LEARNING_DAYS) / 30
    return ", ".join(f"{kind} {n / months:.1f}" for kind, n in sorted(raised.items())) or "none"


def main() -> None:
    """Run the lifestyles that are named, or all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("who", nargs="*", choices=list(LIFESTYLES))
    parser.add_argument("--first-seed", type=int, default=100)
    parser.add_argument("--days", type=int, default=74)
    parser.add_argument("--seconds", type=float, default=5, help="between fixes")
    parser.add_argument("--detectors", choices=list(DETECTORS), default="all")
    parser.add_argument("--messages", action="store_true", help="print each alert")
    given = parser.parse_args()
    total: Counter[str] = Counter()
    for who in (named := given.who or list(LIFESTYLES)):
        seed = given.first_seed + 2 * list(LIFESTYLES).index(who)
        total += live(who, seed, given, journeys_only=False)
        total += live(who, seed + 1, given, journeys_only=True)
    print(f"a month, on average: {rates(total, given.days, 2 * len(named))}")


if __name__ == "__main__":
    main()
