"""Compares this checkout with another, such as a release, in memory and in speed.

.venv/bin/python -m benchmarks.release OTHER_CHECKOUT DATA_FOLDER

Each figure comes from a process of its own, and is the least of several, in which the checkouts
take turns. Times are processor time. Memory is the growth of a process that has imported numpy,
Home Assistant and the components that the manifest names, when it imports the integration and
replays a home with only ambient sensors.
"""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from hbp_engine.units import DAY

from .scaling import FORMATS

_HERE = Path(__file__).parents[1]
_DENSE_DAYS = 3

# These programs run in both checkouts, so they use only what the two have in common.
_REPLAY = """
from itertools import batched
from hbp_engine import Monitor, Profile
from hbp_engine.sources.files import read_file
from hbp_engine.sources.recording import ReadOptions

def replay(path):
    monitor, recording = Monitor(Profile()), read_file(path, ReadOptions())
    for batch in batched(recording.observations, 256):
        monitor.feed(batch)
    monitor.advance(recording.end)
    assert not monitor.failures
"""
_SECONDS = f"""
import sys, time
import scipy.cluster.hierarchy, scipy.cluster.vq, scipy.linalg, scipy.ndimage, scipy.spatial
{_REPLAY}
began = time.process_time()
for path in sys.argv[1:]:
    replay(path)
print(time.process_time() - began)
"""
_MEGABYTES = f"""
import gc, json, logging, os, sys
from importlib import import_module
from pathlib import Path
import homeassistant.bootstrap, numpy

def resident():
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

logging.disable()
platforms = ["binary_sensor", "button", "event", "select", "sensor", "switch"]
manifest = json.loads(Path("custom_components/hbp/manifest.json").read_text())
for name in [*platforms, *manifest["dependencies"], *manifest["after_dependencies"]]:
    import_module("homeassistant.components." + name)
alone = resident()
for name in [*platforms, "config_flow"]:
    import_module("custom_components.hbp." + name)
{_REPLAY}
replay(sys.argv[1])
print((resident() - alone) / 1e6)
"""


def measure(checkout: Path, program: str, files: Sequence[Path]) -> float:
    """Run a program in a checkout, and give the number that it prints."""
    # Compiling takes memory, so later rounds must find the bytecode of the first.
    environment = os.environ | {"OMP_NUM_THREADS": "1", "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", program, *map(str, files)]
    return float(subprocess.check_output(command, cwd=checkout, env=environment))


def main() -> None:
    """Read the arguments, and measure."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the folder of another checkout")
    parser.add_argument("data", type=Path, help="the folder with homes/tihm and activity/hapt")
    parser.add_argument("--rounds", type=int, default=3, help="at least 2")
    parser.add_argument("--files", type=int, default=3, help="how many of each data set")
    arguments = parser.parse_args()
    homes, worn = (
        sorted((arguments.data.resolve() / folder).glob("*.csv.gz"))
        for folder in ("homes/tihm", "activity/hapt")
    )
    if not (homes and worn and (arguments.other / "hbp_engine").is_dir()):
        parser.error("the checkout or a data set is missing")
    if arguments.rounds < 2 or arguments.files < 1:
        parser.error("it takes at least two rounds and one file")
    homes, worn = (
        files[:: max(len(files) // arguments.files, 1)][: arguments.files]
        for files in (homes, worn)
    )
    with TemporaryDirectory() as folder:
        dense = Path(folder) / "dense.gpx"
        dense.write_text("\n".join(FORMATS["gpx"][0](_DENSE_DAYS * DAY)))
        for name, program, files in (
            ("memory, MB", _MEGABYTES, homes[:1]),
            ("history, s", _SECONDS, homes),
            ("motion, s", _SECONDS, worn),
            ("dense positions, s", _SECONDS, [dense]),
        ):
            rounds = [
                [measure(checkout, program, files) for checkout in (arguments.other, _HERE)]
                for _ in range(arguments.rounds)
            ]
            there, here = map(min, zip(*rounds, strict=True))
            print(
                f"{name}: {there:.2f} there, {here:.2f} here, {here / there:.2f} times", flush=True
            )


if __name__ == "__main__":
    main()
