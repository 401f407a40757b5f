"""Being low on purpose, as body tags show it. All of it is simulated."""

import json
from dataclasses import replace

import numpy as np
import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.motion.body_tags.intent import Intent
from hbp_engine.detectors.motion.body_tags.resting import Rests, Spot, remembered
from hbp_engine.findings import Alert, Fall
from hbp_engine.simulator.tags import TaggedPerson

NOON = 1_780_315_200.0
PAPER = {"body_tags": {"allow_for_intent": False}}
HERE = np.array([1.0, 2.0, 0.4])


def rested(surface):
    """Somebody who has rested on a bed, and stands beside it."""
    return TaggedPerson(NOON, noise=0.03).walk(5).lie_on_bed(surface).stay(8).get_up().stay(6)


def first(kind, person, monitor=None, **options):
    monitor = monitor or Monitor(Profile(), options=options)
    found = monitor.feed(person.readings)
    assert not monitor.failures
    return next((each.time for each in found if isinstance(each, kind)), None)


def flop(person, surface, seconds):
    """Drop onto a bed as fast as in a fall."""
    return person.go_down("lying", 0.8, surface).stay(seconds)


def test_flopping_onto_a_low_bed_is_no_fall_once_it_has_been_rested_on():
    person = flop(rested(0.25), 0.2, 15).get_up().walk(5)
    assert first(Fall, person, **PAPER)
    assert not first(Fall, person)


def test_a_resting_place_survives_a_restart():
    monitor, person = Monitor(Profile()), rested(0.25).stay(2)
    first(Fall, person, monitor)
    person.readings.clear()
    restarted = Monitor(Profile(), saved=json.loads(json.dumps(monitor.save())))
    assert not first(Fall, flop(person.stay(6), 0.2, 15), restarted)


def test_state_from_before_resting_places_restores():
    monitor = Monitor(Profile())
    first(Fall, TaggedPerson(NOON, height=1.5).walk(12), monitor)
    saved = json.loads(json.dumps(monitor.save()))
    state = saved["body_tags"]["state"]
    del state["spots"], state["measured_for"]
    restored = Monitor(Profile(), saved=saved).save()["body_tags"]["state"]
    assert restored["height"] == state["height"] < 1.65


@pytest.mark.parametrize(
    "person",
    [
        lambda: rested(0.4).fall(),
        lambda: rested(0.25).fall("sitting_on_ground"),
        lambda: rested(0.25).walk(3).fall(),
        lambda: TaggedPerson(NOON).walk(5).lie_on_bed(0.4).stay(10).fall(),
        lambda: TaggedPerson(NOON).walk(5).fall().stay(7).get_up().stay(6).fall(),
        lambda: TaggedPerson(NOON).walk(5).slide_to_floor(seconds=6),
    ],
    ids=["beside the bed", "to sitting", "elsewhere", "out of bed", "twice", "slide"],
)
def test_the_floor_alerts_as_soon_as_by_the_papers_rules(person):
    fallen = person().stay(18)
    assert first(Alert, fallen) == first(Alert, fallen, **PAPER) is not None


def test_staying_on_the_floor_alerts_even_where_the_person_has_rested():
    person = rested(0.0).fall()
    fell = person.time
    assert first(Alert, person.stay(45)) < fell + 45


def test_looking_under_the_bed_is_no_fall_but_staying_there_alerts():
    def looking(seconds):
        person = TaggedPerson(NOON).walk(5).go_down("on_all_fours").stay(5)
        return person.go_down("lying").stay(seconds)

    assert first(Fall, looking(13).get_up().walk(5), **PAPER)
    assert not first(Fall, looking(13).get_up().walk(5))
    assert first(Alert, looking(32))


def test_falling_from_all_fours_is_not_excused():
    intent = Intent()
    for _ in range(5):
        intent.excuses("on_all_fours", 0.0, HERE, [], fell=False)
    assert intent.excuses("lying_on_ground", 1.0, HERE, [], fell=False)
    assert not intent.excuses("lying_on_ground", 1.0, HERE, [], fell=True)


@pytest.mark.parametrize(
    ("descent", "lying", "fell", "learned"),
    [(3, 8, False, True), (1, 8, False, False), (3, 2, False, False), (3, 8, True, False)],
)
def test_only_a_controlled_rest_teaches_a_place(descent, lying, fell, learned):
    rests = Rests()
    states = ["going_down"] * descent + ["lying"] * lying + ["standing_up"] + ["walking"] * 4
    spots = [
        rests.follow(state, float(state == "going_down"), HERE, fell=fell and state == "lying")
        for state in states
    ]
    assert list(filter(None, spots)) == [Spot(*HERE)] * learned


def test_few_places_are_kept_and_a_new_rest_replaces_the_old_one_there():
    spots = []
    for x in range(20):
        spots = remembered(spots, Spot(x, 0, 0.4))
    moved = replace(spots[0], z=0.6)
    assert len(spots) == 8
    assert remembered(spots, moved) == [*spots[1:], moved]


@pytest.mark.parametrize(("pose", "surface"), [("sitting", 0.0), ("lying", 0.4)])
def test_a_long_rest_on_a_chair_or_a_low_bed_is_no_fall(pose, surface):
    assert not first(Fall, TaggedPerson(NOON).walk(5).go_down(pose, 3, surface).stay(70))
