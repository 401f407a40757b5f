"""Times 50 Hz motion through every detector: replayed from files, and live through a `Runner`.

OMP_NUM_THREADS=1 .venv/bin/python -m benchmarks.motion [FILE...]

Without files, it uses ten simulated minutes of walking without a pause, which is the most work.
Times are CPU times, of all threads.
"""

import asyncio
import sys
import time
from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from hbp_engine import Monitor, Profile, Runner, Store
from hbp_engine.runtime.playback import play
from hbp_engine.simulator.motion import RATE, walk
from hbp_engine.sources.files import read_file
from hbp_engine.sources.recording import ReadOptions

PROFILE = Profile(placement="waist")
ROUNDS = 3
LIVE_SECONDS = 60
"""Long enough to include two saves."""


def simulated_file(folder: Path) -> str:
    """Write a walk in the plain format."""
    samples, path = walk(600), folder / "walk.csv"
    rows = np.column_stack([np.arange(len(samples)) / RATE, samples])
    np.savetxt(path, rows, "%.2f", ",", header="time,ax,ay,az", comments="")
    return str(path)


def replay(path: str) -> tuple[float, float]:
    """Read a file and run every detector over it. Give its length and the time taken."""
    began = time.process_time()
    recording = read_file(path, ReadOptions(PROFILE))
    deque(play(Monitor(PROFILE), [recording]), maxlen=0)
    return recording.end - recording.start, time.process_time() - began


async def live(path: str, folder: Path) -> float:
    """Submit a batch each real second, and give the share of a core that it takes."""
    batches = list(islice(read_file(path, ReadOptions(PROFILE)).observations, LIVE_SECONDS))
    runner = Runner(PROFILE, Store(folder / "live.db"))
    await runner.start()
    began, used = time.monotonic(), time.process_time()
    for number, batch in enumerate(batches, 1):
        runner.submit([replace(batch, time=time.time())])
        await asyncio.sleep(began + number - time.monotonic())
    share = (time.process_time() - used) / (time.monotonic() - began)
    await runner.stop()
    return share


def main(files: Sequence[str]) -> None:
    """Print the speed of replay, and the cost of running live."""
    with TemporaryDirectory() as folder:
        paths = files or [simulated_file(Path(folder))]
        best = [min(replay(path) for _ in range(ROUNDS)) for path in paths]
        recorded, taken = map(sum, zip(*best, strict=True))
        print(f"replay: {recorded:.0f} s in {taken:.2f} s, {recorded / taken:.0f} times real time")
        print(f"live: {asyncio.run(live(paths[0], Path(folder))):.2%} of a core")


if __name__ == "__main__":
    if not all(Path(name).is_file() for name in sys.argv[1:]):
        sys.exit(__doc__)
    main(sys.argv[1:])
