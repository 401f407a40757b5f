import json
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.motion.step_detection import STEP_LENGTH, PedometerDetector
from hbp_engine.findings import DayFeature, StepLength, Steps, StepsTaken
from hbp_engine.lab.recordings import entries, recording
from hbp_engine.observations import ReportedActivity, Role, Source
from hbp_engine.simulator.motion import RATE, get_up, lie, on_table, stand, walk
from hbp_engine.sources.recording import merged
from hbp_engine.testing import check_detector
from hbp_engine.units import DAY

from .test_worn_activity import START, of, stream, values, watch

STEPS_A_SECOND = 1.8


def counted(found):
    return sum(each.count for each in of(found, StepsTaken))


def gentler(samples, share):
    return samples.mean(axis=0) + share * (samples - samples.mean(axis=0))


@settings(max_examples=15)
@given(
    st.integers(10, 40),
    st.sampled_from(["waist", "pocket", "wrist", "chest"]),
    st.sampled_from([1, 2, 4]),
)
def test_a_walk_is_counted_to_within_two_steps(seconds, placement, every):
    found = watch(stream(stand(6), walk(seconds), stand(8), placement=placement, every=every))
    assert counted(found) == pytest.approx(STEPS_A_SECOND * seconds, abs=2)
    assert values(found, Steps)[-1] == counted(found)


def test_a_slow_and_gentle_walk_is_counted():
    samples = gentler(walk(30), 0.5)
    places = np.arange(0, len(samples), 0.7)
    slow = np.column_stack([np.interp(places, np.arange(len(samples)), x) for x in samples.T])
    assert counted(watch(stream(stand(5), slow, stand(8)))) == pytest.approx(54, abs=2)


def test_steps_come_every_few_seconds_and_the_rest_when_the_stream_ends():
    found = watch(stream(walk(40)))
    reports = of(found, StepsTaken)
    assert all(3 <= later.time - each.time <= 6 for each, later in pairwise(reports[:-1]))
    assert counted(found) == pytest.approx(72, abs=2)


def test_no_steps_without_a_walk():
    assert not counted(watch(stream(lie(10), get_up(), stand(10), on_table(20))))


@pytest.mark.parametrize("placement", ["waist", "pocket", "wrist"])
def test_no_steps_on_a_simulated_rough_road(placement):
    noise = np.random.default_rng(3).normal(0, 2.5, (120 * RATE, 3))
    bumps = np.column_stack([np.convolve(x, np.ones(10) / 10, "same") for x in noise.T])
    assert not counted(watch(stream(stand(120) + bumps, placement=placement)))


def test_pedalling_is_not_counted_while_the_app_says_cycling():
    monitor, app = Monitor(Profile()), Source("app", Role.ACTIVITY)
    monitor.feed([ReportedActivity(START, app, "cycling")])
    assert not counted(watch(stream(walk(20)), monitor))
    monitor.feed([ReportedActivity(START + 30, app, "walking")])
    assert counted(watch(stream(walk(20), start=START + 30), monitor))


def test_a_phone_and_a_watch_count_the_same_steps_once():
    found = watch(merged([stream(walk(30)), stream(walk(30), name="watch", placement="wrist")]))
    assert values(found, Steps)[-1] == pytest.approx(54, abs=2)


def test_steps_that_were_not_yet_reported_survive_a_restart():
    before = Monitor(Profile())
    found = before.feed(stream(walk(30)).observations)
    after = Monitor(Profile(), saved=json.loads(json.dumps(before.save())))
    assert counted(found + after.advance(START + 60)) == pytest.approx(53, abs=2)


def test_step_length_follows_weinbergs_fourth_root():
    full, half = (
        values(watch(stream(gentler(walk(30), share), stand(8))), StepLength) for share in (1, 0.5)
    )
    swing = np.ptp(np.linalg.norm(walk(1), axis=1))
    assert full == [pytest.approx(0.42 * swing**0.25, abs=0.03)]
    assert half[0] / full[0] == pytest.approx(0.5**0.25, abs=0.03)


def test_the_constant_can_be_calibrated():
    monitor = Monitor(Profile(), options={"pedometer": {"weinberg_constant": 0.21}})
    usual = values(watch(stream(walk(20))), StepLength)
    assert values(watch(stream(walk(20)), monitor), StepLength) == pytest.approx(
        [usual[0] / 2], abs=0.01
    )


def test_a_wrist_gives_no_step_length():
    assert not of(watch(stream(walk(30), placement="wrist")), StepLength)


@pytest.mark.parametrize(("seconds", "days"), [(130, 1), (30, 0)])
def test_a_day_with_enough_steps_has_a_step_length(seconds, days):
    monitor = Monitor(Profile())
    [metres] = values(watch(stream(walk(seconds)), monitor), StepLength)
    features = of(monitor.advance(START + 2 * DAY), DayFeature)
    lengths = [each.value for each in features if each.feature == STEP_LENGTH]
    assert lengths == [pytest.approx(100 * metres, abs=1)] * days


def test_the_contract_is_kept():
    observations = list(stream(walk(20), stand(10)).observations)
    check_detector(PedometerDetector, observations, restarts=False)


def test_real_walks_are_counted_to_three_in_a_hundred(data):
    errors = [
        abs(counted(watch(recording(entry))) / int(entry["steps"]) - 1)
        for entry in entries(data, "steps/oxford")
    ]
    assert np.mean(errors) <= 0.03
