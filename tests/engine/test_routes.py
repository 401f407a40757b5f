"""Getting lost on a walk, on simulated fixes."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import InputError, Monitor, Profile, Store
from hbp_engine.detectors.outdoors.cleaning import Cleaning
from hbp_engine.detectors.outdoors.routes.detector import RouteDetector
from hbp_engine.detectors.outdoors.view import outdoors
from hbp_engine.detectors.outdoors.walks import Walks
from hbp_engine.findings import Alert, AlertEnded, Away, Concern, DayEnded, DayFeature
from hbp_engine.findings.outdoors import Doubt, Walk
from hbp_engine.findings.routes import RouteStatus, Trail, UsualRoutes
from hbp_engine.profile import Zone
from hbp_engine.runner import Update
from hbp_engine.simulator.walks import LOGGER, LOST_KINDS, Phone, Town, Trip
from hbp_engine.testing import check_detector
from hbp_engine.units import DAY, HOUR, MINUTE

PROFILE = Profile(name="Ann", zones=(Zone("Home", 41.16, -8.63, 100, home=True),))
START = 1_780_272_000.0
LATER = START + 16.4 * DAY
PHONE = Phone((20, 40), resting=(2 * HOUR, 3 * HOUR), outliers=0)
NEW = (-1, -8)
"""A corner that no usual route comes near."""


def _monitor(saved=None, method="default", walks=False, **more):
    detectors = [Cleaning, RouteDetector, *([Walks] if walks else [])]
    options = {"routes": {"method": method, **more}}
    return Monitor(PROFILE, options=options, saved=saved, detectors=detectors)


def _fixes(town, trip):
    return town.fixes([trip], trip.start - 3 * HOUR, trip.end + 3 * HOUR, PHONE)


@cache
def _learned():
    town, monitor = Town(PROFILE), _monitor(walks=True)
    monitor.feed(town.fixes(town.days(START, START + 16 * DAY), START, START + 16 * DAY, PHONE))
    return monitor.save()


def _of(cls, findings):
    return [finding for finding in findings if type(finding) is cls]


def _until_alert(monitor, fixes):
    return next(alert for fix in fixes for alert in _of(Alert, monitor.feed([fix])))


@pytest.mark.parametrize("kind", LOST_KINDS)
def test_a_lost_walk_raises_one_alert_on_the_way_which_ends_when_they_are_back(kind):
    town = Town(PROFILE)
    trip = town.lost(LATER, kind)
    found = _monitor(_learned()).feed(_fixes(town, trip))
    (alert,), (ended,) = _of(Alert, found), _of(AlertEnded, found)
    assert alert.value == "unusual_route"
    assert trip.strayed < alert.time < trip.strayed + 15 * MINUTE
    assert "mlat=41.1" in alert.link
    assert "41." not in alert.message
    assert trip.strayed + 35 * MINUTE < ended.time < trip.end + MINUTE
    doubts = _of(Doubt, found)
    assert doubts[0].time < alert.time
    assert not doubts[-1].value


def test_usual_trips_with_the_turn_for_home_and_the_bus_raise_nothing():
    town = Town(PROFILE)
    trips = {trip.kind: trip for trip in (town.usual(LATER) for _ in range(60))}
    for kind in ("shop", "there_and_back", "bus"):
        found = _monitor(_learned()).feed(_fixes(town, trips[kind]))
        assert not _of(Alert, found)
        assert "usual" in [status.value for status in _of(RouteStatus, found)]


@settings(max_examples=15, derandomize=True, deadline=None)
@given(
    st.floats(0, 0.99), st.floats(-0.01, 0.01), st.floats(-0.003, 0.003), st.sampled_from([1, 5])
)
def test_one_bad_fix_raises_nothing(share, north, east, every):
    town = Town(PROFILE)
    fixes = _fixes(town, town.usual(LATER))[::every]
    bad = fixes[at := int(share * len(fixes))]
    fixes[at] = replace(bad, latitude=bad.latitude + north, longitude=bad.longitude + east)
    assert not _of(Alert, _monitor(_learned()).feed(fixes))


def test_close_fixes_do_not_make_a_walk_of_a_bus_ride():
    town = Town(PROFILE)
    for trip in [trip for trip in (town.usual(LATER) for _ in range(80)) if trip.kind == "bus"]:
        assert not _of(Alert, _monitor(_learned()).feed(town.trip_fixes(trip, LOGGER)))


@pytest.mark.parametrize(("corners", "lost"), [("012343456", 0), ("012101012", 1)])
def test_two_turns_are_doubling_back_only_without_headway(corners, lost):
    town = Town(PROFILE)
    route = town.routes["shop"][0]
    places = np.array([town.place(route[int(n)]) for n in corners])
    seconds = np.append(0, np.hypot(*np.diff(places, axis=0).T).cumsum())
    fixes = town.trip_fixes(Trip("turns", LATER + seconds, places), PHONE)
    alerts = _of(Alert, _monitor(_learned()).feed(fixes))
    assert ["turned back 2 times" in alert.message for alert in alerts] == [True] * lost


def test_closer_fixes_can_be_asked_for_all_through_a_usual_walk():
    town = Town(PROFILE)
    trip = town.errand(LATER, town.routes["shop"][0][-1])
    found = _monitor(_learned(), whole_walk=True).feed(_fixes(town, trip))
    doubts = _of(Doubt, found)
    assert [doubt.value for doubt in doubts] == [True, False, True, False]
    assert doubts[0].time < trip.start + 4 * MINUTE
    assert doubts[-1].time < trip.end + MINUTE
    assert "usual" in [status.value for status in _of(RouteStatus, found)]


def test_nothing_is_raised_while_learning():
    town, monitor = Town(PROFILE), _monitor()
    assert not _of(Alert, monitor.feed(_fixes(town, town.lost(START, "circling"))))
    assert monitor.latest(RouteStatus).value == "learning"


def test_a_new_route_is_usual_after_three_days():
    town, monitor = Town(PROFILE), _monitor(_learned())
    days = [monitor.feed(_fixes(town, town.errand(LATER + n * DAY, NEW))) for n in range(4)]
    assert [len(_of(Alert, found)) for found in days] == [1, 1, 1, 0]


@pytest.mark.parametrize(("outcome", "next_day"), [("false_alarm", 0), ("checked", 1)])
def test_an_answered_alert_stays_shut_and_only_a_false_alarm_teaches_the_route(outcome, next_day):
    town, monitor = Town(PROFILE), _monitor(_learned())
    fixes = iter(_fixes(town, town.errand(LATER, NEW)))
    alert = _until_alert(monitor, fixes)
    ended = AlertEnded(alert.time, alert.value, alert.id, alert.level, alert.message, outcome)
    saved = {**monitor.save(), "care": None}
    monitor = _monitor(saved)
    assert not _of(Alert, monitor.feed([ended, *fixes]))
    assert len(_of(Alert, monitor.feed(_fixes(town, town.errand(LATER + DAY, NEW))))) == next_day


def test_an_outage_keeps_the_alert_open_and_stops_asking_for_fixes():
    town, monitor = Town(PROFILE), _monitor(_learned())
    alert = _until_alert(monitor, _fixes(town, town.errand(LATER, NEW)))
    monitor = _monitor(json.loads(json.dumps(monitor.save())))
    found = monitor.advance(alert.time + 5 * HOUR)
    assert not _of(AlertEnded, found)
    assert [doubt.value for doubt in _of(Doubt, found)] == [False]
    assert monitor.latest(RouteStatus).value == "unusual"


def test_away_mode_judges_and_learns_nothing():
    town, monitor = Town(PROFILE), _monitor(_learned())
    fixes = _fixes(town, town.errand(LATER, NEW))
    assert not _of(Alert, monitor.feed([Away(LATER - 4 * HOUR, True), *fixes]))
    fixes = _fixes(town, town.errand(LATER + DAY, NEW))
    assert _of(Alert, monitor.feed([Away(LATER + DAY / 2, False), *fixes]))


def test_time_off_the_routes_describes_only_a_day_with_positions():
    town, monitor = Town(PROFILE), _monitor(_learned())
    monitor.feed(_fixes(town, town.errand(LATER, NEW)))
    days = [DayEnded(LATER + n * DAY, f"2026-06-2{n}", 0, 0, True, True) for n in (1, 2)]
    (feature,) = _of(DayFeature, monitor.feed(days))
    assert 10 < feature.value < 45


def test_the_published_method_judges_a_walk_when_it_is_over():
    town, monitor = Town(PROFILE), _monitor(_learned(), "published", walks=True)
    trip = town.lost(LATER, "wrong_turn")
    found = monitor.feed(_fixes(town, trip)) + monitor.advance(LATER + DAY)
    assert _of(Alert, found)[0].time == _of(Walk, found)[0].time
    assert {each.urgent_after for each in _of(Concern, found)} == {None}
    assert len(_of(AlertEnded, found)) == len(_of(Alert, found))


def test_the_favourite_route_is_among_the_usual_ones():
    town = Town(PROFILE)
    shop = town.degrees(town.place(town.routes["shop"][0][-1]))
    ends = [route.path[-1] for route in _monitor(_learned()).latest(UsualRoutes).value]
    assert np.abs(np.array(ends) - shop).max(axis=1).min() < 0.0007


def test_the_detector_keeps_the_contract_across_a_change_of_the_clocks():
    town, start = Town(PROFILE), 1_773_446_400.0
    trips = [town.usual(start + (3 * n + 0.4) * DAY) for n in range(6)]
    trips.append(town.lost(start + 16.4 * DAY, "wandering"))
    check_detector(RouteDetector, town.fixes(trips, start, start + 17 * DAY, PHONE))


def test_a_limit_of_zero_is_refused():
    with pytest.raises(InputError, match="above 0"):
        RouteDetector(PROFILE, {"farthest": 0})


def test_the_view_shows_the_walk_under_way_and_is_empty_without_positions(tmp_path):
    town, monitor, store = Town(PROFILE), _monitor(_learned()), Store(tmp_path / "store.db")
    assert outdoors(store, PROFILE, update=Update(), now=LATER)["position"] is None
    alert = _until_alert(monitor, _fixes(town, town.errand(LATER, NEW)))
    view = outdoors(store, PROFILE, update=Update(standing=monitor.standing()), now=alert.time)
    view = json.loads(json.dumps(view))
    assert (view["status"], view["position"]["link"]) == ("unusual", alert.link)
    assert len(view["trail"]["path"]) == len(monitor.latest(Trail).value) > 1
    assert view["routes"]
