"""Body tags through a real monitor. All of it is simulated, but for the test that takes `data`."""

import json
import shlex
from dataclasses import replace
from itertools import combinations, pairwise
from math import dist, inf, nan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import Monitor, Profile, models
from hbp_engine.cli import main
from hbp_engine.detectors.motion.body_tags import BodyTagsDetector
from hbp_engine.detectors.motion.body_tags.cleaning import Cleaner, stacked
from hbp_engine.findings import (
    Activity,
    Alert,
    AlertEnded,
    Carried,
    Concern,
    Fall,
    FallPending,
    FallSettled,
    SignOfLife,
    WornActivity,
)
from hbp_engine.observations import EndOfInput, FalseAlarm, Samples, TagDistance, TagPosition
from hbp_engine.observations.anatomy import TAGS
from hbp_engine.profile import Place
from hbp_engine.simulator import motion
from hbp_engine.simulator.tags import TaggedPerson
from hbp_engine.sources.batching import motion_recording
from hbp_engine.testing import check_detector

NOON = 1_780_315_200.0
FIVE = TAGS[:5]
HERE = {"x": (2.0, 5.0), "y": (-1.0, 1.0)}
ELSEWHERE = {"x": (8.0, 10.0), "y": (-1.0, 1.0)}


def walker(**details):
    """Somebody who has walked to `HERE`."""
    return TaggedPerson(NOON, **details).walk(5)


def watch(readings, monitor=None, **profile):
    monitor = monitor or Monitor(Profile(name="Pat", **profile))
    found = monitor.feed(getattr(readings, "readings", readings))
    assert not monitor.failures
    return found


def of(found, kind):
    return [each for each in found if isinstance(each, kind)]


def values(found, kind):
    return [each.value for each in of(found, kind)]


def cleaned(readings):
    cleaner, frames = Cleaner(readings[0].time), []
    for reading in readings:
        frames += [frame for _, frame in cleaner.frames(reading.time, 1.7)]
        cleaner.put(reading)
    return stacked(frames).positions


def as_distances(person):
    for start in range(0, len(person.readings), 4):
        round_ = person.readings[start : start + 4]
        for a, b in combinations(round_, 2):
            metres = dist((a.x, a.y, a.z), (b.x, b.y, b.z))
            yield TagDistance(round_[0].time, a.tag, b.tag, metres)


def write(path, person):
    rows = [
        f"{each.time},{each.tag},{each.x:.3f},{each.y:.3f},{each.z:.3f},{label}"
        for each, label in zip(person.readings, person.labels, strict=True)
    ]
    path.write_text("\n".join(["time,tag,x,y,z,label", *rows]))
    return str(path)


@pytest.mark.parametrize("wrong", [("chest",), ("ankle_left",), ("belt", "ankle_right")])
def test_tags_that_are_wrong_for_long_are_moved_with_the_others(wrong):
    true = walker(tags=FIVE, noise=0.01).walk(5).readings
    seen = [
        replace(each, y=each.y + (3 if each.tag == wrong[0] else -3))
        if each.tag in wrong and each.time > NOON + 4
        else each
        for each in true
    ]
    # What is left of the 3 m is the swing of a leg, which a mended ankle does not follow.
    assert np.nanmax(np.abs(cleaned(seen) - cleaned(true))) < 0.75


def test_a_brief_outlier_leaves_no_trace():
    readings = TaggedPerson(tags=["chest"], noise=0).stay(5).readings
    readings[20:22] = [replace(each, z=0.1) for each in readings[20:22]]
    assert np.ptp(cleaned(readings)[:, 0, 2]) < 1e-9


def test_an_accelerometer_at_rest_steadies_its_tag_and_does_not_hold_back_a_fall():
    person = TaggedPerson(tags=["chest"], noise=0.1).stay(30).fall().stay(1)
    fused = [
        replace(each, acceleration=(0, 0, 9.8 if each.time < 30 else 4 + 9 * (n % 2)))
        for n, each in enumerate(person.readings)
    ]
    alone, helped = cleaned(person.readings)[:, 0], cleaned(fused)[:, 0]
    assert helped[50:290].std(axis=0).sum() < 0.8 * alone[50:290].std(axis=0).sum()
    assert helped[-1, 2] < 0.35


@pytest.mark.parametrize("height", [1.5, 1.9])
def test_activities_are_named_and_dated_to_when_they_began(height):
    person = walker(height=height, seed=99).stay(8).go_down("sitting").stay(10).get_up().walk(6)
    found = watch(person.lie_on_bed().stay(10), height=height)
    shown = {each.value: each for each in of(found, Activity)}
    assert {"walking", "standing", "going_down", "sitting", "standing_up", "lying"} <= set(shown)
    assert shown["sitting"].since == pytest.approx(NOON + 15, abs=1)
    assert of(found, Activity)[-1].value == "lying"
    assert not of(found, Fall)


def test_height_is_learned_from_walking():
    monitor = Monitor(Profile())
    watch(TaggedPerson(height=1.45).walk(150), monitor)
    assert monitor.save()["body_tags"]["state"]["height"] < 1.58


@pytest.mark.parametrize("tags", [FIVE, TAGS[:2], ("chest",), ("belt",), ("belt", "ankle_left")])
def test_a_fall_raises_one_alert_that_getting_up_ends(tags):
    person = walker(tags=tags, seed=100).fall().stay(40)
    monitor = Monitor(Profile())
    found = watch(person, monitor)
    (fall,) = of(found, Fall)
    assert fall.impact == pytest.approx(NOON + 5.5, abs=1.5)
    assert values(found, Alert) == ["fall"]
    assert values(found, FallPending) == [True, False]
    person.readings.clear()
    assert values(watch(person.get_up().walk(12), monitor), AlertEnded) == ["fall"]


def test_getting_straight_up_again_raises_no_alert():
    found = watch(walker().fall().stay(4).get_up().walk(12))
    assert values(found, FallSettled) == ["cancelled"]
    assert not of(found, Alert)


@pytest.mark.parametrize("pose", ["lying", "sitting_on_ground"])
@pytest.mark.parametrize("seconds", [8, 30])
def test_a_slow_slide_to_the_floor_is_caught(pose, seconds):
    found = watch(walker(seed=101).slide_to_floor(pose, seconds).stay(30))
    assert values(found, Alert) == ["fall"]


def test_being_on_all_fours_is_an_alarm_only_when_it_lasts():
    assert not of(watch(walker().go_down("on_all_fours").stay(20).get_up().walk(6)), Fall)
    assert values(watch(walker().go_down("on_all_fours").stay(55)), Alert) == ["fall"]


@pytest.mark.parametrize(
    ("surface", "places", "alerts"),
    [
        (0.55, (), []),
        (0.4, (), []),
        (0.05, (), ["fall"]),
        (0.05, (Place("lying", **HERE),), []),
        (0.05, (Place("sitting", **HERE),), ["fall"]),
        (0.05, (Place("lying", **ELSEWHERE),), ["fall"]),
        (0.55, (Place("lying", **ELSEWHERE),), []),
    ],
)
def test_lying_is_fine_in_a_marked_place_or_on_a_raised_surface(surface, places, alerts):
    assert values(watch(walker().lie_on_bed(surface).stay(40), places=places), Alert) == alerts


def test_long_stillness_is_an_alarm_unless_it_is_in_bed():
    options = {"falls": {"rules": {"still_for": 20}}}
    assert of(watch(walker().stay(35), Monitor(Profile(), options=options)), Alert)
    assert not of(watch(walker().lie_on_bed().stay(35), Monitor(Profile(), options=options)), Alert)


@pytest.mark.parametrize("tags", [TAGS[:4], TAGS[:2]])
@pytest.mark.parametrize("surface", [0.0, 0.75])
def test_tags_that_are_taken_off_are_not_carried_and_raise_no_fall(tags, surface):
    found = watch(walker(tags=tags, noise=0.03).walk(3).take_off(surface).stay(40).get_up().walk(9))
    assert values(found, Carried) == [True, False, True]
    assert "unknown" in values(found, WornActivity)
    assert not of(found, Fall)


def test_a_fall_that_a_phone_also_felt_is_one_concern():
    samples = motion.MOTION_SCENARIOS["fall"]()
    times = NOON + np.arange(len(samples)) / motion.RATE
    impact = float(times[np.linalg.norm(samples, axis=1).argmax()])
    phone = motion_recording("phone", "waist", Samples(times, samples), None, None)
    person = TaggedPerson(NOON).walk(impact - NOON - 0.8).fall().stay(30)
    found = watch(sorted([*phone.observations, *person.readings], key=lambda each: each.time))
    assert {each.stream for each in of(found, Fall)} == {"phone", "body tags"}
    assert values(found, Concern) == ["fall"]


def test_a_false_alarm_is_not_raised_again_while_the_person_stays_where_they_are():
    monitor, person = Monitor(Profile()), walker().fall().stay(20)
    assert of(watch(person, monitor), Alert)
    person.readings.clear()
    assert not of(watch([FalseAlarm(person.time), *person.stay(40).readings], monitor), Alert)
    assert monitor.save()["falls"]["state"]["false_alarms"] == 1


@pytest.mark.parametrize("ending", ["silence", "end", "restart"])
def test_tags_that_stop_are_unknown_and_a_fall_just_before_is_not_lost(ending):
    monitor, person = Monitor(Profile()), walker().fall().stay(7)
    watch(person, monitor)
    if ending == "restart":
        monitor = Monitor(Profile(), saved=json.loads(json.dumps(monitor.save())))
    if ending == "end":
        found = monitor.feed([EndOfInput(person.time)])
    else:
        found = monitor.advance(person.time + 20)
    assert values(found, WornActivity)[-1] == "unknown"
    assert values(found, Carried) == [False]
    assert values(found, Alert) == ["fall"]


def test_only_walking_is_a_sign_of_life_and_at_most_once_a_minute():
    assert not of(watch(TaggedPerson(noise=0.08).stay(70)), SignOfLife)
    assert len(of(watch(TaggedPerson().walk(100)), SignOfLife)) == 2


def test_distances_alone_show_the_activity_but_watch_for_no_fall():
    person = walker(noise=0.03).walk(5).go_down("sitting").stay(15)
    found = watch(list(as_distances(person)))
    assert "walking" in values(found, Activity)
    assert values(found, Activity)[-1] == "sitting"
    assert not of(found, Carried)


@pytest.mark.parametrize("tags", [("wrist_left",), ("ankle_left", "ankle_right")])
def test_tags_on_the_limbs_alone_claim_only_walking_or_still(tags):
    found = watch(walker(tags=tags).walk(5).lie_on_bed().stay(15))
    assert set(values(found, WornActivity)) == {"walking", "still"}
    assert not of(found, Carried)


def test_tags_that_report_twice_a_second_still_show_a_fall():
    readings = walker().fall().stay(30).readings
    slow = [each for n, each in enumerate(readings) if n // 4 % 5 == 0]
    assert values(watch(slow), Alert) == ["fall"]


def test_absurd_readings_change_nothing():
    readings = walker().go_down("sitting").stay(8).readings
    spoiled = []
    for n, each in enumerate(readings):
        bad = (nan, inf, -1e30, 1e308)[n % 4]
        spoiled += [replace(each, acceleration=(bad, bad, 0.0)), replace(each, z=bad)]
        spoiled += [replace(each, x=bad), TagDistance(each.time, "chest", "belt", bad)]
        spoiled += [TagDistance(each.time, "belt", "belt", 0.5)]
    assert watch(spoiled) == watch(readings)


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 0.1, 1, 6, 20]),
            st.sampled_from(TAGS),
            st.sampled_from(TAGS),
            st.lists(st.floats(-2, 4) | st.floats(), min_size=3, max_size=3),
        ),
        max_size=20,
    )
)
def test_any_readings_end_as_unknown_and_not_carried(rows):
    readings, time = [], NOON
    for wait, tag, other, point in rows:
        time += wait
        readings += [TagPosition(time, tag, *point, tuple(point))]
        readings += [TagDistance(time, tag, other, point[0])]
    found = watch([*readings, EndOfInput(time)])
    assert values(found, WornActivity)[-1:] in ([], ["unknown"])
    assert values(found, Carried)[-1:] in ([], [False])
    assert all(a.since <= b.since <= b.time for a, b in pairwise(of(found, WornActivity)))


def test_a_home_without_tags_loads_no_model(monkeypatch):
    monkeypatch.delattr(models, "load")
    monitor = Monitor(Profile(), detectors=[BodyTagsDetector])
    assert not of(watch([EndOfInput(NOON)], monitor), WornActivity | Carried)


def test_the_detector_keeps_the_contract():
    check_detector(BodyTagsDetector, walker().fall().stay(15).readings, restarts=False)


def test_tuning_prints_an_option_that_removes_a_false_alarm(tmp_path, capsys):
    fall = write(tmp_path / "fall.csv", walker().fall().stay(30))
    rest = write(
        tmp_path / "rest.csv", walker().slide_to_floor(seconds=6).stay(11).get_up().walk(6)
    )
    assert main(["tune", fall, rest]) == 0
    default, tuned, option = capsys.readouterr().out.splitlines()
    assert default == "default: alarms for 1 of 1 falls, and 1 false"
    assert tuned == "tuned: alarms for 1 of 1 falls, and 0 false"
    assert main(["replay", "--each", "--json", *shlex.split(option), fall, rest]) == 0
    found = map(json.loads, capsys.readouterr().out.splitlines())
    assert [each["file"] for each in found if each["kind"] == "alert"] == [fall]


@pytest.mark.parametrize(
    ("command", "text", "message"),
    [
        ("replay", "time,tag,x,y,z\n0,knee,1,1,1", "line 2: 'knee' is not a place on the body"),
        ("replay", "time,tag,x,y,z\n0,belt,1,1", "line 2: the row has 4 cells"),
        ("replay", "time,tag,x,y,z\n0,belt,1,one,1", "line 2: expected a number"),
        ("replay", "time,tag,x,y,z\n", "no rows"),
        ("tune", "time,tag,x,y,z\n0,belt,1,1,1", "expected the header time,tag,x,y,z,label"),
        ("tune", "time,tag,x,y,z,label\n0,belt,1,1,1,lying", "no row is labelled 'falling'"),
        ("replay", "time,tag,x,y,z\n0,belt,1,,nan\n1,belt,900,900,900", "must be in metres"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, capsys, command, text, message):
    (path := tmp_path / "tags.csv").write_text(text)
    assert main([command, str(path)]) == 1
    assert message in capsys.readouterr().err


def test_real_falls_are_found(data, capsys):
    assert main(["replay", "--json", str(data / "tags/confidence/B01.csv.gz")]) == 0
    found = map(json.loads, capsys.readouterr().out.splitlines())
    assert sum(each["kind"] == "fall" for each in found) == 3
