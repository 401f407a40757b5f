import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hmmlearn.hmm import CategoricalHMM
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.motion.streams import MotionDetector
from hbp_engine.detectors.motion.worn_activity import WornActivityDetector
from hbp_engine.detectors.motion.worn_activity.model import shipped
from hbp_engine.detectors.motion.worn_activity.smoothing import Smoother
from hbp_engine.findings import Activity, Carried, SignOfLife, WornActivity
from hbp_engine.lab.activity_data import whole_take
from hbp_engine.lab.activity_networks import fit_networks, network_arrays
from hbp_engine.lab.activity_scores import findings
from hbp_engine.lab.recordings import entries
from hbp_engine.numerics.network import Network
from hbp_engine.observations import EndOfInput, Samples
from hbp_engine.simulator.motion import RATE, get_up, lie, on_table, stand, walk
from hbp_engine.sources.batching import motion_recording
from hbp_engine.sources.recording import merged
from hbp_engine.testing import check_detector

START = 1_772_877_600.0
SIDEWAYS = Rotation.from_euler("z", 90, degrees=True).as_matrix()


def stream(*pieces, placement="waist", name="phone", start=START, every=1, heights=None):
    samples = np.concatenate(pieces)
    times = start + np.arange(len(samples)) / RATE
    pressure = None
    if heights is not None:
        noise = np.random.default_rng(0).normal(0, 0.015, len(times[::RATE]))
        metres = np.interp(times[::RATE] - start, *heights)
        pressure = Samples(times[::RATE], (1000 - metres / 8.3 + noise)[:, None])
    acceleration = Samples(times[::every], samples[::every])
    return motion_recording(name, placement, acceleration, None, pressure)


def watch(recording, monitor=None):
    monitor = monitor or Monitor(Profile())
    found = monitor.feed([*recording.observations, EndOfInput(recording.end)])
    assert not monitor.failures
    return found


def of(found, cls):
    return [finding for finding in found if type(finding) is cls]


def values(found, cls=WornActivity):
    return [finding.value for finding in of(found, cls)]


def shown_at(found, *seconds):
    views = of(found, WornActivity)
    return [[view.value for view in views if view.since <= START + s][-1] for s in seconds]


def tilted(samples, degrees):
    return Rotation.from_euler("x", degrees, degrees=True).apply(samples)


def test_postures_are_still_until_a_walk_has_shown_which_way_is_up():
    found = watch(stream(stand(12), walk(15), stand(12), lie(12)))
    assert shown_at(found, 6, 20, 33, 46) == ["still", "walking", "standing", "lying"]
    assert values(found, Activity) == values(found)
    assert values(found)[-1] == "unknown"


def test_a_change_is_dated_back_to_when_it_began():
    views = of(watch(stream(stand(12), walk(15))), WornActivity)
    assert views[1].value == "walking"
    assert views[1].since == pytest.approx(START + 12, abs=1.6)
    assert views[1].since < views[1].time < START + 19


def test_since_is_on_our_clock_whatever_the_devices_says():
    recording = stream(stand(12), walk(15), start=500)
    late = [replace(batch, time=batch.time + START - 500) for batch in recording.observations]
    assert shown_at(Monitor(Profile()).feed(late), 6, 15) == ["still", "walking"]


@settings(max_examples=12)
@given(st.integers(0, 999), st.sampled_from([1, -1]), st.sampled_from([1, 2, 4]))
def test_any_way_round_with_either_sign_and_at_any_rate(seed, sign, every):
    turn = sign * Rotation.random(random_state=seed).as_matrix()
    samples = np.concatenate([walk(15, seed=seed), stand(8), lie(8)]) @ turn
    found = watch(stream(samples, every=every))
    assert shown_at(found, 8, 19, 28) == ["walking", "standing", "lying"]


@pytest.mark.parametrize(
    ("placement", "postures"),
    [
        ("chest", ["standing", "lying"]),
        ("pocket", ["standing", "still"]),
        ("wrist", ["still", "still"]),
    ],
)
def test_each_placement_names_only_the_postures_that_it_can_see(placement, postures):
    found = watch(stream(walk(15), stand(12), lie(12), placement=placement))
    assert shown_at(found, 8, 22, 34) == ["walking", *postures]


def test_a_lean_of_the_waist_is_sitting():
    found = watch(stream(walk(15), stand(8), tilted(stand(20), 35), stand(15)))
    assert shown_at(found, 19, 35, 52) == ["standing", "sitting", "standing"]


def test_upright_is_learned_again_when_the_device_is_turned():
    turned = np.concatenate([walk(7), stand(10), walk(20), stand(10)]) @ SIDEWAYS
    found = watch(stream(walk(30), turned))
    assert shown_at(found, 43, 73) == ["still", "standing"]
    assert "lying" not in values(found)


def test_a_few_steps_with_the_phone_in_the_hand_do_not_unlearn_upright():
    found = watch(stream(walk(30), walk(7) @ SIDEWAYS, stand(10), lie(10)))
    assert shown_at(found, 43, 53) == ["standing", "lying"]


def test_a_device_that_is_put_back_another_way_is_not_taken_for_lying():
    found = watch(stream(walk(15), on_table(20), stand(15) @ SIDEWAYS))
    assert values(found, Carried) == [True, False, True, False]
    assert shown_at(found, 33, 45) == ["unknown", "still"]


def test_upright_survives_a_restart_which_ends_what_was_shown():
    before = Monitor(Profile())
    before.feed(stream(walk(20)).observations)
    saved = json.dumps(before.save())
    found = watch(stream(lie(20), start=START + 60), Monitor(Profile(), saved=json.loads(saved)))
    assert values(found) == ["unknown", "lying", "unknown"]
    assert len(json.dumps(before.save()["worn_activity"])) < 1000


@pytest.mark.parametrize(("metres", "stairs"), [(5, "stairs_up"), (-5, "stairs_down")])
def test_a_simulated_barometer_shows_stairs(metres, stairs):
    found = watch(stream(walk(50), placement="wrist", heights=([15, 35], [0, metres])))
    assert shown_at(found, 8, 25, 44) == ["walking", stairs, "walking"]


def test_a_lift_is_not_stairs():
    found = watch(stream(stand(30), heights=([5, 25], [0, 6])))
    assert values(found) == ["still", "unknown"]


@pytest.mark.parametrize(("noise", "every"), [(0, 1), (0.06, 1), (0.06, 4)])
def test_a_device_on_a_table_is_not_carried_and_shows_nothing(noise, every):
    samples = on_table(300) + np.random.default_rng(1).normal(0, noise, (300 * RATE, 3))
    found = watch(stream(samples, every=every))
    assert values(found, Carried) == [False]
    assert not of(found, WornActivity) + of(found, SignOfLife)


def test_a_phone_that_vibrates_on_its_table_is_not_picked_up():
    ringing = on_table(8) + np.random.default_rng(1).normal(0, 1, (8 * RATE, 3))
    found = watch(stream(on_table(15), ringing, on_table(5)))
    assert values(found, Carried) == [False]


def test_someone_who_lies_breathing_with_the_device_level_stays_watched():
    found = watch(stream(walk(10), tilted(lie(120), 5)))
    assert [each.time for each in of(found, Carried) if not each.value] == [found[-1].time]


def test_breathing_is_noticed_in_a_stream_that_begins_level():
    assert values(watch(stream(tilted(lie(30), 5))), Carried) == [False, True, False]


def test_a_lifeless_device_at_an_angle_gets_the_doubt_for_minutes():
    found = watch(stream(walk(10), tilted(on_table(660), 30)))
    assert of(found, Carried)[1].time == pytest.approx(START + 612, abs=5)


def test_walking_is_a_certain_sign_of_life_once_a_minute():
    signs = [each for each in of(watch(stream(walk(150))), SignOfLife) if each.certain]
    assert len(signs) == 3
    assert all(later.time - sign.time >= 60 for sign, later in pairwise(signs))


def test_other_movement_is_an_uncertain_sign_and_stillness_is_none():
    assert not of(watch(stream(lie(70))), SignOfLife)
    found = watch(stream(lie(10), get_up(), stand(10)))
    assert [sign.certain for sign in of(found, SignOfLife)] == [False]


def test_streams_are_followed_apart():
    found = watch(merged([stream(walk(20)), stream(on_table(20), name="spare")]))
    assert {view.stream for view in of(found, WornActivity)} == {"phone"}
    assert values(found) == ["walking", "unknown"]


@settings(max_examples=15)
@given(st.lists(st.tuples(st.sampled_from([walk, stand, lie, on_table]), st.integers(1, 14))))
def test_findings_are_changes_and_since_never_goes_back(script):
    recording = stream(stand(1), *(piece(seconds) for piece, seconds in script[:6]))
    batches = [batch for number, batch in enumerate(recording.observations) if number % 23 != 20]
    monitor = Monitor(Profile(), detectors=[MotionDetector, WornActivityDetector])
    views = of(watch(replace(recording, observations=batches), monitor), WornActivity)
    assert all(view.since <= view.time for view in views)
    assert all(a.value != b.value and a.since <= b.since for a, b in pairwise(views))


def test_the_contract_is_kept():
    observations = list(stream(walk(15), lie(8), on_table(15)).observations)
    check_detector(WornActivityDetector, observations, restarts=False)


def test_the_export_predicts_as_scikit_learn_does():
    rng = np.random.default_rng(0)
    rows = rng.normal(3, [1, 5, 0.1, 2], (600, 4))
    members = fit_networks(rows, rows[:, :3].argmax(axis=1))
    network = Network.from_arrays(network_arrays(members, "test"), "test")
    expected = np.mean([member.predict_proba(rows) for member in members], axis=0)
    np.testing.assert_allclose(network.probabilities(rows), expected, atol=1e-4)


@given(st.integers(0, 999), st.integers(1, 30))
def test_the_smoother_ends_on_hmmlearns_viterbi_path(seed, length):
    rng = np.random.default_rng(seed)
    reference = CategoricalHMM(4, n_features=5)
    reference.startprob_ = rng.dirichlet(np.ones(4))
    reference.transmat_ = (rng.dirichlet(np.ones(4), 4) + np.eye(4)) / 2
    reference.emissionprob_ = rng.dirichlet(np.ones(5), 4)
    symbols = rng.integers(5, size=length)
    smoother = Smoother(np.log(reference.transmat_), np.log(reference.startprob_))
    for moment, symbol in enumerate(symbols):
        state, since = smoother.step(np.log(reference.emissionprob_[:, symbol]), moment)
    path = reference.predict(symbols[:, None])
    assert state == path[-1]
    assert since == max(np.flatnonzero(path != state), default=-1) + 1


def test_real_jogging_is_running(data):
    jogs = [entry for entry in entries(data, "falls/mobifall") if entry["task"] == "JOG"]
    for entry in jogs[:5]:
        assert "running" in values(findings(whole_take("", entry).blocks, shipped()))
