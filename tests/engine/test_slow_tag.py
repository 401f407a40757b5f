"""Slow tags, with simulated readings, through a real monitor."""

import json
from itertools import pairwise
from math import inf, nan

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.motion.slow_tag import SlowTagDetector
from hbp_engine.findings import Activity, Carried, Fall, SignOfLife, Tilt, WornActivity
from hbp_engine.observations import Availability, Role, SlowTagReading, Source
from hbp_engine.testing import check_detector

NOON = 1_780_315_200.0
TAG = Source("tag", Role.SLOW_TAG)
MOVING = [(1.5, 0.0, 9.8), (-1.5, 0.0, 9.8)] * 15
UPRIGHT, LEVEL = (0.0, 0.0, 9.8), (0.0, 9.8, 0.0)


def readings(felt, every=5):
    return [SlowTagReading(NOON + n * every, TAG, each) for n, each in enumerate(felt)]


def of(found, kind):
    return [each for each in found if isinstance(each, kind)]


def values(found, kind):
    return [each.value for each in of(found, kind)]


def test_it_shows_moving_still_and_tilt_but_watches_for_no_fall():
    found = Monitor(Profile()).feed(readings(MOVING + [LEVEL] * 10))
    assert values(found, Activity) == ["walking", "still"]
    assert of(found, Activity)[-1].since == NOON + 150
    assert values(found, Tilt)[-1] == 90
    assert not of(found, Carried | Fall)


def test_movement_is_an_uncertain_sign_of_life_at_most_once_a_minute():
    signs = of(Monitor(Profile()).feed(readings(MOVING)), SignOfLife)
    assert [(each.time - NOON, each.certain) for each in signs] == [
        (5, False),
        (65, False),
        (125, False),
    ]


def test_a_tag_that_only_says_whether_it_moved_is_enough():
    news = [SlowTagReading(NOON, TAG, moved=True), SlowTagReading(NOON + 9, TAG, moved=False)]
    assert values(Monitor(Profile()).feed(news), Activity) == ["walking", "still"]


def test_a_tag_that_has_not_moved_for_hours_says_nothing_of_the_person():
    assert not of(Monitor(Profile()).feed(readings([UPRIGHT] * 30)), WornActivity | SignOfLife)
    found = Monitor(Profile()).feed(readings(MOVING + [UPRIGHT] * 200, every=60))
    assert values(found, WornActivity) == ["walking", "still", "unknown"]


@pytest.mark.parametrize(("every", "wait"), [(2, 60), (300, 1200)])
def test_it_times_out_by_its_own_rate(every, wait):
    monitor = Monitor(Profile())
    assert values(monitor.feed(readings(MOVING, every)), WornActivity) == ["walking"]
    last = monitor.now
    assert not of(monitor.advance(last + wait - 1), WornActivity)
    found = monitor.advance(last + wait)
    assert values(found, WornActivity) == ["unknown"]
    assert values(found, Tilt) == [None]


def test_dropping_out_makes_it_unknown():
    found = Monitor(Profile()).feed([*readings(MOVING), Availability(NOON + 150, TAG, False)])
    assert values(found, WornActivity) == ["walking", "unknown"]


def test_a_restart_forgets_the_activity_but_not_the_usual_way_up():
    monitor = Monitor(Profile())
    monitor.feed(readings(MOVING))
    monitor = Monitor(Profile(), saved=json.loads(json.dumps(monitor.save())))
    found = monitor.feed([SlowTagReading(NOON + 170, TAG, LEVEL)])
    assert values(found, WornActivity)[0] == "unknown"
    assert values(found, Tilt) == [None, 90]
    assert not of(found, SignOfLife)


@pytest.mark.parametrize("bad", [nan, inf, 0.0, 1e300])
def test_an_absurd_reading_is_no_movement(bad):
    found = Monitor(Profile()).feed(readings([UPRIGHT, (bad, 0.0, 0.0)] * 10))
    assert not of(found, WornActivity | SignOfLife | Tilt)


@given(st.lists(st.tuples(*[st.floats(-20, 20) | st.floats()] * 3), max_size=60))
def test_any_readings_give_a_sound_tilt_and_few_signs_of_life(felt):
    monitor = Monitor(Profile(), detectors=[SlowTagDetector])
    found = monitor.feed(readings(MOVING + felt))
    assert not monitor.failures
    assert all(0 <= (tilt or 0) <= 180 for tilt in values(found, Tilt))
    assert all(b.time - a.time >= 60 for a, b in pairwise(of(found, SignOfLife)))


def test_the_detector_keeps_the_contract():
    check_detector(SlowTagDetector, readings(MOVING + [LEVEL] * 10), restarts=False)
