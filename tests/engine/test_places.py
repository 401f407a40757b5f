"""Places, and the alerts about them, for a simulated person with nothing but a phone's fixes."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.outdoors import SUBJECT
from hbp_engine.findings import Activity, Alert, AlertEnded, DayFeature, Status, Whereabouts
from hbp_engine.findings.outdoors import CloserFixes, CurrentPlace, Doubt, KnownPlaces
from hbp_engine.numerics.geo import distance, to_degrees
from hbp_engine.observations import AcceptRoutine, AllIsWell, FalseAlarm, Fix, NamePlace, SetAway
from hbp_engine.profile import Zone
from hbp_engine.registry import registered
from hbp_engine.testing import check_detector
from hbp_engine.units import DAY, HOUR, MINUTE

DETECTORS = tuple(each for each in SUBJECT.detectors if each.name != "routes")

PROFILE = Profile(name="Pat", time_zone="Europe/Lisbon")
HOME = (41.16, -8.63)
START = 1_773_532_800.0
"""15 March 2026, so that the days of learning include the change to summer time."""
DAYS = 18
TODAY = PROFILE.next_midnight(START + (DAYS - 1) * DAY + HOUR)
OTHERS = ("routes", "mobility", "moves")


def fixes(*corners, step=2 * MINUTE):
    """Go straight between corners, each a time and metres east and north of the home."""
    times, *axes = np.array(corners, dtype=float).T
    at = np.arange(times[0], times[-1] + 1, step)
    metres = np.column_stack([np.interp(at, times, axis) for axis in axes])
    metres += np.random.default_rng(int(times[0])).normal(0, 3, metres.shape)
    points = to_degrees(metres, HOME).tolist()
    return [Fix(time, time, *point, 10) for time, point in zip(at.tolist(), points, strict=True)]


def outing(start, east, north, stay=30 * MINUTE, *, back=True):
    way = float(np.hypot(east, north))
    corners = [(start, 0, 0), (start + way, east, north), (start + way + stay, east, north)]
    return fixes(*corners, *[(start + 2 * way + stay + 240, 0, 0)] * back)


def usual_days():
    found, midnight = [], START
    for _ in range(DAYS):
        found += fixes((midnight, 0, 0), (midnight + 9 * HOUR, 0, 0), step=3 * HOUR)
        found += outing(midnight + 10 * HOUR, 600, 0)
        found += fixes((midnight + 13 * HOUR, 0, 0), (midnight + 22 * HOUR, 0, 0), step=3 * HOUR)
        midnight = PROFILE.next_midnight(midnight)
    return found


def monitor_of(saved=None, profile=PROFILE, method="default"):
    detectors = [each for each in registered() if each.name not in OTHERS]
    options = {"unusual_place": {"method": method}}
    return Monitor(profile, saved=saved and json.loads(saved), detectors=detectors, options=options)


@cache
def learned(method="default"):
    monitor = monitor_of(method=method)
    found = monitor.feed(usual_days()) + monitor.advance(TODAY)
    return json.dumps(monitor.save()), found


@pytest.fixture
def monitor():
    monitor = monitor_of(learned()[0])
    monitor.advance(TODAY)
    yield monitor
    assert not monitor.failures


def play(monitor, observations, then=1.0):
    return monitor.feed(observations) + monitor.advance(observations[-1].time + then)


def of(found, kind):
    return [each for each in found if type(each) is kind]


def test_positions_alone_give_a_routine_a_status_and_no_alert(monitor):
    found = learned()[1]
    features = {each.feature.key: each.value for each in of(found, DayFeature)}
    assert not of(found, Alert)
    assert monitor.latest(Status).value == "ok"
    assert "Only the phone's position" in monitor.latest(Status).reason
    assert features["walked_outdoors"] == pytest.approx(1200, rel=0.1)
    assert features["range"] == pytest.approx(600, abs=20)
    assert features["outings"] == features["places_visited"] == 1


def test_a_phone_that_has_gone_silent_is_no_data(monitor):
    assert [alert.value for alert in of(monitor.advance(TODAY + 3 * DAY), Alert)] == ["no_data"]
    assert monitor.latest(CurrentPlace).value == "unknown"


def test_the_home_is_learned_from_the_nights_and_the_shop_from_its_stays(monitor):
    home, shop = monitor.latest(KnownPlaces).value
    assert (home.name, home.home, shop.home) == ("Home", True, False)
    assert distance(home.point, HOME) < 15
    found = play(monitor, outing(TODAY + 10 * HOUR, 600, 0))
    visited = [each.value for each in of(found, CurrentPlace)]
    assert visited == ["elsewhere", shop.name, "elsewhere", "Home"]
    assert [each.value for each in of(found, Whereabouts)] == ["out", "home"]


def test_a_name_stays_with_its_place_until_it_is_taken_off(monitor):
    shop = monitor.latest(KnownPlaces).value[1]
    play(monitor, [NamePlace(TODAY, shop.id, " The  baker's "), *outing(TODAY + 36e3, 620, 0)], DAY)
    assert {p.id: p.name for p in monitor.latest(KnownPlaces).value}[shop.id] == "The baker's"
    monitor.feed([NamePlace(monitor.now, shop.id, "")])
    assert {p.id: p.name for p in monitor.latest(KnownPlaces).value}[shop.id] == shop.name


def test_zones_name_the_places_within_them():
    shop = to_degrees([600, 0], HOME)[0].tolist()
    zones = (Zone("Flat", *HOME, 100, home=True), Zone("Market", *shop, 80))
    monitor = monitor_of(learned()[0], replace(PROFILE, zones=zones))
    monitor.advance(TODAY)
    known = {place.name: place.days for place in monitor.latest(KnownPlaces).value}
    assert known == {"Flat": DAYS, "Market": DAYS}


def test_stairs_on_three_days_make_a_vigorous_place(monitor):
    for day in range(3):
        walk = outing(TODAY + day * DAY + 10 * HOUR, 600, 0)
        now = walk[2].time
        climb = [Activity(now, "stairs_up", now), Activity(now + 20, "walking", now + 20)]
        monitor.feed([*walk[:3], *climb, *walk[3:]])
    monitor.advance(TODAY + 3 * DAY)
    (stairs,) = [place for place in monitor.latest(KnownPlaces).value if place.vigorous]
    assert distance(stairs.point, HOME) == pytest.approx(240, abs=15)


def test_the_usual_walk_at_night_is_one_alert_that_ends_at_home(monitor):
    found = play(monitor, outing(TODAY + 2 * HOUR, 600, 0))
    (alert,) = of(found, Alert)
    assert alert.value == "unusual_place"
    assert alert.time < TODAY + 2 * HOUR + 10 * MINUTE
    assert "Pat is out at night" in alert.message
    assert "41.1" in alert.link
    assert "41.1" not in alert.message
    assert [each.outcome for each in of(found, AlertEnded)] == ["cleared"]


def test_night_walks_do_not_become_normal(monitor):
    for day in range(5):
        found = play(monitor, outing(TODAY + day * DAY + 2 * HOUR, 0, 900))
        assert [alert.value for alert in of(found, Alert)] == ["unusual_place"]


@pytest.mark.parametrize("hour", [2, 14])
def test_one_bad_fix_raises_nothing_even_if_it_is_repeated_and_the_last(monitor, hour):
    (bad,) = fixes((TODAY + hour * HOUR, 0, 1500))
    again = replace(bad, time=bad.time + 600, taken=bad.time + 600)
    assert not of(play(monitor, [bad, again], 9 * HOUR), Alert)


def test_an_alert_comes_though_the_phone_falls_silent_and_the_monitor_restarts(monitor):
    found = play(monitor, outing(TODAY + 14 * HOUR, 0, 800, 0, back=False))
    assert not of(found, Alert)
    assert monitor.latest(CloserFixes).value
    restarted = monitor_of(json.dumps(monitor.save()))
    found = restarted.advance(monitor.now + 60) + restarted.advance(monitor.now + 6 * HOUR)
    (alert,) = of(found, Alert)
    assert "somewhere unfamiliar" in alert.message
    assert not restarted.latest(CloserFixes).value


@pytest.mark.parametrize(
    ("answer", "hour", "again"),
    [(FalseAlarm, 2, 0), (AcceptRoutine, 2, 0), (AllIsWell, 14, 0), (AllIsWell, 2, 1)],
)
def test_an_answer_ends_the_episode_and_may_make_the_place_usual(monitor, answer, hour, again):
    walk = outing(TODAY + hour * HOUR, 0, 1200, 20 * MINUTE)
    found = play(monitor, [*walk[:17], answer(walk[16].time + 1), *walk[17:]])
    assert len(of(found, Alert)) == 1
    found = play(monitor, outing(TODAY + DAY + hour * HOUR, 0, 1200, 20 * MINUTE))
    assert len(of(found, Alert)) == again


def test_a_late_batch_about_an_outing_that_is_over_wakes_nobody(monitor):
    late = [replace(each, time=TODAY + 8 * HOUR) for each in outing(TODAY + 2 * HOUR, 0, 900)]
    assert not of(play(monitor, late, HOUR), Alert)


def test_nothing_is_unusual_in_away_mode(monitor):
    trip = outing(TODAY + 2 * HOUR, 0, 3000, 12 * HOUR, back=False)
    assert not of(play(monitor, [SetAway(TODAY, True), *trip]), Alert)


def test_staying_out_on_familiar_ground_is_late_home(monitor):
    found = play(monitor, outing(TODAY + 10 * HOUR, 600, 0, 4 * HOUR))
    (alert,) = of(found, Alert)
    assert alert.value == "late_home"
    assert alert.time == pytest.approx(TODAY + 11.9 * HOUR, abs=10 * MINUTE)
    assert "usually back by 10:5" in alert.message
    assert of(found, CloserFixes)[0].time < alert.time
    assert [each.outcome for each in of(found, AlertEnded)] == ["cleared"]


def test_as_published_one_fix_away_from_the_hours_centroids_is_an_alert():
    monitor = monitor_of(learned("published")[0], method="published")
    assert not of(play(monitor, fixes((TODAY + 2 * HOUR, 150, 0))), Alert)
    (alert,) = of(play(monitor, fixes((TODAY + 3 * HOUR, 600, 0))), Alert)
    assert "600 m from where they usually are at this hour" in alert.message


def test_closer_fixes_last_while_any_doubt_does_and_no_longer_than_the_budget():
    monitor = Monitor(PROFILE, detectors=DETECTORS)
    doubts = [Doubt(0, True, "a"), Doubt(60, True, "b"), Doubt(120, False, "a")]
    found = play(monitor, [*doubts, Doubt(600, False, "b")], HOUR)
    assert [(each.time, each.value) for each in of(found, CloserFixes)] == [(0, True), (720, False)]
    found += play(monitor, [Doubt(hour * HOUR, True, str(hour)) for hour in range(2, 20)])
    times = np.array([each.time for each in of(found, CloserFixes)])
    assert np.diff(times)[::2].max() == 45 * MINUTE
    assert np.diff(times)[::2].sum() == 120 * MINUTE


@pytest.mark.parametrize("detector", DETECTORS)
def test_the_contract_is_kept_with_fixes(detector):
    days = [each for each in usual_days() if each.time < START + 5 * DAY]
    check_detector(detector, [*days, *outing(START + 5 * DAY + 2 * HOUR, 0, 900)])
