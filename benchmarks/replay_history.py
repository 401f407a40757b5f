"""Times replaying histories against merely parsing them with `csv` and `datetime`.

.venv/bin/python -m benchmarks.replay_history FILE.csv.gz...
"""

import csv
import gzip
import sys
from collections import deque
from datetime import datetime
from functools import partial
from time import process_time
from timeit import timeit

from hbp_engine import Monitor, Profile
from hbp_engine.runtime.playback import play
from hbp_engine.sources.files import read_file
from hbp_engine.sources.recording import ReadOptions

ROUNDS = 5


def parse(path: str) -> object:
    """Read every row, and turn its time into a number."""
    with (gzip.open if path.endswith(".gz") else open)(path, "rt", newline="") as file:
        rows = csv.reader(file)
        next(rows)
        return [(entity, state, datetime.fromisoformat(t).timestamp()) for entity, state, t in rows]


def replay(path: str) -> object:
    """Read the file, and run every detector over it."""
    return deque(play(Monitor(Profile()), [read_file(path, ReadOptions())]), maxlen=0)


def seconds(path: str) -> tuple[float, float]:
    """Give the least processor time of parsing and of replaying, which take turns."""
    rounds = [
        [timeit(partial(work, path), "gc.enable()", process_time, 1) for work in (parse, replay)]
        for _ in range(ROUNDS)
    ]
    parsing, replaying = map(min, zip(*rounds, strict=True))
    return parsing, replaying


if __name__ == "__main__":
    if not (paths := sys.argv[1:]) or paths[0].startswith("-"):
        sys.exit(__doc__)
    times = [seconds(path) for path in paths]
    parsing, replaying = map(sum, zip(*times, strict=True))
    worst = max(slow / fast for fast, slow in times)
    print(f"parse {parsing:.2f} s, replay {replaying:.2f} s")
    print(f"ratio {replaying / parsing:.1f} in all, {worst:.1f} for the worst file")
