"""People who vary their ways, on simulated fixes."""

import json
from functools import cache
from math import inf

import numpy as np
import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.cli.report import report
from hbp_engine.detectors.outdoors import Cleaning, Places, UnusualPlace
from hbp_engine.detectors.outdoors.routes.detector import RouteDetector
from hbp_engine.detectors.outdoors.routes.heading import is_heading_for
from hbp_engine.detectors.outdoors.routes.limits import WalkingDay, fit, watch
from hbp_engine.detectors.outdoors.routes.state import Options
from hbp_engine.findings import Alert
from hbp_engine.findings.routes import RouteStatus
from hbp_engine.numerics.geo import to_degrees
from hbp_engine.observations import Fix
from hbp_engine.profile import Zone
from hbp_engine.simulator.explorers import Explorer, Lifestyle
from hbp_engine.simulator.tracker import Tracker
from hbp_engine.simulator.walks import Phone, Town, Trip
from hbp_engine.units import DAY, HOUR

HOME = (41.16, -8.63)
PROFILE = Profile(name="Ann", zones=(Zone("Home", *HOME, 100, home=True),))
START = 1_780_272_000.0
TIGHTEST = Options().tightest
PHONE = Phone((40, 60), resting=(2 * HOUR, 3 * HOUR), outliers=0)


def _monitor(saved=None):
    return Monitor(PROFILE, saved=saved and json.loads(saved), detectors=[Cleaning, RouteDetector])


def _alerts(findings):
    return [finding for finding in findings if isinstance(finding, Alert)]


def _exploring(first_day, days):
    start = START + first_day * DAY
    trips = Explorer(Lifestyle(errand=1, novelty=1), first_day).days(start, days)
    return list(Tracker(HOME, seconds=40).fixes(trips, start))


@cache
def _explorer():
    monitor = _monitor()
    monitor.feed(_exploring(0, 16))
    return json.dumps(monitor.save())


@cache
def _creature_of_habit():
    town, monitor = Town(PROFILE), _monitor()
    monitor.feed(town.fixes(town.days(START, START + 16 * DAY), START, START + 16 * DAY, PHONE))
    return json.dumps(monitor.save())


def _month(sign, *metres, false_alarm=False):
    odd = [WalkingDay("", {sign: each}, false_alarm) for each in metres]
    return odd + [WalkingDay("")] * (30 - len(odd))


def _along(start, corners, speed=1.2, seconds=60):
    places = np.array(corners, dtype=float)
    times = start + np.append(0, np.hypot(*np.diff(places, axis=0).T).cumsum()) / speed
    at = np.arange(start, times[-1] + seconds, seconds)
    points = to_degrees(Trip("", times, places).at(at), HOME).tolist()
    return [Fix(time, time, *point, 10) for time, point in zip(at.tolist(), points, strict=True)]


def test_new_ways_raise_nothing_for_somebody_who_always_takes_them():
    monitor = _monitor(_explorer())
    assert not _alerts(monitor.feed(_exploring(16, 5)))
    assert monitor.latest(RouteStatus).watch in ("patterns", "none")


def test_somebody_with_three_fixed_walks_keeps_the_tightest_limits():
    assert _monitor(_creature_of_habit()).latest(RouteStatus).watch == "full"


def test_streets_that_were_learned_without_limits_give_them_at_once():
    def older(value):
        if not isinstance(value, dict):
            return value
        return {key: older(each) for key, each in value.items() if key not in ("days", "watch")}

    monitor = _monitor(json.dumps(older(json.loads(_explorer()))))
    assert not _alerts(monitor.feed(_exploring(16, 1)))
    status = monitor.latest(RouteStatus)
    assert (status.learned, status.watch in ("patterns", "none")) == (100, True)


def test_only_the_sign_that_cried_wolf_is_loosened_and_one_day_a_month_is_borne():
    limits = fit(_month("circling", 100, 150, 200, 5000), TIGHTEST)
    assert 200 < limits["circling"] < 300
    assert limits | {"circling": 0} == TIGHTEST
    assert watch(limits, TIGHTEST) == "loosened"


def test_a_sign_that_would_come_too_late_is_given_up():
    assert fit(_month("far", *[2000] * 4), TIGHTEST)["far"] == inf
    assert watch(dict.fromkeys(TIGHTEST, inf), TIGHTEST) == "none"


def test_getting_lost_three_times_loosens_nothing_but_three_false_alarms_do():
    assert fit(_month("far", 400, 400, 400), TIGHTEST) == TIGHTEST
    assert fit(_month("far", 400, 400, 400, false_alarm=True), TIGHTEST)["far"] > 400


@pytest.mark.parametrize(
    ("corners", "place", "heading"),
    [
        ([(900, 900), (900, 700), (700, 700)], (0, 5000), True),
        ([(700, 700), (900, 700), (900, 900)], (0, 5000), False),
        ([(0, 0), (200, 0), (400, 0)], (900, 0), True),
        ([(0, 0), (200, 0), (400, 0)], (3000, 0), False),
        ([(900, 0), (0, 0), (400, 0)], (900, 0), False),
    ],
)
def test_heading_for_home_or_all_along_for_a_near_place_reassures(corners, place, heading):
    places = [tuple(to_degrees(place, HOME)[0])]
    assert is_heading_for(to_degrees(corners, HOME), [HOME], places) == heading


@pytest.mark.parametrize(("goal", "alerts"), [((0, 0), 0), ((-6000, -2000), 1)])
def test_a_new_way_raises_nothing_while_it_leads_home(goal, alerts):
    monitor, far_stop = _monitor(_creature_of_habit()), (-2500, -2500)
    monitor.feed(_along(START + 16.2 * DAY, [(-2500, -2900), far_stop]))
    fixes = _along(START + 17.4 * DAY, [(-2500, -2900), far_stop, goal])
    assert len(_alerts(monitor.feed(fixes))) == alerts


def test_the_report_says_what_is_still_watched():
    class Span:
        start, end = START, START + DAY

    text = report(["a.csv"], PROFILE, [Span], [RouteStatus(START, "no_walk", 100, "none")])
    assert "only distance, night and lateness are watched" in " ".join(text.split())


@pytest.mark.parametrize(
    ("trips", "speed", "metres", "alerts"),
    [(1, 25, 30_000, 1), (3, 25, 30_000, 0), (3, 25, 90_000, 1), (3, 1.2, 9000, 1)],
)
def test_a_frequent_traveller_may_ride_far_but_not_walk_far(trips, speed, metres, alerts):
    monitor = Monitor(PROFILE, detectors=[Cleaning, Places, UnusualPlace])
    towns = {2: (0, 30_000), 5: (0, -30_000), 8: (-30_000, 0)}
    for day in range(12):
        goal = towns[day] if day in list(towns)[:trips] else (200, 0)
        monitor.feed(_along(START + (day + 0.4) * DAY, [(0, 0), goal, (0, 0)], 25))
    found = monitor.feed(_along(START + 12.4 * DAY, [(0, 0), (metres, 0), (metres, 900)], speed))
    assert len(_alerts(found + monitor.advance(monitor.now + HOUR))) == alerts
