"""Times replaying histories against merely parsing them with `csv` and `datetime`.

.venv/bin/python -m benchmarks.replay_history FILE.csv.gz...
"""

import csv
import gzip
import sys
from collections import deque
from collections.abc import Callable
from datetime import datetime
from timeit import timeit

from hbp_engine import Monitor, Profile
from hbp_engine.playback import play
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


def seconds(work: Callable[[str], object], path: str) -> float:
    """Give the best time of several rounds."""
    return min(timeit(lambda: work(path), "gc.enable()", number=1) for _ in range(ROUNDS))


if __name__ == "__main__":
    if not (paths := sys.argv[1:]):
        sys.exit(__doc__)
    times = [(seconds(parse, path), seconds(replay, path)) for path in paths]
    parsing, replaying = map(sum, zip(*times, strict=True))
    worst = max(slow / fast for fast, slow in times)
    print(f"parse {parsing:.2f} s, replay {replaying:.2f} s")
    print(f"ratio {replaying / parsing:.1f} in all, {worst:.1f} for the worst file")
