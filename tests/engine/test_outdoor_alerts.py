"""The alerts about being out, taken together: one an episode, and urgent when it matters."""

import json
from dataclasses import replace
from functools import cache

import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.care.escalation import Escalation
from hbp_engine.detectors import outdoors
from hbp_engine.detectors.outdoors import unusual_place
from hbp_engine.detectors.presence.outings import OutingsDetector
from hbp_engine.findings import (
    Alert,
    AlertEnded,
    AlertEscalated,
    Concern,
    Level,
    Notify,
    SignOfLife,
)
from hbp_engine.findings.outdoors import OutAtNight
from hbp_engine.findings.routes import FINISHED_WALK
from hbp_engine.observations import Acknowledge, AllIsWell, Located, Role, Source
from hbp_engine.profile import Zone
from hbp_engine.simulator.walks import LOST_KINDS, Phone, Town
from hbp_engine.units import DAY, HOUR, MINUTE

PROFILE = Profile(name="Ann", zones=(Zone("Home", 41.16, -8.63, 100, home=True),))
START = 1_780_272_000.0
TODAY = START + 17 * DAY
PHONE = Phone((40, 80), resting=(HOUR, 2 * HOUR), outliers=0)
KINDS = ("unusual_route", "unusual_place", "late_home")


def _monitor(saved=None, **options):
    return Monitor(
        PROFILE,
        options={"care": {"ask": True, "caregivers": ["son"]}, **options},
        saved=saved and json.loads(saved),
        detectors=[OutingsDetector, *outdoors.SUBJECT.detectors, Escalation],
    )


@cache
def _learned():
    town, monitor = Town(PROFILE), _monitor()
    monitor.feed(town.fixes(town.days(START, TODAY), START, TODAY, PHONE))
    return json.dumps(monitor.save())


@pytest.fixture
def monitor():
    monitor = _monitor(_learned())
    yield monitor
    assert not monitor.failures


def _of(cls, findings):
    return [finding for finding in findings if type(finding) is cls]


def _lost(hour, kind="wrong_turn"):
    town = Town(PROFILE)
    trip = town.lost(TODAY + hour * HOUR, kind)
    return trip, town.fixes([trip], TODAY, trip.end + 2 * HOUR, PHONE)


def _until_alert(monitor, fixes):
    return next(alert for fix in fixes for alert in _of(Alert, monitor.feed([fix])))


@pytest.mark.parametrize("kind", LOST_KINDS)
@pytest.mark.parametrize("hour", [2, 22.5, 22.8])
def test_lost_at_night_is_one_urgent_alert_that_reaches_the_family(monitor, hour, kind):
    trip, fixes = _lost(hour, kind)
    found = monitor.feed(fixes)
    (alert,), (ended,) = _of(Alert, found), _of(AlertEnded, found)
    told = next(each for each in _of(Notify, found) if each.to == "son")
    assert told.alert.level is Level.URGENT
    assert told.time <= alert.time + MINUTE < trip.strayed + 20 * MINUTE
    assert ended.time > trip.strayed + 35 * MINUTE


def test_straying_at_night_is_told_as_being_out_at_night_without_waiting(monitor, monkeypatch):
    slow = replace(unusual_place._SCALES["night"], wait=10 * HOUR)
    monkeypatch.setitem(unusual_place._SCALES, "night", slow)
    found = monitor.feed(_lost(2)[1])
    (alert,), (ended,) = _of(Alert, found), _of(AlertEnded, found)
    assert (alert.value, ended.outcome) == ("unusual_place", "cleared")
    assert alert.message.startswith("Ann is out at night, and ")


def test_the_position_that_shows_both_is_told_as_being_out_at_night():
    seen = set()
    for reach in (1, 2, 3, 4):
        found = _monitor(_learned(), unusual_place={"reach": reach}).feed(_lost(2)[1][::4])
        (alert,), (night, *_) = _of(Alert, found), _of(OutAtNight, found)
        assert (alert.value == "unusual_place") == (night.time <= alert.time)
        seen.add(night.time == alert.time)
    assert True in seen


@pytest.mark.parametrize("hour", [2, 22.7])
def test_an_answer_at_night_is_not_followed_by_the_other_alert(monitor, hour):
    fixes = iter(_lost(hour)[1])
    _until_alert(monitor, fixes)
    later = [next(fixes) for _ in range(15)]
    assert not _of(Alert, monitor.feed([*later, AllIsWell(later[-1].time), *fixes]))


def test_lost_by_day_is_urgent_20_minutes_later_despite_a_silent_phone_and_a_restart(monitor):
    alert = _until_alert(monitor, _lost(11)[1])
    assert alert.level is Level.WARNING
    found = _monitor(json.dumps(monitor.save())).advance(alert.time + 20 * MINUTE)
    assert [each.id for each in _of(AlertEscalated, found)] == [alert.id]


@pytest.mark.parametrize("answer", [Acknowledge, AllIsWell])
def test_an_alert_that_somebody_has_answered_does_not_become_urgent(monitor, answer):
    fixes = iter(_lost(11)[1])
    _until_alert(monitor, fixes)
    found = monitor.feed([answer(monitor.now), *fixes])
    assert not _of(AlertEscalated, found) + _of(Alert, found)


@pytest.mark.parametrize("kind", KINDS)
def test_a_warning_just_before_the_quiet_hours_is_not_held_until_morning(kind):
    monitor, night = _monitor(), TODAY + 22 * HOUR
    monitor.feed([Concern(night - 5 * MINUTE, kind, Level.WARNING, "Out.", urgent_after=HOUR)])
    found = monitor.advance(night) + monitor.advance(night + MINUTE)
    assert [each.to for each in _of(Notify, found)][-1] == "son"


def test_a_walk_that_is_over_wakes_nobody():
    monitor = _monitor()
    found = monitor.feed([Concern(TODAY, KINDS[0], Level.WARNING, "Odd.", FINISHED_WALK)])
    assert not _of(Notify, found + monitor.advance(TODAY + HOUR))


@pytest.mark.parametrize(
    ("sign", "late"),
    [("motion", False), ("tracker", False), ("none", True), ("pet", True), ("leaving", True)],
)
def test_the_home_overrules_one_bad_fix_on_coming_back(monitor, sign, late):
    town = Town(PROFILE)
    trip = town.errand(TODAY + 10 * HOUR, town.routes["shop"][0][-1])
    out, *_, back = town.trip_fixes(trip, PHONE)[5:]
    bad = replace(back, latitude=out.latitude + 0.0005, longitude=out.longitude)
    tracker = Source("phone", Role.TRACKER)
    signs = {
        "motion": [SignOfLife(bad.time + MINUTE, "Kitchen", Role.MOTION)],
        "pet": [SignOfLife(bad.time + MINUTE, "Kitchen", Role.MOTION, certain=False)],
        "leaving": [SignOfLife(out.time + MINUTE, "Hall", Role.MOTION)],
        "tracker": [Located(out.time, tracker, home=False), Located(bad.time - 1, tracker, True)],
    }.get(sign, [])
    found = monitor.feed(sorted([out, bad, *signs], key=lambda each: each.time))
    found += monitor.advance(bad.time + 5 * MINUTE) + monitor.advance(TODAY + 16 * HOUR)
    found += monitor.advance(TODAY + 17 * HOUR)
    assert [alert.value for alert in _of(Alert, found)] == ["late_home"] * late
    assert {each.urgent_after for each in _of(Concern, found) if each.value == "late_home"} <= {
        HOUR
    }
