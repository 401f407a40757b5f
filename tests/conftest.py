import logging
import os
import random
import shutil
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
import pytest_socket
from hypothesis import HealthCheck, settings

from tools.home_assistant import free_port

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("seeded")
# Home Assistant's plugin has every query of the recorder logged, some of them past the capture.
logging.getLogger("sqlalchemy.engine").setLevel(logging.WARNING)
# Its camera, which no test uses, logs a traceback where libturbojpeg is not installed.
logging.getLogger("homeassistant.components.camera.img_util").disabled = True


def pytest_addoption(parser):
    parser.addoption(
        "--data", type=lambda text: Path(text).resolve(), help="the folder of real recordings"
    )


@pytest.fixture
def data(request):
    folder = request.config.getoption("--data")
    if folder is None or not folder.is_dir():
        pytest.skip("needs real recordings: pass --data=FOLDER")
    return folder


def allow_loopback():
    pytest_socket.enable_socket()
    pytest_socket.socket_allow_hosts(["127.0.0.1"])


@pytest.fixture
def loopback():
    allow_loopback()


def program(name):
    """Find a program that a test needs. Only outside CI is its absence a reason to skip."""
    if path := shutil.which(name) or shutil.which(name, path="/usr/sbin"):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {name}")


def unused_port():
    """Give a port that stays free until a server gets to it, and while that server restarts.

    Each worker has a share of its own, below those that the system hands to any connection.
    """
    worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    share = range(20000 + worker, 32000, int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", "1")))
    for port in random.SystemRandom().sample(share, 20):
        with suppress(OSError):
            return free_port(port)
    pytest.fail("found no free port")


@contextmanager
def mosquitto(folder, port):
    config = folder / "mosquitto.conf"
    config.write_text(f"listener {port} 127.0.0.1\nallow_anonymous true\n")
    command = [program("mosquitto"), "-c", config]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert any("running" in line for line in process.stderr)
        try:
            yield
        finally:
            process.terminate()


@pytest.fixture
def broker(loopback, tmp_path):
    """The port of a real Mosquitto."""
    with mosquitto(tmp_path, port := unused_port()):
        yield port
