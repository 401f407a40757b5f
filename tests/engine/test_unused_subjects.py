"""A home pays only for the subjects that it has sources for."""

import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pytest

from hbp_engine import Monitor, Profile
from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Away, Finding, Room
from hbp_engine.observations import EndOfInput, Fix, Motion, Samples, SensorChange, SetAway
from hbp_engine.registry import registered, subjects
from hbp_engine.simulator import motion
from hbp_engine.store.codec import encode
from hbp_engine.testing import check_detector, simulated_observations


@pytest.fixture(scope="module")
def ambient():
    return [each for each in simulated_observations(3, "ordinary") if type(each) is SensorChange]


def test_outdoors_tasks_and_worn_falls_are_not_run_without_their_sources(ambient, monkeypatch):
    ran = set()
    for cls in registered():
        monkeypatch.setattr(
            cls,
            "observe",
            lambda self, event, observe=cls.observe: ran.add(self.name) or observe(self, event),
        )
    before = Monitor(Profile())
    before.feed(ambient[:100])
    saved = before.save()
    saved["routes"]["state"].popitem()  # As if a later release had added this field.
    Monitor(Profile(), saved=saved).feed(ambient[100:])
    unused = [each for each in subjects() if each.name in ("outdoors", "tasks")]
    assert "silence" in ran
    assert not ran & {cls.name for subject in unused for cls in subject.detectors}
    assert not ran & {"falls", "motion", "worn_activity", "pedometer", "body_tags", "slow_tag"}


@pytest.mark.parametrize("away", [False, True])
@pytest.mark.parametrize("restart", [False, True])
def test_waking_late_changes_nothing(ambient, monkeypatch, away, restart):
    end, walk = ambient[-1].time, motion.walk(30)
    first = [*ambient, SetAway(end, True), EndOfInput(end)] if away else ambient
    later = [
        Motion(end + 40, "phone", "pocket", Samples(end + 10 + np.arange(len(walk)) / 50, walk)),
        *(Fix(end + s, end + s, 50 + s / 1e5, 8.0, 5.0) for s in range(60, 900, 20)),
    ]

    def run():
        monitor = Monitor(Profile())
        found = monitor.feed(first)
        monitor = Monitor(Profile(), saved=monitor.save()) if restart else monitor
        found += monitor.feed(later) + monitor.advance(end + 90_000)
        assert not monitor.failures
        saved = monitor.save()
        told = [(type(each), each.time, each.kind and encode(each)) for each in found]
        return told, [saved[name] for name in ("falls", "tasks", "places", "routes", "discovery")]

    dormant = run()
    for cls in registered():
        monkeypatch.setattr(cls, "context", ())
    assert dormant == run()


def test_context_is_only_what_a_detector_consumes():
    assert all(set(cls.context) <= set(cls.consumes) for cls in registered())


@dataclass
class _Count:
    fixes: int = 0


class _FailsWhenAway(Detector[NoOptions, _Count]):
    name = "fails_when_away"
    watches = "nothing"
    consumes = (Fix, Away)
    context = (Away,)
    produces = (Finding,)

    def observe(self, event: Event) -> Iterable[Finding]:
        raise RuntimeError(type(event).__name__)


class _FindsInItsContext(_FailsWhenAway):
    consumes = (Fix, Room)
    context = (Room,)

    def observe(self, event):
        yield Finding(event.time)


def test_the_contract_refuses_a_detector_that_dormancy_would_silence(ambient):
    with pytest.raises(AssertionError, match="in its context alone"):
        check_detector(_FindsInItsContext, ambient[:50])


def test_a_detector_that_fails_on_waking_is_left_out_once():
    monitor = Monitor(Profile(), detectors=[*registered(), _FailsWhenAway])
    monitor.feed([SetAway(1, True)])
    assert not monitor.failures
    monitor.feed([Fix(2, 2, 50.0, 8.0), Fix(3, 3, 50.0, 8.0)])
    assert [failure.value for failure in monitor.failures] == ["fails_when_away"]


def test_a_home_with_only_ambient_sensors_loads_no_scipy_and_no_model():
    program = """
import sys
from hbp_engine import Monitor, Profile, models
from hbp_engine.findings import DayScore
from hbp_engine.testing import simulated_observations
monitor = Monitor(Profile())
found = monitor.feed(simulated_observations(30, "ordinary"))
assert any(isinstance(each, DayScore) for each in found)
assert not Monitor(Profile(), saved=monitor.save()).failures
assert not monitor.failures
assert not models.load.cache_info().currsize
print(*sys.modules)
"""
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "scipy" not in loaded
