import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from hbp_engine import Profile
from hbp_engine.detectors.motion.worn_activity import WornActivityDetector
from hbp_engine.detectors.motion.worn_activity.adaptation import (
    MOST_HELD,
    CorrectionLearner,
    ModelInput,
)
from hbp_engine.detectors.motion.worn_activity.model import STATES
from hbp_engine.findings import MotionBlock, WornActivity
from hbp_engine.observations import CorrectActivity, Samples
from hbp_engine.simulator.motion import RATE, lie, stand, walk
from hbp_engine.sources.batching import motion_recording
from hbp_engine.testing import check_detector


class Wearer:
    def __init__(self, placement="waist"):
        self.detector, self.now, self.placement = WornActivityDetector(Profile()), 0, placement
        self.shown = None

    def does(self, *pieces):
        for a in np.concatenate(pieces).reshape(-1, MotionBlock.RATE, 3):
            block = MotionBlock(self.now + 1, "tag", self.placement, self.now, 0, False, a, a, a)
            self.now += 1
            for found in self.detector.observe(block):
                if isinstance(found, WornActivity):
                    self.shown = found.value
        return self.shown

    def correct(self, activity, seconds=20):
        (answer,) = self.detector.observe(CorrectActivity(self.now, activity, seconds))
        return answer

    def restart(self):
        saved = json.loads(json.dumps(self.detector.save()))
        self.detector = WornActivityDetector(Profile())
        self.detector.restore(saved)


def leaning(degrees):
    """A walk, then rest at so many degrees from upright."""
    return walk(15), Rotation.from_euler("x", degrees, degrees=True).apply(stand(30))


def test_a_stoop_is_learned_kept_across_a_restart_and_forgotten():
    wearer = Wearer()
    assert wearer.does(*leaning(22)) == "sitting"
    answer = wearer.correct("standing")
    assert (answer.value, answer.last) == (1, "taken")
    wearer.restart()
    assert wearer.does(*leaning(22)) == "standing"
    assert wearer.does(*leaning(40)) == "sitting"
    assert wearer.correct("").value == 0
    assert wearer.does(*leaning(22)) == "sitting"


def test_a_later_correction_replaces_the_one_that_it_contradicts():
    wearer = Wearer()
    wearer.does(*leaning(22))
    wearer.correct("standing")
    assert wearer.correct("sitting").value == 1
    assert wearer.does(*leaning(22)) == "sitting"


def test_naming_a_movement_as_the_model_did_undoes_a_wrong_correction():
    wearer = Wearer()
    wearer.does(walk(30))
    assert wearer.correct("running").value == 1
    answer = wearer.correct("walking")
    assert (answer.value, answer.last) == (0, "taken")


def test_no_number_of_wrong_corrections_overrules_a_clear_walk():
    wearer = Wearer("wrist")
    wearer.does(walk(30))
    assert [wearer.correct("running").value for _ in range(MOST_HELD + 2)][-1] == MOST_HELD
    assert wearer.does(walk(20)) == "walking"


def test_a_corrected_movement_tips_a_doubtful_second_only_if_it_is_alike():
    held, features = [], np.arange(5.0)
    personal = CorrectionLearner(lambda: held)
    doubtful = np.log([{"standing": 0.6, "walking": 0.3}.get(state, 0.01) for state in STATES])

    def likeliest(time, placement, features):
        glimpse = ModelInput(time, placement, features, None)
        return STATES[personal.weigh(glimpse, doubtful, 1).argmax()]

    assert {likeliest(time, "wrist", features) for time in range(10)} == {"standing"}
    personal.correct("walking", 10, 10)
    assert likeliest(11, "wrist", features) == "walking"
    assert likeliest(12, "wrist", features + 1) == likeliest(13, "waist", features) == "standing"


@pytest.mark.parametrize(
    ("pieces", "activity", "seconds", "reason"),
    [
        ((walk(10),), "juggling", 20, "'juggling' is not one of"),
        ((walk(10),), "running", float("nan"), "from 5 to 600 seconds"),
        ((walk(3),), "running", 20, "no worn device"),
        ((walk(30),), "walking", 20, "already"),
        ((walk(10), stand(30)), "walking", 20, "hardly moved"),
        ((stand(30),), "sitting", 20, "has seen a walk"),
        ((walk(15), lie(30)), "sitting", 20, "from upright"),
    ],
)
def test_a_correction_that_cannot_be_used_is_refused_with_the_reason(
    pieces, activity, seconds, reason
):
    wearer = Wearer()
    wearer.does(*pieces)
    answer = wearer.correct(activity, seconds)
    assert (answer.value, answer.last) == (0, "refused")
    assert reason in answer.reason


def test_the_detector_keeps_the_contract_while_it_is_corrected():
    samples = np.concatenate(leaning(22))
    times = 1_772_877_600.0 + np.arange(len(samples)) / RATE
    motion = motion_recording("tag", "waist", Samples(times, samples), None, None)
    observations = [*motion.observations, CorrectActivity(motion.end, "standing", 20)]
    check_detector(WornActivityDetector, observations, restarts=False)
