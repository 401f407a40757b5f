"""A slow change in walking, the macro statistics, and their view."""

import json
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest

from hbp_engine import Monitor, Profile, Store
from hbp_engine.detectors.coverage.calendar import CalendarDetector
from hbp_engine.detectors.routine import RoutineDetector
from hbp_engine.detectors.walking.gait.measures import WALKING_SPEED
from hbp_engine.detectors.walking.trends import macro
from hbp_engine.detectors.walking.trends.detector import MobilityDetector
from hbp_engine.detectors.walking.trends.moves import MovesDetector
from hbp_engine.detectors.walking.trends.periods import Hours, means
from hbp_engine.detectors.walking.trends.series import LEARNED, Series
from hbp_engine.detectors.walking.view import walking
from hbp_engine.findings import (
    Activity,
    Alert,
    AlertEnded,
    Away,
    DayMarked,
    Room,
    SignOfLife,
    WornActivity,
)
from hbp_engine.findings.gait import GaitMeasure
from hbp_engine.findings.mobility import MacroDay, Mobility, Present, WalkingSpeed
from hbp_engine.findings.outdoors import CurrentPlace, Walk
from hbp_engine.observations import AcceptRoutine, FalseAlarm, Role
from hbp_engine.runner import Update
from hbp_engine.simulator.mobility import story
from hbp_engine.testing import check_detector
from hbp_engine.units import DAY, HOUR

PROFILE = Profile(name="Ana", time_zone="Europe/Lisbon")
FIRST = date(2026, 3, 1)
DETECTORS = (MovesDetector, MobilityDetector, CalendarDetector, RoutineDetector)


def at(day, hour=0.0):
    return PROFILE.midnight(FIRST + timedelta(day)) + hour * HOUR


def of(cls, found):
    return [each for each in found if type(each) is cls]


class Life:
    """A person who is monitored day after day."""

    def __init__(self, method="default"):
        self.options = {name: {"method": method} for name in ("moves", "mobility")}
        self.monitor = Monitor(PROFILE, options=self.options, detectors=DETECTORS)
        self.found = self.monitor.advance(at(0))
        self.day = 0
        self.rng = np.random.default_rng(0)

    def live(self, events):
        self.found += self.monitor.feed([SignOfLife(at(self.day, 1), None, Role.STEPS_TODAY)])
        self.found += self.monitor.feed(events)
        self.day += 1
        self.found += self.monitor.advance(at(self.day))

    def walk(self, speeds, source="pocket"):
        for speed in speeds:
            value = speed * (1 + 0.02 * self.rng.standard_normal())
            self.live(
                [GaitMeasure(at(self.day, h), WALKING_SPEED, value, source) for h in (9, 12, 15)]
            )
        return self

    def potter(self, days):
        """Walk to the kitchen for an hour, then sit in the lounge."""
        for _ in range(days):
            nine, ten = at(self.day, 9), at(self.day, 10)
            self.live(
                [
                    Room(nine, "kitchen"),
                    Activity(nine, "walking", nine),
                    Room(ten, "lounge"),
                    Activity(ten, "sitting", ten),
                ]
            )
        return self

    def tell(self, cls, *fields):
        now = self.monitor.now
        self.found += self.monitor.feed([cls(now, *fields)]) + self.monitor.advance(now)
        return self

    def restart(self):
        saved = json.loads(json.dumps(self.monitor.save()))
        self.monitor = Monitor(PROFILE, options=self.options, detectors=DETECTORS, saved=saved)
        return self

    @property
    def alerts(self):
        return [alert.value for alert in of(Alert, self.found)]

    @property
    def outcomes(self):
        return [ended.outcome for ended in of(AlertEnded, self.found)]


def slowed(method="default"):
    return Life(method).walk([1.0] * 40).walk(np.linspace(1, 0.85, 30)).walk([0.85] * 10)


def test_a_slowing_raises_one_alert_that_says_by_how_much_and_no_change_of_routine():
    life = slowed().restart().walk([0.85] * 30)
    assert (life.alerts, life.outcomes) == (["gait_change"], [])
    message = of(Alert, life.found)[0].message
    assert message.startswith("Ana has been moving differently over the last few weeks.")
    assert "m/s, usually 1.00 (down " in message
    assert life.monitor.latest(Mobility).value[0].usual[1] == pytest.approx(1, abs=0.015)


def test_the_published_method_catches_a_sudden_change():
    life = Life("published").walk([1.0] * 20)
    before = len(of(Alert, life.found))
    assert life.walk([0.7] * 3).alerts[-1] == "gait_change"
    assert len(life.alerts) - len(life.outcomes) == 1
    assert len(life.alerts) <= before + 1


def test_a_decline_over_a_year_is_not_learned_as_normal():
    assert Life().walk([1.0] * 60).walk(np.linspace(1, 0.85, 365)).alerts == ["gait_change"]


@pytest.mark.parametrize("speeds", [[0.85] * 7 + [1.0] * 20, [1.25] * 30], ids=["flu", "faster"])
def test_a_short_illness_or_an_improvement_raises_nothing(speeds):
    assert Life().walk([1.0] * 40).walk(speeds).alerts == []


def test_another_placement_or_device_is_no_decline():
    life = Life().tell(WornActivity, "walking", 0, "old", "pocket").walk([1.0] * 30)
    life.walk([0.8] * 25, "wrist").tell(WornActivity, "walking", 0, "new", "pocket")
    assert life.walk([0.7] * 25).alerts == []
    assert life.monitor.latest(WalkingSpeed).value == pytest.approx(0.7, abs=0.05)


def test_recovery_ends_the_alert_but_a_phone_in_a_drawer_does_not():
    life = slowed()
    for _ in range(40):
        life.live([])
    assert (life.outcomes, life.monitor.latest(WalkingSpeed).value) == ([], None)
    assert life.walk([1.0] * 10).outcomes == ["cleared"]


@pytest.mark.parametrize("answer", [AcceptRoutine, FalseAlarm])
def test_after_an_answer_only_a_further_decline_alerts(answer):
    life = slowed().tell(answer).walk([0.85] * 30)
    assert (len(life.alerts), len(life.outcomes)) == (1, 1)
    assert life.walk([0.68] * 25).alerts == ["gait_change"] * 2


def test_marking_the_days_of_an_illness_ends_its_alert():
    life = Life().walk([1.0] * 40).walk([0.6] * 6)
    assert life.alerts == ["gait_change"]
    for day in range(40, 46):
        life.tell(DayMarked, "flu", str(FIRST + timedelta(day)))
    assert life.outcomes == ["cleared"]


def test_a_holiday_is_neither_judged_nor_learned():
    life = Life().walk([1.0] * 20).tell(Away, True).walk([0.5] * 20)
    assert life.alerts == []
    assert life.monitor.latest(Mobility).value[0].last == str(FIRST + timedelta(19))


def test_values_that_cannot_be_are_dropped():
    life = Life().walk([np.nan, np.inf, -1.0, 1e9])
    assert (life.monitor.latest(Mobility), life.monitor.failures) == (None, ())


def test_walks_outdoors_are_enough():
    life = Life()
    for speed in [1.2] * 20 + [0.95] * 25:
        end = at(life.day, 11)
        life.live([Walk(end, 1500, end - 1200, end, speed, speed, None, ())])
    assert "Walking speed outdoors: 0.95 m/s, usually 1.20" in of(Alert, life.found)[0].message
    assert life.monitor.latest(WalkingSpeed).value == 0.95


def test_two_hour_periods_overlap_and_recent_days_weigh_more():
    hours = Hours()
    for hour, value in ((9, 1.0), (10, 2.0), (10, 3.0)):
        hours.add(hour, value)
    assert hours.windows() == [1, 2, 2.5]
    series = Series(WALKING_SPEED, "pocket")
    for day in range(1, 31):
        series = series.add(day, day, 1, learnable=True, thin=True)
    found = [means(series.rows(), period, np.array([30.0]))[0] for period in ("week", "weighted")]
    assert found == pytest.approx([27, 61 / 3])


def test_what_is_remembered_is_bounded_and_spans_two_years():
    series = Series(WALKING_SPEED, "pocket")
    for day in range(1, 1001):
        series = series.add(day, 1, 1, learnable=True, thin=True).settle(day, LEARNED)
    assert len(series.packed) <= 1600
    assert 260 < series.rows()["day"][0] < 300


def test_a_home_with_only_motion_sensors_gets_nothing():
    life = Life().potter(3)
    assert not of(MacroDay, life.found) + of(Present, life.found) + of(Mobility, life.found)


def test_episodes_are_counted_by_movement_activity_and_place_on_a_day_of_23_hours():
    day = of(MacroDay, Life().tell(CurrentPlace, "Home").potter(29).found)[-1]
    assert day.date == "2026-03-29"
    for key in ("moving|", "walking|", "|room:kitchen", "walking|room:kitchen"):
        assert macro.statistics([day.value], key) == (60, 1, HOUR, 0)
    assert macro.statistics([day.value], "resting|room:lounge") == (22 * 60, 2, 11 * HOUR, 2 * HOUR)


def test_an_outage_is_no_time_at_rest():
    life = Life().tell(CurrentPlace, "Home").potter(1)
    life.monitor.advance(at(1, 0.5))
    life.restart().monitor.advance(at(1, 1.5))
    assert of(MacroDay, life.potter(1).found)[-1].value["sitting|"][0] == 22 * HOUR


@pytest.mark.parametrize(("method", "alerts"), [("default", 0), ("published", 1)])
def test_a_move_never_made_before_is_improbable(method, alerts):
    life = Life(method).tell(CurrentPlace, "Home").potter(9)
    assert life.monitor.latest(Present).value == 1
    before = life.alerts.count("unusual_move")
    assert life.tell(Room, "cellar").monitor.latest(Present).value == 0
    assert life.alerts.count("unusual_move") - before == alerts


@pytest.mark.parametrize("trouble", [False, True])
def test_the_story_ends_with_an_alert_only_in_trouble(trouble):
    monitor = Monitor(PROFILE, detectors=DETECTORS)
    found = monitor.feed(story(PROFILE, at(50, 3), trouble=trouble)) + monitor.advance(at(50, 3))
    assert (len(of(Alert, found)), of(AlertEnded, found)) == (trouble, [])


@pytest.mark.parametrize("detector", [MovesDetector, MobilityDetector])
def test_the_contract_is_kept_through_a_decline(detector):
    check_detector(detector, story(PROFILE, at(50), trouble=True)[::3])


def test_the_view_gives_the_chart_the_episodes_and_the_graph(tmp_path):
    life, store = Life().walk([1.0] * 16).potter(9), Store(tmp_path / "db")
    now = life.monitor.now
    assert walking(store, PROFILE, update=Update(), now=now)["measures"] == []
    store.write(life.monitor.save(), [each for each in life.found if each.journaled])
    update = replace(Update(), standing=life.monitor.standing())
    view = json.loads(json.dumps(walking(store, PROFILE, update=update, now=now + DAY / 2)))
    assert len(view["charts"][0]["days"]) == 16
    assert view["measures"][0]["compared"] is False
    rows = {(row["doing"], row["place"]): row["minutes"] for row in view["periods"]["week"]}
    assert rows["walking", "room:kitchen"] == 60
    assert {"from": "room:kitchen", "to": "room:lounge", "share": 1} in view["graph"]["moves"]
    assert view["graph"]["present"]["place"] == "room:lounge"
