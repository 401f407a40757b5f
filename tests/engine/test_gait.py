import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import gait as benchmark
from benchmarks.gait import measures, watch
from hbp_engine import Monitor, Profile
from hbp_engine.detectors.walking.gait.measures import MEASURES
from hbp_engine.detectors.walking.gait.tags import TagGaitDetector
from hbp_engine.detectors.walking.gait.worn import WornGaitDetector
from hbp_engine.findings.gait import Transition
from hbp_engine.lab.recordings import entries, recording
from hbp_engine.observations import EndOfInput
from hbp_engine.simulator.gait import Gait, Walker
from hbp_engine.simulator.motion import fall, get_up, lie, on_table, stand, walk
from hbp_engine.testing import check_detector

from .test_worn_activity import of, stream, values

GAIT = Gait()
TIMING = {"cadence", "step_time"}


def typical(found):
    return {key: np.median(each) for key, each in measures(found).items()}


def errand(seconds=1.5, seed=0):
    walker = Walker(seed=seed).stay(3).walk(12).walk(1.5 * seconds, turn=180).walk(6).stay(2)
    return walker.sit_down(seconds).stay(10).stand_up(seconds).stay(2).walk(8).stay(3)


def feed(observations, monitor=None):
    monitor = monitor or Monitor(Profile(), detectors=benchmark.DETECTORS)
    observations = list(observations)
    end = observations[-1].time
    found = monitor.feed([*observations, EndOfInput(end)]) + monitor.advance(end)
    assert not monitor.failures
    return found


@settings(max_examples=8)
@given(
    st.floats(0.55, 0.75),
    st.floats(0.48, 0.62),
    st.sampled_from(["waist", "pocket"]),
    st.integers(0, 99),
)
def test_a_walk_is_measured_whichever_way_round_the_device_is(length, time, placement, seed):
    gait = Gait(length, time)
    found = typical(watch(Walker(gait, seed=seed).walk(30).worn(placement, gyroscope=False)))
    assert found["cadence"] == pytest.approx(60 / time, rel=0.03)
    assert found["walking_speed"] == pytest.approx(gait.speed, rel=0.08)


@pytest.mark.parametrize("slow", [Gait(step_length=0.62 * 0.85), Gait(step_time=0.56 / 0.85)])
def test_a_slower_walk_shows_in_full_whether_the_steps_are_shorter_or_slower(slow):
    before, after = (typical(watch(Walker(each).walk(40).worn("waist"))) for each in (GAIT, slow))
    assert after["walking_speed"] / before["walking_speed"] == pytest.approx(0.85, abs=0.02)


def test_uneven_steps_and_a_wider_sway_show():
    unsteady = Gait(unevenness=0.06, sway=0.09)
    before, after = (
        typical(watch(Walker(each).walk(60).worn("waist"))) for each in (GAIT, unsteady)
    )
    assert after["step_time_variability"] > 2 * before["step_time_variability"]
    assert (before["sway"], after["sway"]) == pytest.approx((5, 9), abs=0.7)


@pytest.mark.parametrize("seconds", [1.5, 3])
@pytest.mark.parametrize("source", ["pocket", "tags"])
def test_sitting_down_and_standing_up_are_found_once_and_timed(source, seconds):
    walker = errand(seconds)
    found = feed(walker.tagged()) if source == "tags" else watch(walker.worn(source))
    down, up = (each for each in of(found, Transition) if each.value != "turn")
    assert (down.value, up.value, up.source) == ("sit_down", "stand_up", source)
    assert up.since == pytest.approx(33 + 2.5 * seconds, abs=0.4)
    assert measures(found)["stand_up_time"] == pytest.approx([seconds], rel=0.2)
    assert measures(found)["sit_down_time"] == pytest.approx([seconds], rel=0.2)


def test_slower_movements_take_longer_at_the_waist():
    quick, slow = (typical(watch(errand(seconds).worn("waist"))) for seconds in (1.5, 3))
    for key in ("stand_up_time", "sit_down_time", "turn_time"):
        assert slow[key] > 1.5 * quick[key]


@pytest.mark.parametrize("wait", range(8))
def test_a_movement_is_reported_once_whenever_it_comes(wait):
    walker = Walker().walk(10 + wait).walk(2, turn=-180).walk(5).stay(2).sit_down().stay(16)
    assert values(watch(walker.worn("pocket")), Transition) == ["turn", "sit_down"]


def test_a_source_reports_only_what_it_can_measure():
    assert set(measures(watch(errand().worn("wrist")))) == TIMING
    assert "sway" not in measures(watch(errand().worn("pocket")))
    without = watch(errand().worn("pocket", gyroscope=False))
    assert values(without, Transition) == ["sit_down", "stand_up"]


def test_a_fall_and_getting_up_from_it_are_not_a_chair():
    found = watch(stream(walk(15), fall(), lie(10), get_up(), stand(10), on_table(20)))
    assert not of(found, Transition)


def test_lost_seconds_do_not_slow_a_walk():
    batches = list(Walker().walk(60).worn("waist").observations)
    found = measures(feed(batches[:25] + batches[28:]))
    assert found["walking_speed"] == pytest.approx([GAIT.speed] * len(found["cadence"]), rel=0.1)


def test_which_way_is_up_survives_a_restart():
    batches = list(
        Walker().walk(25).sit_down().stay(10).stand_up().stay(9).worn("pocket").observations
    )
    monitor = Monitor(Profile(), detectors=benchmark.DETECTORS)
    monitor.feed(batches[:30])
    saved = json.loads(json.dumps(monitor.save()))
    restarted = Monitor(Profile(), detectors=benchmark.DETECTORS, saved=saved)
    assert values(feed(batches[30:], restarted), Transition) == ["stand_up"]
    assert not of(feed(batches[30:]), Transition)


def test_tags_give_the_walking_signature():
    found = typical(feed(Walker().walk(40).tagged()))
    stride = 2 * GAIT.step_time
    assert found["walking_speed"] == pytest.approx(GAIT.speed, rel=0.02)
    assert found["movement_speed"] == pytest.approx(GAIT.speed, rel=0.05)
    assert found["step_length"] == pytest.approx(100 * GAIT.step_length, rel=0.03)
    assert found["swing_time"] == pytest.approx(GAIT.swing_share * stride, abs=0.04)
    assert found["support_time"] == pytest.approx((1 - GAIT.swing_share) * stride, abs=0.04)
    assert found["step_width"] == pytest.approx(100 * GAIT.step_width, abs=2)
    assert found["foot_lift"] == pytest.approx(100 * GAIT.foot_lift, abs=3)
    assert set(found) <= {each.key for each in MEASURES}


def test_tags_show_a_shuffle_in_the_joints():
    shuffle = Gait(step_length=0.4, foot_lift=0.04, swing_share=0.3)
    before, after = (typical(feed(Walker(each).walk(30).tagged(0.02))) for each in (GAIT, shuffle))
    assert after["knee_bend"] < before["knee_bend"] - 10
    assert after["hip_swing"] < before["hip_swing"] - 10
    assert after["double_support_time"] > before["double_support_time"] + 0.1


def test_noisy_tags_give_the_speed_but_not_the_shape_of_a_stride():
    found = typical(feed(Walker().walk(30).tagged(0.13)))
    assert found["walking_speed"] == pytest.approx(GAIT.speed, rel=0.05)
    assert not {"swing_time", "knee_bend", "sway"} & set(found)


def test_impossible_positions_are_left_out():
    readings = Walker().walk(30).tagged()
    readings[::37] = [replace(each, x=float("nan")) for each in readings[::37]]
    assert typical(feed(readings))["walking_speed"] == pytest.approx(GAIT.speed, rel=0.02)


def test_the_detectors_keep_the_contract():
    check_detector(WornGaitDetector, list(errand().worn("pocket").observations), restarts=False)
    check_detector(TagGaitDetector, errand().tagged(), restarts=False)


def test_real_stand_ups_and_turns_are_found_and_timed(data):
    score = benchmark.score(benchmark.halves(data)[1])
    for name in ("stand_up", "turn"):
        assert score.share(name) >= 0.9
        assert score.error(name) < 0.3


def test_the_speed_of_a_real_walk_is_steady(data):
    walks = [measures(watch(recording(each))) for each in list(entries(data, "steps/oxford"))[::6]]
    spreads = [np.std(each["walking_speed"]) / np.mean(each["walking_speed"]) for each in walks]
    assert np.median(spreads) < 0.08
