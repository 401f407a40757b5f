import pytest

from tools import demo
from tools.home_assistant import free_port, wait_for

from .conftest import our_complaints

pytestmark = pytest.mark.e2e


def test_the_demo_starts_with_a_routine_learned_and_plays_a_scenario(environment, tmp_path):
    home = demo.start(environment, tmp_path, free_port(), "ordinary")
    try:
        assert home.state("sensor.demo_resident_status")["state"] == "ok"
        assert home.state("sensor.demo_resident_learning_progress")["attributes"]["days"] >= 28
        home.call("hbp_demo.play", scenario="restless_nights")
        change = "binary_sensor.demo_resident_routine_change"
        wait_for(lambda: home.state(change)["state"] == "on", "the alert", 20)
        assert "night" in home.state(change)["attributes"]["message"]
        home.call("hbp_demo.move", scenario="fall")
        fall = "binary_sensor.demo_resident_fall"
        wait_for(lambda: home.state(fall)["state"] == "on", "the fall", 40)
    finally:
        home.stop()
    assert our_complaints(home) == []
