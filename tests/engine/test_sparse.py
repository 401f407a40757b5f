"""Absent and abnormal activity, with simulated streams, through a real monitor."""

import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from hbp_engine import Monitor, Profile
from hbp_engine.detectors.motion.slow_tag import SlowTagDetector
from hbp_engine.detectors.motion.sparse.detector import SparseDetector
from hbp_engine.detectors.motion.sparse.device import Device, Hour
from hbp_engine.detectors.motion.sparse.minutes import MinuteBuffer
from hbp_engine.detectors.motion.sparse.pattern import Summary, learn
from hbp_engine.detectors.walking.pattern_view import sparse
from hbp_engine.findings import (
    Alert,
    AlertEnded,
    Away,
    Concern,
    DayEnded,
    DayFeature,
    DayMarked,
    Level,
    Room,
    SignOfLife,
    Sleep,
    Whereabouts,
)
from hbp_engine.findings.sparse import ActivityPattern
from hbp_engine.numerics.kmeans import nearest
from hbp_engine.observations import (
    AcceptRoutine,
    DeviceChange,
    FalseAlarm,
    Role,
    Samples,
    SlowTagReading,
    Source,
    SparseMotion,
)
from hbp_engine.runner import Update
from hbp_engine.simulator.sparse import ScriptedSpell, stream
from hbp_engine.testing import check_detector
from hbp_engine.units import HOUR, MINUTE

PAT = Profile(name="Pat", time_zone="Europe/Lisbon")
TODAY = 1_774_911_600.0
"""Local midnight, two days after a change to summer time."""
CHAIR, PACING = (9, 14, "sitting"), (1, 4, "pottering")


def at(hour):
    return TODAY + hour * HOUR


def batches(first, last, *episodes, batch=HOUR):
    spans = [ScriptedSpell(at(start), at(end), doing) for start, end, doing in episodes]
    return list(stream(PAT, at(first), at(last), device="tag", episodes=spans, batch=batch))


@cache
def _learned(method):
    monitor = Monitor(PAT, detectors=[SparseDetector], options={"sparse": {"method": method}})
    found = monitor.feed(batches(-24 * (14 if method == "default" else 3), 0))
    assert method == "published" or not of(found, Alert)
    return json.dumps(monitor.save())


def settled(saved=None, method="default"):
    saved, options = json.loads(saved or _learned(method)), {"sparse": {"method": method}}
    return Monitor(PAT, saved=saved, detectors=[SparseDetector], options=options)


def live(monitor, events, *others):
    return monitor.feed(sorted([*others, *events], key=lambda event: event.time))


def of(found, kind):
    return [each for each in found if isinstance(each, kind)]


def test_a_day_in_a_chair_is_one_alert_that_ends_on_getting_up():
    found = settled().feed(batches(0, 15, CHAIR, (14, 15, "pottering"), batch=8 * MINUTE))
    (alert,), (ended,) = of(found, Alert), of(found, AlertEnded)
    assert (alert.value, alert.level) == ("absent_activity", Level.WARNING)
    assert "has not been up and about for 3 hours, since 09:00" in alert.message
    assert "usually move about" in alert.message
    assert at(14) < ended.time < at(14.2)


def test_a_night_of_pacing_is_one_alert_through_a_restart():
    monitor = settled()
    found = monitor.feed(batches(0, 2, PACING))
    found += settled(json.dumps(monitor.save())).feed(batches(2, 7, PACING))
    (alert,), (ended,) = of(found, Alert), of(found, AlertEnded)
    assert (alert.value, alert.level, alert.time) == ("abnormal_activity", Level.WARNING, at(3))
    assert "usually move hardly at all" in alert.message
    assert ended.time == at(5)


def test_a_busy_day_is_a_notice_before_it_is_a_warning():
    found = settled().feed(batches(0, 21, (16, 21, "walking")))
    assert [each.level for each in of(found, Alert)] == [Level.NOTICE, Level.WARNING]


def test_a_device_on_a_table_is_not_carried_and_a_still_night_is_usual():
    monitor = settled()
    assert not of(monitor.feed(batches(0, 18, (0, 6, "sitting"), (9, 18, "table"))), Alert)
    assert monitor.latest(ActivityPattern).value == "not_carried"


@pytest.mark.parametrize(
    "reasons",
    [
        [Sleep(at(9), True)],
        [Away(at(9), True)],
        [Whereabouts(at(9), "out", at(9))],
        [DeviceChange(at(9), Source("charger", Role.CHARGER), True)],
        [DayMarked(at(9), "a cold", "2026-03-31")],
        [Room(at(9.5 + hour), f"room {hour}") for hour in range(5)],
        [Alert(at(11), "inactivity", "id", Level.WARNING, "")],
    ],
    ids=lambda reasons: type(reasons[0]).__name__,
)
def test_stillness_that_is_explained_or_already_told_raises_nothing(reasons):
    assert not of(live(settled(), batches(0, 14, CHAIR), *reasons), Concern)


def test_hours_that_were_not_seen_are_not_idle():
    monitor = settled()
    found = monitor.feed(batches(0, 11, CHAIR)) + monitor.advance(at(13.5))
    assert monitor.latest(ActivityPattern).value == "no_data"
    found += settled(json.dumps(monitor.save())).feed(batches(14, 16, (9, 16, "sitting")))
    assert not of(found, Alert)


def test_an_alert_of_absence_outlasts_the_battery():
    monitor = settled()
    found = monitor.feed(batches(0, 14, CHAIR)) + monitor.advance(at(40))
    assert of(found, Alert)
    assert not of(found, AlertEnded)


def test_a_false_alarm_is_not_repeated_and_raises_the_thresholds():
    plain, told = settled(), settled()
    plain.feed(batches(0, 7, PACING))
    assert len(of(live(told, batches(0, 7, PACING), FalseAlarm(at(3.1))), Alert)) == 1
    before, after = (each.latest(ActivityPattern).hours[-1].thresholds for each in (plain, told))
    assert np.greater(after, before).all()


@pytest.mark.parametrize(("accepted", "alerts"), [(False, 5), (True, 1)])
def test_restless_nights_become_normal_only_when_accepted(accepted, alerts):
    nights = [(24 * day + 1, 24 * day + 4, "pottering") for day in range(5)]
    commands = [AcceptRoutine(at(9))] * accepted
    assert len(of(live(settled(), batches(0, 103, *nights), *commands), Alert)) == alerts


def test_as_published_one_hour_over_a_fixed_threshold_is_an_alert():
    monitor = settled(method="published")
    found = monitor.feed(batches(0, 2, (1, 2, "walking")))
    assert monitor.latest(ActivityPattern).hours[-1].thresholds == (1, 1.5, 3e5)
    assert [each.value for each in of(found, Alert)] == ["abnormal_activity"]


def test_the_summaries_give_the_scores_of_the_samples_themselves():
    window, hour = Summary(), Summary()
    magnitudes, smoothed, clocks = [], [], []
    for clock, batch in enumerate(batches(0, 24, (23, 24, "walking"))):
        (minutes,) = MinuteBuffer().add(batch.acceleration)
        (hour if clock == 23 else window).add(minutes, clock)
        raw = np.linalg.norm(batch.acceleration.values, axis=1) - 9.8
        magnitudes.append(raw)
        smoothed.append(np.convolve(raw, np.ones(4) / 4, "valid")[:, None])
        clocks.append(np.full(3600, clock))
    pattern = learn(window, standardise=False)
    centres = pattern.magnitude_centres
    before, now = (
        np.bincount(nearest(part, centres)[0], minlength=len(centres)) / len(part)
        for part in (np.vstack(smoothed[:23]), smoothed[23])
    )
    points = np.column_stack([np.concatenate(clocks), np.concatenate(magnitudes)])
    learned, new = points[:-3600], points[-3600:]
    axes = np.linalg.eigh(np.corrcoef(learned.T))[1]
    distance = np.abs((new - learned.mean(axis=0)) / learned.std(axis=0) @ axes).mean()
    assert pattern.compare(hour, 23)[:2] == pytest.approx(
        (np.abs(now - before).sum(), distance), rel=0.03
    )
    assert hour.windows.shape == (60, 58)


@seed(0)
@settings(max_examples=6, deadline=None)
@given(st.integers(45, 3600))
def test_the_size_of_the_batches_and_their_repetition_change_nothing(size):
    def hours(events):
        monitor = settled()
        monitor.feed(events)
        return monitor.latest(ActivityPattern).hours

    twice = [each for batch in batches(9, 11, batch=size) for each in (batch, batch)]
    assert hours(twice) == hours(batches(9, 11))


@pytest.mark.parametrize(("every", "followed"), [(1, True), (5, False)])
def test_a_tag_is_followed_only_if_it_reports_about_once_a_second(every, followed):
    samples, tag = batches(9, 10, (9, 10, "walking"))[0].acceleration, Source("t", Role.SLOW_TAG)
    rows = list(zip(samples.times, samples.values, strict=True))[:180:every]
    readings = [SlowTagReading(time, tag, tuple(values)) for time, values in rows]
    found = Monitor(PAT, detectors=[SparseDetector]).feed(readings)
    assert bool(of(found, ActivityPattern)) is followed


@pytest.mark.parametrize("value", [np.nan, np.inf, 0.0])
def test_placeholders_are_neither_stillness_nor_life(value):
    junk = SparseMotion(at(1), "tag", Samples(at(0) + np.arange(3600), np.full((3600, 3), value)))
    monitor = Monitor(PAT, detectors=[SparseDetector, SlowTagDetector])
    assert not of(monitor.feed([junk]), ActivityPattern | SignOfLife)


def test_movement_is_an_uncertain_sign_of_life_unless_it_is_old_news():
    walk, rest = batches(9, 11, (9, 10, "walking"), (10, 11, "table"))
    late = SparseMotion(at(12), "tag", walk.acceleration)
    signs = of(Monitor(PAT, detectors=[SlowTagDetector]).feed([walk]), SignOfLife)
    assert [each.certain for each in signs] == [False]
    assert not of(Monitor(PAT, detectors=[SlowTagDetector]).feed([rest, late]), SignOfLife)


@pytest.mark.parametrize(("doing", "shares"), [("sitting", [20]), ("table", [])])
def test_a_day_is_described_only_by_the_time_carried(doing, shares):
    day = batches(9, 14, (9, 10, "walking"), (10, 14, doing))
    ended = DayEnded(at(24), "2026-03-31", at(0), at(24), True, True)
    found = live(Monitor(PAT, detectors=[SparseDetector]), day, ended)
    assert [each.value for each in of(found, DayFeature)] == pytest.approx(shares, abs=1)


def test_the_card_has_two_days_of_scores_and_the_state_stays_small():
    card = json.loads(json.dumps(sparse(Update(standing=settled().standing()))))
    assert len(card["hours"]) == 48
    assert all(len(hour["scores"]) == len(hour["thresholds"]) == 3 for hour in card["hours"])
    assert sparse(Update()) is None
    assert len(_learned("default")) < 70_000


def test_it_keeps_the_contract():
    check_detector(SparseDetector, batches(-62, 0))


def test_a_real_watch_at_one_hertz_is_carried_through_hours_of_everyday_life(data):
    table = np.loadtxt(data / "everyday/bangle/log14.csv.gz", delimiter=",", skiprows=1)
    device, hour = Device("watch", tag=False), Hour(0, 12)
    for minutes in MinuteBuffer().add(Samples(TODAY + table[:, 0], table[:, 1:])):
        device.take(minutes, hour)
    assert 0 < hour.moving < hour.carried == hour.seen > 180
