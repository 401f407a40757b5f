"""Jolts that are watched for minutes, and all else that is known of them. It is all simulated."""

import numpy as np
import pytest

from hbp_engine.detectors.coverage import CoverageDetector
from hbp_engine.detectors.falls.jolts import Jolts
from hbp_engine.detectors.motion.worn_activity import WornActivityDetector
from hbp_engine.detectors.silence import SilenceDetector
from hbp_engine.findings import (
    Alert,
    Carried,
    Concern,
    Coverage,
    Evidence,
    Fall,
    FallPending,
    FallSettled,
    Room,
    SignOfLife,
)
from hbp_engine.observations import EndOfInput, FalseAlarm, OnBody, Role, Samples, Source
from hbp_engine.simulator.motion import RATE, get_up, lie, on_table, stand, walk
from hbp_engine.sources.batching import motion_recording
from hbp_engine.units import DAY, MINUTE

from .test_falls import NOON, Wearer, falling, struggling

WAIT = 490
"""Seconds, a little more than an unclear jolt is watched for."""


def restless(share):
    """Lie for `WAIT`, moving for this share of the time."""
    moving = round(10 * share)
    return np.concatenate([struggling(moving), lie(10 - moving)] * (WAIT // 10))


def minutes_to_alert(pat):
    return [round((alert.time - NOON) / MINUTE) for alert in pat.of(Alert)]


def test_a_doubtful_fall_leaves_the_entity_off_and_alerts_after_a_minute():
    pat = Wearer("wrist", probability=0.8).does(falling(70))
    assert (len(pat.of(Fall)), pat.of(FallPending), minutes_to_alert(pat)) == (1, [], [1])
    assert pat.of(Alert)[0].message == (
        "Pat may have fallen at 12:00, when their device felt a jolt. "
        "Nothing has shown since that they are up."
    )


def test_a_faint_jolt_is_watched_in_silence_until_minutes_bear_it_out():
    pat = Wearer("wrist", probability=0.2).does(falling(400))
    assert pat.of(Fall) == pat.of(Alert) == []
    assert minutes_to_alert(pat.does(lie(90))) == [8]
    assert (len(pat.of(Fall)), pat.verdicts) == (1, ["alarm"])


def test_a_faint_jolt_that_comes_to_nothing_leaves_no_trace():
    pat = Wearer("wrist", probability=0.2).does(falling(30), get_up(), walk(10), stand(WAIT))
    assert pat.of(Fall) == pat.of(FallSettled) == []


@pytest.mark.parametrize(("probability", "alerts"), [(0.2, 0), (0.8, 1), (0.99, 1)])
def test_the_harder_the_jolt_the_more_they_may_move(probability, alerts):
    pat = Wearer("wrist", probability=probability).does(falling(0), restless(0.5))
    assert len(pat.of(Alert)) == alerts


def test_the_watch_goes_on_through_a_restart():
    pat = Wearer("wrist", probability=0.3).does(falling(100)).restarts().does(lie(340))
    assert len(pat.of(Alert)) == 1


def test_a_stream_that_stops_after_an_unclear_jolt_is_no_fall():
    pat = Wearer(probability=0.8).does(falling(5)).waits(1100)
    assert (pat.verdicts, pat.of(Concern)) == (["cancelled"], [])


def test_a_recording_that_merely_ends_is_no_fall():
    pat = Wearer(probability=1.0).does(falling(2)).hears(EndOfInput).waits(600)
    assert (len(pat.of(Fall)), pat.of(Concern)) == (1, [])


@pytest.mark.parametrize(
    ("certain", "shows", "alerts"),
    [(True, Evidence.WALKED, 0), (True, Evidence.MOVED, 1), (False, Evidence.WALKED, 1)],
)
def test_only_their_own_walk_through_the_home_cancels_it(certain, shows, alerts):
    pat = Wearer("wrist", probability=0.8).does(falling(30))
    pat.hears(SignOfLife, "kitchen", Role.MOTION, certain, shows).does(lie(WAIT))
    assert len(pat.of(Alert)) == alerts


def test_the_home_does_not_cancel_a_clear_fall():
    pat = Wearer(probability=1.0).does(falling(2), get_up(), stand(20) + struggling(20) - lie(20))
    pat.hears(SignOfLife, "kitchen", Role.MOTION).does(lie(40))
    assert len(pat.of(Alert)) == 1


def test_taking_the_watch_off_cancels_it():
    pat = Wearer("wrist", probability=0.8).does(falling(10))
    pat.hears(OnBody, Source("watch", Role.ON_BODY), False).does(lie(WAIT))
    assert [each.reason for each in pat.of(FallSettled)] == ["the watch was taken off"]


def test_a_watch_that_comes_to_lie_on_a_table_cancels_it():
    pat = Wearer("wrist", probability=0.8, also=[WornActivityDetector])
    assert pat.does(falling(0), on_table(WAIT)).verdicts == ["cancelled"]


@pytest.mark.parametrize(("room", "alerts"), [("bedroom", 0), ("lounge", 0), ("bathroom", 1)])
def test_the_room_weighs_on_a_faint_jolt(room, alerts):
    pat = Wearer("wrist", probability=0.45).hears(Room, room).does(falling(0), restless(0.3))
    assert len(pat.of(Alert)) == alerts


def test_a_second_device_that_felt_it_too_bears_it_out():
    story = [falling(0), restless(0.3)]
    assert not Wearer("wrist", probability=0.45).does(*story).of(Alert)
    assert len(Wearer("wrist", probability=0.45).does(*story, pocket=story).of(Alert)) == 1


def test_a_device_on_the_trunk_that_felt_nothing_cancels_it():
    pat = Wearer("wrist", probability=0.8).does(stand(10), waist=[stand(10)])
    pat.hears(Carried, True, "waist").does(falling(70), waist=[stand(81)])
    assert pat.verdicts == ["cancelled"]


@pytest.mark.parametrize(("sank", "alerts"), [(0.1, 1), (None, 0), (0.0, 0)])
def test_the_barometer_weighs_on_a_faint_jolt(sank, alerts):
    samples = np.concatenate([falling(0), restless(0.3)])
    times = NOON + np.arange(len(samples)) / RATE
    pressure = None
    if sank is not None:
        pressure = Samples(times[::RATE], 1000 + sank * (times[::RATE, None] > NOON + 9))
    pat = Wearer("wrist", probability=0.45)
    recording = motion_recording("main", "wrist", Samples(times, samples), None, pressure)
    pat.found += pat.monitor.feed(recording.observations)
    assert len(pat.of(Alert)) == alerts


def test_a_knock_and_then_staying_in_the_bathroom_shortens_the_limit():
    also = [CoverageDetector, SilenceDetector]
    pat = Wearer("wrist", probability=0.75, also=also).hears(Carried, True, "main")
    pat.hears(SignOfLife, "bathroom", Role.MOTION, True, Evidence.MOVED)
    pat.does(falling(0), restless(0.9), restless(0.9), restless(0.9))
    (alert,) = pat.of(Alert)
    assert (alert.value, minutes_to_alert(pat)) == ("inactivity", [20])
    assert alert.message.startswith("Pat's phone or watch felt a hard knock at 12:00 in the bath")


def test_everyday_jolts_are_learned_without_anybody_answering():
    pat = Wearer("wrist", probability=0.8).does(stand(3))
    pat.monitor._detectors["falls"].state.jolts["wrist"].worn = DAY
    for _ in range(8):
        pat.does(falling(2), get_up(), walk(10))
    assert len(pat.of(Fall)) <= 6
    pat.probability = 0.99
    assert len(pat.does(falling()).of(Alert)) == 1


def test_no_habit_excuses_more_than_a_third_of_the_odds():
    jolts = Jolts(worn=DAY)
    for _ in range(100):
        jolts.add(0.999, 0.7)
    assert jolts.allowance(0.7) == pytest.approx(1 / 3)
    jolts.worn += 15 * DAY
    assert jolts.allowance(0.7) == 1


def test_coverage_says_what_the_placement_can_be_relied_on_for():
    pat = Wearer("wrist", also=[WornActivityDetector, CoverageDetector]).does(walk(10))
    assert pat.monitor.latest(Coverage).limits == ("falls_wrist",)


def test_an_earlier_jolt_does_not_take_shaking_after_a_real_fall_for_a_walk():
    bump = stand(3)
    bump[RATE] *= 2.2
    pat = Wearer(probability=0.35).does(stand(8), bump, stand(20))
    pat.probability = 0.99
    shaking = lie(8) * (1 + 0.2 * np.sin(np.arange(8 * RATE) * 0.3))[:, None]
    assert len(pat.does(falling(1)[8 * RATE :], shaking, lie(20)).of(Alert)) == 1


def test_a_needless_alert_about_a_faint_jolt_stops_its_like_and_hides_no_fall():
    pat = Wearer("wrist", probability=0.2)
    for _ in range(3):
        pat.does(falling(WAIT)).hears(FalseAlarm)
    assert len(pat.of(Alert)) == 1
    pat.probability = 0.72
    assert len(pat.hears(Room, "bedroom").does(falling(70)).of(Alert)) == 2


def test_a_waving_arm_does_not_cancel_what_the_waist_felt():
    pat = Wearer(probability=0.85).does(falling(70), wrist=[falling(5), get_up(), walk(61)])
    assert len(pat.of(Alert)) == 1


def test_rolling_over_on_the_floor_is_still_being_down():
    assert Wearer(probability=0.85).does(falling(15), lie(60)[:, [2, 1, 0]]).verdicts == ["alarm"]


def test_a_hard_fall_whose_stream_dies_minutes_later_alerts():
    pat = Wearer("wrist", probability=0.999).does(falling(0), struggling(90)).waits(30)
    assert "gone silent" in pat.of(Alert)[0].message


def test_the_watch_is_drawn_out_after_an_outage():
    pat = Wearer(probability=0.85).does(falling(10)).restarts().waits(250).does(lie(400))
    assert pat.verdicts == ["alarm"]
