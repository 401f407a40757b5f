import re
from pathlib import Path

import pytest

from tools.home_assistant import HomeAssistant, free_port, newest_environment


@pytest.fixture(autouse=True)
def sockets(loopback):
    return None


@pytest.fixture(scope="session")
def environment():
    return newest_environment()


@pytest.fixture
def home(environment, tmp_path):
    """The newest Home Assistant, with the integration from the release zip."""
    config = {
        "player": {},
        "recorder": {
            "exclude": {"domains": ["binary_sensor", "sensor"], "event_types": ["call_service"]}
        },
    }
    home = HomeAssistant(
        environment, tmp_path, free_port(), Path(__file__).parent / "player", config
    )
    try:
        home.start("Pat")
        yield home
    finally:
        home.stop()
    assert our_complaints(home) == []


def our_complaints(home):
    ours = re.compile(r"custom_components.hbp|hbp_engine|integration '?hbp'? (?!which has not)")
    return [line for line in home.log.splitlines() if ours.search(line)]
