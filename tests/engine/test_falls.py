"""Falls from worn motion. All of it is simulated, but for the test that takes `data`."""

import json
from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine import InputError, Monitor, Profile
from hbp_engine.detectors.falls import FallDetector
from hbp_engine.detectors.falls.rules import Rule, RuleOptions, Rules
from hbp_engine.detectors.motion.streams import MotionDetector
from hbp_engine.findings import (
    Alert,
    AlertEnded,
    AllClear,
    Concern,
    Fall,
    FallPending,
    FallSettled,
    Level,
    Room,
    Sleep,
    WornActivity,
)
from hbp_engine.lab.recordings import entries, recording
from hbp_engine.observations import Acknowledge, AllIsWell, FalseAlarm, Samples
from hbp_engine.runtime.playback import play
from hbp_engine.simulator.motion import (
    MOTION_SCENARIOS,
    RATE,
    drop,
    fall,
    get_up,
    lie,
    on_table,
    stand,
    walk,
)
from hbp_engine.sources.batching import motion_recording
from hbp_engine.sources.recording import merged
from hbp_engine.testing import check_detector

NOON = 1_780_315_200.0
PLACEMENTS = ("waist", "chest", "pocket", "wrist")


class Wearer:
    """Somebody whose motion goes through a real monitor. `probability` overrules the model."""

    def __init__(self, placement="waist", *, probability=None, profile=None, also=(), **options):
        self.also = also
        self.placement, self.probability, self.options = placement, probability, options
        self.profile = Profile(name="Pat", **profile or {})
        self.now, self.found = NOON, []
        self._open(None)

    def _open(self, saved):
        wearer = self

        class Overruled(FallDetector):
            class classifier:  # noqa: N801
                def probability(*_):
                    return wearer.probability

        detectors = [MotionDetector, Overruled if self.probability else FallDetector, *self.also]
        options = {"falls": self.options}
        self.monitor = Monitor(self.profile, detectors=detectors, options=options, saved=saved)

    def does(self, *pieces, rate=RATE, **others):
        """Play the pieces on the main device, and those of `others` at the placements they name."""
        samples = np.concatenate(pieces)
        recordings = [self._recording("main", self.placement, samples, rate)]
        recordings += [self._recording(at, at, np.concatenate(p), rate) for at, p in others.items()]
        self.found += self.monitor.feed(merged(recordings).observations)
        self.now += len(samples) / RATE
        return self.waits(0)

    def _recording(self, stream, placement, samples, rate):
        times = np.arange(0, len(samples) / RATE, 1 / rate)
        values = [np.interp(times, np.arange(len(samples)) / RATE, axis) for axis in samples.T]
        return motion_recording(stream, placement, Samples(self.now + times, np.transpose(values)))

    def waits(self, seconds):
        self.now += seconds
        self.found += self.monitor.advance(self.now)
        return self

    def hears(self, kind, *fields):
        self.found += self.monitor.feed([kind(self.now, *fields)])
        return self.waits(0)

    def restarts(self):
        self._open(json.loads(json.dumps(self.monitor.save())))
        return self.waits(60)

    def of(self, kind):
        return [finding for finding in self.found if type(finding) is kind]

    @property
    def verdicts(self):
        return [settled.value for settled in self.of(FallSettled)]


def falling(down=20):
    return np.concatenate([walk(8), fall(), lie(down)])


def struggling(seconds):
    return lie(seconds) + np.random.default_rng(1).normal(0, 0.6, (seconds * RATE, 3))


@pytest.mark.parametrize("placement", PLACEMENTS)
class TestScenarios:
    def test_a_fall_is_suspected_in_four_seconds_and_then_alarms(self, placement):
        pat = Wearer(placement).does(MOTION_SCENARIOS["fall"]())
        (suspected,), (alert,) = pat.of(Fall), pat.of(Alert)
        assert suspected.impact == pytest.approx(NOON + 9.14, abs=0.1)
        assert suspected.time - suspected.impact <= 4.1
        clear = suspected.probability >= 0.9
        assert clear or placement == "wrist"
        assert alert.time - suspected.impact <= (11 if clear else 65)
        assert (alert.value, alert.level) == ("fall", Level.URGENT)
        assert [pending.value for pending in pat.of(FallPending)] == [True, False] * clear

    def test_getting_up_and_walking_cancels_it(self, placement):
        pat = Wearer(placement).does(MOTION_SCENARIOS["fall_and_recover"]()).waits(120)
        assert pat.verdicts == ["cancelled"]
        assert not pat.of(Concern)

    def test_a_walk_is_no_fall(self, placement):
        assert not Wearer(placement).does(MOTION_SCENARIOS["walk"]()).waits(120).of(Fall)

    @pytest.mark.parametrize("probability", [None, 1.0])
    def test_a_dropped_phone_summons_nobody(self, placement, probability):
        pat = Wearer(placement, probability=probability)
        assert not pat.does(MOTION_SCENARIOS["dropped_phone"]()).waits(120).of(Concern)


@given(
    seed=st.integers(0, 1000),
    rate=st.sampled_from([12.5, 25, 50, 200]),
    limit=st.sampled_from([2, 4, 16]),
    placement=st.sampled_from(PLACEMENTS),
)
def test_any_sensor_worn_any_way_round_raises_the_alarm(seed, rate, limit, placement):
    rng = np.random.default_rng(seed)
    turn = np.linalg.qr(rng.normal(size=(3, 3)))[0] * rng.choice([-1, 1])
    samples = (
        np.concatenate(
            [walk(rng.uniform(4, 6)), fall(seed=seed), lie(490 if placement == "wrist" else 20)]
        )
        @ turn
    )
    pat = Wearer(placement).does(samples.clip(-9.81 * limit, 9.81 * limit), rate=rate)
    assert len(pat.of(Fall)) == len(pat.of(Concern)) == 1


@given(
    st.lists(
        st.sampled_from([falling(1), falling(12), drop(), walk(9), on_table(5), get_up(), None]),
        max_size=6,
    )
)
def test_every_suspicion_is_settled_once(script):
    pat = Wearer()
    for piece in script:
        pat.restarts() if piece is None else pat.does(piece)
    pat.waits(600)
    assert not pat.monitor.failures
    assert sorted(f.impact for f in pat.of(Fall)) == sorted(f.impact for f in pat.of(FallSettled))
    assert not any(pending.value for pending in pat.of(FallPending)[-1:])
    causes = [concern.cause for concern in pat.of(Concern)]
    assert len(causes) == len(set(causes))


def test_the_contract_is_kept():
    batches = Wearer()._recording("phone", "pocket", falling(), RATE).observations
    check_detector(FallDetector, list(batches), restarts=False)


def test_the_message_names_the_room_and_a_bedroom_is_no_excuse():
    pat = Wearer().hears(Room, "bedroom").hears(Sleep, True).does(falling())
    assert pat.of(Concern)[0].message == (
        "Pat may have fallen in the bedroom at 12:00, and does not seem to have got up."
    )


@pytest.mark.parametrize(
    ("room", "asleep", "verdict"),
    [
        ("bedroom", True, "cancelled"),
        ("lounge", True, "cancelled"),
        ("bedroom", False, "alarm"),
        ("kitchen", True, "alarm"),
    ],
)
def test_a_doubtful_impact_is_excused_only_in_bed(room, asleep, verdict):
    pat = Wearer(probability=0.8, profile={"resting_rooms": ("lounge",)})
    assert pat.hears(Room, room).hears(Sleep, asleep).does(falling(490)).verdicts == [verdict]


@pytest.mark.parametrize("placement", ["waist", "chest", "pocket"])
def test_struggling_on_the_floor_alarms(placement):
    pat = Wearer(placement, probability=1.0).does(falling(0), struggling(15))
    assert [settled.reason for settled in pat.of(FallSettled)] == [Rule.FELL_AND_DOWN]


def test_rhythmic_shaking_on_the_floor_is_no_walk():
    shaking = lie(20) * (1 + 0.2 * np.sin(np.arange(20 * RATE) * 0.3))[:, None]
    pat = Wearer().does(falling(1), shaking)
    assert pat.verdicts == ["alarm"]
    assert not pat.of(AllClear)


def test_sitting_up_without_ever_walking_alarms_in_the_end():
    fidgeting = stand(70) + struggling(70) - lie(70)
    pat = Wearer().does(falling(2), get_up(), fidgeting)
    assert [settled.reason for settled in pat.of(FallSettled)] == ["fell, and has not walked since"]


@pytest.mark.parametrize(("placement", "verdict"), [("pocket", "cancelled"), ("wrist", "alarm")])
def test_only_a_phone_is_taken_to_be_put_down(placement, verdict):
    pat = Wearer(placement, probability=0.8).does(falling(0), on_table(70))
    assert pat.verdicts == [verdict]


def test_a_phone_that_lands_in_a_bag_and_is_carried_off_summons_nobody():
    pat = Wearer("pocket").does(falling(0), walk(15)[:, [0, 2, 1]])
    assert pat.verdicts == ["cancelled"]


def test_a_free_fall_with_a_living_body_after_it_alarms():
    pat = Wearer(probability=1.0).does(walk(8), drop()[:36], lie(70))
    assert pat.verdicts == ["alarm"]


def test_walking_after_an_alarm_clears_it_even_after_a_restart():
    pat = Wearer().does(falling()).restarts().does(lie(5), get_up(), walk(10))
    assert [clear.cause for clear in pat.of(AllClear)] == [pat.of(Concern)[0].cause]
    assert [ended.outcome for ended in pat.of(AlertEnded)] == ["cleared"]


@pytest.mark.parametrize("samples", [falling(0)[:-RATE], falling(4)])
def test_a_stream_that_dies_after_an_impact_escalates(samples):
    (concern,) = Wearer().does(samples).waits(20).of(Concern)
    assert "gone silent" in concern.message


def test_a_restart_with_a_suspicion_open_escalates():
    pat = Wearer().does(falling(4))
    assert pat.monitor.latest(FallPending).value
    assert pat.restarts().verdicts == ["alarm"]
    assert not pat.monitor.latest(FallPending).value


def test_lost_batches_after_an_impact_hide_nothing():
    assert Wearer().does(falling(0)).waits(5).does(lie(20)).verdicts == ["alarm"]


def test_a_second_fall_after_an_uncleared_alarm_is_a_new_alert():
    pat = Wearer().does(falling()).hears(Acknowledge).does(get_up(), stand(5), fall(), lie(20))
    assert len({concern.cause for concern in pat.of(Concern)}) == len(pat.of(Alert)) == 2
    pat.does(get_up(), walk(10))
    assert [ended.outcome for ended in pat.of(AlertEnded)] == ["replaced"]


def test_an_ended_alert_is_not_raised_again_by_lying_on():
    pat = Wearer().does(falling()).hears(AllIsWell).does(lie(90), get_up(), walk(10))
    assert len(pat.of(Concern)) == 1
    assert not pat.of(AllClear)


def test_one_fall_on_two_devices_is_one_concern():
    pat = Wearer().does(falling(), wrist=[falling()])
    assert len(pat.of(Fall)) == 2
    assert len(pat.of(Concern)) == 1
    pat.does(get_up(), walk(10), wrist=[get_up(), walk(10)])
    assert len(pat.of(AllClear)) == 1


def test_a_device_that_reports_the_same_fall_late_raises_no_second_concern():
    pat = Wearer().does(falling(), wrist=[falling(0)]).hears(AllIsWell).waits(30)
    assert len(pat.of(Fall)) == 2
    assert len(pat.of(Concern)) == 1


def test_a_waving_arm_does_not_clear_what_the_waist_felt():
    pat = Wearer().does(falling(), wrist=[falling(2), get_up(), walk(14)])
    assert pat.of(Concern)
    assert not pat.of(AllClear)


def test_false_alarms_raise_the_threshold_for_good_but_within_bounds():
    pat = Wearer(probability=0.71).does(falling(70)).hears(FalseAlarm).restarts()
    assert len(pat.does(get_up(), falling(5), get_up(), walk(10)).of(Fall)) == 1
    pat.probability = 0.88
    for _ in range(8):
        pat.does(falling(70)).hears(FalseAlarm)
    assert len(pat.of(Concern)) == 9


def test_a_false_alarm_from_another_sensor_leaves_the_threshold():
    pat = Wearer(probability=0.71).hears(Concern, "fall", Level.URGENT, "A radar said so.")
    assert pat.hears(FalseAlarm).does(falling()).of(Fall)


@pytest.mark.parametrize(
    ("on", "room", "placement", "activity", "alarms"),
    [
        (True, "bathroom", "waist", "lying", 1),
        (False, "bathroom", "waist", "lying", 0),
        (True, "lounge", "waist", "lying", 0),
        (True, "bedroom", "chest", "lying", 0),
        (True, "kitchen", "pocket", "lying", 0),
        (True, "kitchen", "waist", "unknown", 0),
    ],
)
def test_lying_without_an_impact(on, room, placement, activity, alarms):
    pat = Wearer(placement, without_impact=on).hears(Room, room)
    pat.hears(WornActivity, activity, NOON, "main", placement).does(lie(40))
    assert len(pat.of(Concern)) == alarms


def test_no_samples_are_saved():
    assert len(json.dumps(Wearer().does(falling(4)).monitor.save()["falls"])) < 1000


@pytest.mark.parametrize("options", [{"threshold": 2}, {"patience": 0}, {"rules": {"down": 0}}])
def test_senseless_options_are_refused(options):
    with pytest.raises(InputError, match="bad option for falls"):
        Wearer(**options)


@pytest.mark.parametrize(
    ("fell", "down", "still", "rule", "second"),
    [
        (True, True, True, Rule.FELL_AND_STILL, 6),
        (True, True, False, Rule.FELL_AND_DOWN, 8),
        (False, True, True, Rule.DOWN_AND_STILL, 9),
        (False, True, False, Rule.DOWN, 14),
        (False, False, True, Rule.STILL, 3600),
    ],
)
def test_each_rule_fires_when_the_paper_says(fell, down, still, rule, second):
    rules = Rules()
    if fell:
        rules.fell()
    fired = [rules.step(RuleOptions(), down=down, still=still) for _ in range(second)]
    assert fired == [None] * (second - 1) + [rule]


def test_the_rules_can_be_tuned():
    pat = Wearer(rules={"short_window": 30, "long_window": 60}).does(falling(12))
    assert not pat.of(Concern)
    assert pat.does(lie(12)).of(Concern)


@pytest.mark.parametrize("name", ["sisfall", "mobifall", "fallalld_waist", "fallalld_chest"])
def test_recorded_falls_are_told_from_daily_movements(data, name):
    right = []
    for entry in islice(entries(data, f"falls/{name}"), 0, None, 17):
        monitor = Monitor(Profile(), detectors=[MotionDetector, FallDetector])
        suspected = any(type(each) is Fall for each in play(monitor, [recording(entry)]))
        right.append(suspected == (entry["fall"] == "1"))
    assert np.mean(right) >= 0.95
