"""Simulated tags that are put down, or that cannot show a fall."""

from dataclasses import replace

import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.findings import Activity, Alert, Carried, SignOfLife
from hbp_engine.observations import Role, SlowTagReading, Source
from hbp_engine.simulator.tags import TaggedPerson

from .home import Home


def found(readings, cls):
    return [finding for finding in Monitor(Profile()).feed(readings) if isinstance(finding, cls)]


def once_a_second(person, tags):
    return [each for number, each in enumerate(person.readings) if number // tags % 10 == 0]


@pytest.mark.parametrize("seed", range(2))
def test_a_noisy_tag_on_a_shelf_is_no_sign_of_life(seed):
    person = TaggedPerson(tags=("chest",), noise=0.2, seed=seed).walk(5).take_off(1.1, 3).stay(300)
    assert [sign for sign in found(once_a_second(person, 1), SignOfLife) if sign.time > 20] == []


@pytest.mark.parametrize("seed", range(3))
def test_two_noisy_tags_on_the_floor_summon_nobody(seed):
    person = TaggedPerson(tags=("chest", "belt"), noise=0.15, seed=seed)
    findings = found(person.walk(8).take_off(0, 3).stay(90).readings, (Alert, Carried))
    assert [finding.value for finding in findings] == [True, False]


def test_a_tag_on_a_table_does_not_trip_the_rule_of_stillness():
    person = TaggedPerson(tags=("chest",), noise=0.03).walk(5).take_off(0.75, 3).stay(100)
    monitor = Monitor(Profile(), options={"falls": {"rules": {"still_for": 30}}})
    assert not [each for each in monitor.feed(person.readings) if isinstance(each, Alert)]


def test_tags_without_heights_are_not_said_to_watch_for_falls():
    flat = [replace(each, z=1.0) for each in TaggedPerson().walk(8).fall().stay(20).readings]
    assert [finding.value for finding in found(flat, (Alert, Carried))] == ["sensor_offline"]


def test_one_bump_of_a_counter_is_not_a_long_walk():
    home = Home()
    home.feed(SlowTagReading(home.now, Source("tag", Role.SLOW_TAG), moved=True))
    home.wait(minutes=3)
    assert [activity.value for activity in home.all(Activity)] == ["walking", "still"]
