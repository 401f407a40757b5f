"""A home pays only for the subjects that it has sources for."""

import subprocess
import sys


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
