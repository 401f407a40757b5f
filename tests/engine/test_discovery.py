import json
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import InputError, Monitor, Profile
from hbp_engine.detectors.tasks.clusters.detector import DiscoveryDetector
from hbp_engine.detectors.tasks.clusters.devices import Devices
from hbp_engine.detectors.tasks.clusters.memory import MOST_CELLS, cell_of, remember
from hbp_engine.detectors.tasks.clusters.sitting import SittingDetector
from hbp_engine.findings import (
    ActiveTime,
    Away,
    Carried,
    Clusters,
    DayEnded,
    DayFeature,
    MotionBlock,
    Movement,
    ProlongedSitting,
    Sleep,
    StreamEnded,
)
from hbp_engine.findings.discovery import TimeSpent
from hbp_engine.monitor import run_job
from hbp_engine.observations import NameCluster, Samples
from hbp_engine.runtime.playback import play
from hbp_engine.simulator.motion import RATE, lie, on_table, stand, walk
from hbp_engine.sources.batching import motion_recording
from hbp_engine.testing import check_detector
from hbp_engine.units import HOUR

from .home import MONDAY, Home

DETECTORS = (DiscoveryDetector, SittingDetector)
SOON = {"discovery": {"first_minutes": 3}}


def change_height(metres):
    phase = np.linspace(0, 2 * np.pi, 2 * RATE)
    bow, felt = 0.25 * (1 - np.cos(phase)), 9.81 + metres * np.pi / 2 * np.sin(phase)
    return felt[:, None] * np.column_stack([0 * bow, np.cos(bow), np.sin(bow)])


def sit(seconds):
    """With the trunk as upright as in standing, so that only the drop tells them apart."""
    return np.concatenate([change_height(-0.4), stand(seconds), change_height(0.4)])


@cache
def round_of_life(sitting=60):
    return np.concatenate([walk(40), stand(40), sit(sitting), stand(20), walk(20)])


def blocks(samples, start, placement="waist"):
    for at, felt in enumerate(samples.reshape(-1, RATE, 3)):
        yield MotionBlock(start + at + 1, placement, placement, at, start, not at, felt, felt, felt)


class Wearer(Home):
    def __init__(self, **options):
        merged = {"discovery": SOON["discovery"] | options}
        super().__init__(detectors=DETECTORS, options=merged)

    def wear(self, samples, placements=("waist",)):
        seconds = [block for each in placements for block in blocks(samples, self.now, each)]
        worn = [Carried(self.now, True, each) for each in placements]
        self.now = seconds[-1].time
        ended = [StreamEnded(self.now, each) for each in placements]
        self.feed(*worn, *sorted(seconds, key=lambda block: block.time), *ended)

    def spend(self, minutes, *, active=False, stirred=True):
        for _ in range(round(minutes * 6)):
            self.now += 10
            self.feed(TimeSpent(self.now, 10, 10 * active, 10 * (not active), stirred))

    def end_day(self):
        self.feed(DayEnded(self.now, "2026-06-01", MONDAY, self.now, True, True))

    def day(self, samples, placements=("waist",)):
        """Give the movements that are shown."""
        self.wait(hours=24)
        self.found.clear()
        self.wear(samples, placements)
        shown = [each.value for each in self.all(Movement)]
        self.end_day()
        return shown

    @property
    def ids(self):
        return {cluster.name: cluster.id for cluster in self.value(Clusters)}


ROUND = ["Moving about", "Standing", "Sitting", "Standing", "Moving about", "unknown"]


@pytest.mark.parametrize("method", ["kmeans", "ward", "mixture"])
def test_each_kind_is_found_when_nine_tenths_of_the_time_is_sitting(method):
    pat = Wearer(method=method)
    pat.day(round_of_life(1100))
    assert pat.value(Clusters)[0].share == pytest.approx(0.9, abs=0.02)
    active = {cluster.name: cluster.active for cluster in pat.value(Clusters)}
    assert [active[name] for name in ROUND[:3]] == [True, False, False]
    pat.restart()
    assert pat.day(round_of_life()) == ROUND


def test_ids_and_names_outlast_nights_a_turned_device_and_a_new_kind():
    pat = Wearer()
    pat.day(round_of_life())
    pat.command(NameCluster, pat.ids["Sitting"], "  In the <b>armchair ")
    ids = pat.ids
    assert "In the <b>armchair" in pat.day(round_of_life()[:, [1, 2, 0]])
    pat.day(np.concatenate([walk(20), lie(200)]))
    assert ids.items() < pat.ids.items()
    assert "Lying" in pat.ids
    pat.command(NameCluster, ids["In the <b>armchair"], "")
    assert pat.ids["Sitting"] == ids["In the <b>armchair"]


def test_a_learning_that_is_lost_in_a_restart_is_asked_for_again():
    pat, jobs = Wearer(), []
    pat.monitor = Monitor(pat.profile, detectors=DETECTORS, options=SOON, defer=jobs.append)
    pat.wear(np.tile(round_of_life(), (2, 1)))
    assert len(jobs) == 1
    assert run_job(jobs[0]).result
    assert not pat.value(Clusters)
    pat.restart()
    pat.wear(walk(15))
    assert pat.monitor.latest(Clusters).learned == 100


def test_away_mode_learns_nothing():
    pat = Wearer()
    pat.feed(Away(pat.now, True))
    pat.wear(round_of_life())
    assert not pat.all(Clusters) + pat.all(ActiveTime)


def test_a_phone_and_a_watch_count_once_and_either_does_alone():
    pat = Wearer()
    pat.day(round_of_life(), ("waist", "wrist"))
    assert pat.monitor.save()["discovery"]["state"]["seconds"] == len(round_of_life()) // RATE
    assert pat.day(walk(20), ("wrist",)) == ["Moving about", "unknown"]
    assert pat.day(round_of_life()) == ROUND


@pytest.mark.parametrize("delay", [-2.4, 0, 3.1])
def test_a_watch_that_is_dated_wrongly_is_paired_with_the_same_second(delay):
    felt = np.concatenate([part for s in (7, 4, 9, 5, 8, 6) for part in (walk(s), stand(13 - s))])
    devices, both = Devices({}), [*blocks(felt, 0), *blocks(felt, delay, "wrist")]
    for stream in ("waist", "wrist"):
        devices.carry(stream, carried=True)
    moments = [m for block in sorted(both, key=lambda b: b.time) for m in devices.add(block)]
    assert devices.pairing.lag == pytest.approx(delay, abs=0.15)
    assert all(moment.values[0] == moment.values[4] for moment in moments[40:70])


def test_a_whole_monitor_discovers_from_a_worn_phone_but_not_from_one_on_a_table():
    def run(samples):
        felt = Samples(MONDAY + 9 * HOUR + np.arange(len(samples)) / RATE, samples)
        recording, monitor = (
            motion_recording("phone", "waist", felt),
            Monitor(Profile(), options=SOON),
        )
        list(play(monitor, [recording]))
        return monitor

    worn = run(np.concatenate([round_of_life(), walk(10)]))
    assert {cluster.name for cluster in worn.latest(Clusters).value} >= set(ROUND[:3])
    assert run(on_table(60)).latest(ActiveTime) is None


def test_an_hour_of_sitting_is_prolonged_until_a_real_break():
    pat, began = Wearer(), MONDAY + 9 * HOUR
    pat.spend(40)
    pat.spend(0.5, active=True)
    pat.restart(minutes=3)
    pat.spend(18)
    assert pat.monitor.latest(ProlongedSitting) == ProlongedSitting(began + HOUR, True, began)
    pat.spend(1.5, active=True)
    pat.spend(30)
    assert pat.value(ProlongedSitting) is False
    assert len(pat.all(ActiveTime)) <= 12
    pat.wait(minutes=3)
    assert pat.value(ProlongedSitting) is None
    assert (pat.value(ActiveTime), pat.monitor.latest(ActiveTime).sedentary) == (2, 88)


@pytest.mark.parametrize("why", ["asleep", "night", "on a charger"])
def test_rest_is_not_sitting(why):
    pat = Wearer()
    pat.wait(hours=14 * (why == "night"))
    pat.feed(Sleep(pat.now, why == "asleep"))
    pat.spend(90, stirred=why != "on a charger")
    assert not any(each.value for each in pat.all(ProlongedSitting))
    assert pat.value(ProlongedSitting) is (None if why == "on a charger" else False)


def test_a_day_of_wear_has_features_and_a_short_one_has_none():
    pat = Wearer()
    pat.day(round_of_life())
    assert not pat.all(DayFeature)
    pat.command(NameCluster, pat.ids["Moving about"], "walks")
    saved = pat.monitor.save()
    saved["discovery"]["state"]["today"] = {pat.ids["walks"]: 3600, "unknown": 8 * 3600}
    pat._open(json.loads(json.dumps(saved)))
    pat.spend(60, active=True)
    pat.spend(450)
    pat.end_day()
    features = {each.feature.label: each.value for each in pat.all(DayFeature)}
    assert features == {"time on walks": 60, "active time": 60, "sedentary time": 450}
    assert pat.value(ActiveTime) == 0


@settings(max_examples=3, derandomize=True, deadline=None)
@given(st.integers(0, 999))
def test_the_memory_is_bounded_and_loses_no_time(seed):
    memory = {}
    for values in np.random.default_rng(seed).random((1200, 8)).tolist():
        remember(memory, cell_of(values))
    assert len(memory) <= MOST_CELLS
    assert sum(memory.values()) == 1200


@pytest.mark.parametrize(
    "options",
    [
        {"discovery": {"method": "x"}},
        {"discovery": {"first_minutes": 0}},
        {"sitting": {"minutes": 0}},
    ],
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(InputError, match="bad option"):
        Monitor(Profile(), options=options)


@pytest.mark.parametrize("detector", [DiscoveryDetector, SittingDetector])
def test_the_contract_is_kept(detector):
    felt = Samples(MONDAY + 9 * HOUR + np.arange(40 * RATE) / RATE, walk(40))
    observations = list(motion_recording("phone", "waist", felt).observations)
    check_detector(detector, observations, restarts=detector is SittingDetector)
