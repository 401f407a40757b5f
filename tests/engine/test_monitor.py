"""The monitor, the registry and the contract of a detector."""

import json
import random
import subprocess
import sys
from dataclasses import dataclass, field
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import Detector, InputError, Monitor, NoOptions, Profile, register
from hbp_engine.care import Care
from hbp_engine.findings import (
    Alert,
    BackgroundJob,
    Concern,
    Level,
    Room,
    SignOfLife,
    Status,
    Steps,
)
from hbp_engine.observations import SetAway
from hbp_engine.registry import registered
from hbp_engine.testing import check_detector, simulated_observations

from .home import Home

FEW_DAYS = simulated_observations(days=3)
OUTSIDE = """
from hbp_engine import Detector, NoOptions
from hbp_engine.findings import Concern, Level, SignOfLife

class Outside(Detector[NoOptions, NoOptions]):
    name, watches, consumes, produces = "outside", "it", (SignOfLife,), (Concern,)

    def observe(self, event):
        yield Concern(event.time, "counted", Level.NOTICE, "Seen")
"""


@dataclass
class Count:
    signs: int = 0
    seen: set[str] = field(default_factory=set)


class Counter(Detector[NoOptions, Count]):
    name = "counter"
    watches = "the count"
    consumes = (SignOfLife,)
    produces = (Concern, Steps, BackgroundJob)

    def observe(self, event):
        self.state.signs += 1
        yield Concern(event.time, "counted", Level.NOTICE, f"{self.state.signs} so far")


class Raises(Counter):
    def observe(self, event):
        raise ZeroDivisionError


class Spins(Counter):
    def observe(self, event):
        return self.advance(event.time)

    def advance(self, now):
        self.deadline = now
        return ()


class Echoes(Counter):
    consumes = (SignOfLife, Steps)

    def observe(self, event):
        yield Steps(event.time, 1)


class HasFailingJob(Counter):
    def observe(self, event):
        yield BackgroundJob(event.time, self.name, lambda: 1 / 0)


class CannotStart(Counter):
    def __init__(self, *arguments):
        raise OSError


class Undeclared(Counter):
    produces = (Room,)


class Forgets(Counter):
    signs = 0

    def observe(self, event):
        self.signs += 1
        yield Steps(event.time, self.signs)


class Backdates(Counter):
    def observe(self, event):
        yield Steps(event.time - 1, 1)


class Rolls(Counter):
    def observe(self, event):
        yield Steps(event.time, random.randrange(1000))


class Unsaveable(Counter):
    def observe(self, event):
        self.state.seen = object()
        return ()


@pytest.fixture(scope="module")
def weeks():
    return simulated_observations()


@pytest.mark.parametrize("detector", [*registered(), Care], ids=lambda detector: detector.name)
def test_every_detector_keeps_the_contract(detector, weeks):
    check_detector(detector, weeks)


@pytest.mark.parametrize(
    ("detector", "breach"),
    [
        (Undeclared, "without declaring"),
        (Forgets, "saved and restored"),
        (Backdates, "another time"),
        (Rolls, "same input"),
        (Spins, "has passed"),
        (Unsaveable, "not JSON"),
        (Count, "not a subclass"),
    ],
)
def test_the_contract_check_names_the_breach(detector, breach):
    with pytest.raises(AssertionError, match=breach):
        check_detector(detector, FEW_DAYS)


@pytest.mark.parametrize("detector", [Raises, Spins, Echoes, HasFailingJob, CannotStart])
def test_a_failing_detector_is_left_out_and_the_family_is_told(detector):
    home = Home(detectors=[*registered(), detector])
    home.move("kitchen")
    assert [failure.value for failure in home.monitor.failures] == ["counter"]
    assert home.all(Alert)[0].message.endswith("No longer watched: the count.")
    assert home.status == "attention"
    home.wait(hours=4)
    assert home.alerts == ["monitoring_fault", "inactivity"]


def test_the_fault_ends_at_a_restart_in_which_the_detector_works():
    home = Home(detectors=[*registered(), Raises])
    home.move("kitchen")
    home.detectors = None
    home.restart()
    assert home.monitor.latest(Status).alerts == ()


def test_a_detector_that_missed_the_end_of_away_mode_watches_after_a_restart():
    home = Home()
    home.move("kitchen")
    home.command(SetAway, True)
    stored = home.monitor.save()
    home.restart()
    home.monitor.leave_out("silence", RuntimeError("broken"))
    home.command(SetAway, False)
    home = Home(home.now + 60, saved=stored | home.monitor.save())
    home.move("kitchen")
    home.wait(hours=4)
    assert home.alerts == ["inactivity"]


def test_a_registered_detector_raises_alerts_until_it_is_withdrawn():
    undo = register(Counter)
    try:
        with pytest.raises(ValueError, match="already registered"):
            register(Counter)
        home = Home()
        home.potter(1)
    finally:
        undo()
    assert home.alerts == ["counted"]
    assert Counter not in registered()


@pytest.mark.parametrize(
    ("target", "kind"), [("outside:Outside", "counted"), ("gone:Missing", "monitoring_fault")]
)
def test_an_entry_point_is_loaded_or_its_absence_reported(tmp_path, target, kind):
    (tmp_path / "outside.py").write_text(OUTSIDE)
    package = tmp_path / "outside-1.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Name: outside\nVersion: 1\n")
    (package / "entry_points.txt").write_text(f"[hbp.detectors]\noutside = {target}\n")
    script = (
        f"import sys; sys.path.append({str(tmp_path)!r}); from tests.engine.home import Home;"
        "home = Home(); home.move('kitchen'); print(*home.alerts)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == kind


def test_the_engine_needs_neither_home_assistant_nor_the_lab():
    script = "import sys, hbp_engine.cli, hbp_engine.testing; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"homeassistant", "voluptuous", "probatio", "sklearn", "hmmlearn"} & set(modules)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"nobody": {}}, "no detector named 'nobody'"),
        ({"silence": {"speed": 1}}, "no option 'speed'; it has: patience"),
        ({"silence": {"patience": "much"}}, "expected float"),
        ({"silence": {"patience": 9}}, "between 0.5 and 2"),
    ],
)
def test_a_bad_option_names_its_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        Monitor(Profile(), options=options)


@settings(max_examples=10)
@given(st.lists(st.integers(0, len(FEW_DAYS)), max_size=20))
def test_the_findings_do_not_depend_on_how_the_input_is_cut(cuts):
    whole, pieces = Monitor(Profile()), Monitor(Profile())
    bounds = [0, *sorted(cuts), len(FEW_DAYS)]
    found = [f for start, end in pairwise(bounds) for f in pieces.feed(FEW_DAYS[start:end])]
    assert found == whole.feed(FEW_DAYS)


@settings(max_examples=10)
@given(st.integers())
def test_time_never_runs_backwards_whatever_the_order_of_the_input(seed):
    monitor = Monitor(Profile())
    shuffled = random.Random(seed).sample(FEW_DAYS, len(FEW_DAYS))
    times = [finding.time for finding in monitor.feed(shuffled)]
    assert times == sorted(times)
    assert not monitor.failures
    assert json.dumps(monitor.save(), allow_nan=False)


def test_a_detector_knows_of_away_mode_even_if_it_began_before_the_detector_did():
    class Watcher(Counter):
        def observe(self, event):
            seen.append(self.away_mode)
            return ()

    seen, home = [], Home()
    home.command(SetAway, True)
    home.detectors = [*registered(), Watcher]
    home.restart()
    home.move("kitchen")
    assert set(seen) == {True}
    home.command(SetAway, False)
    home.move("lounge")
    assert seen[-1] is False
