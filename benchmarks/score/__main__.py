"""Prints one suite's figures as JSON: `python -m benchmarks.score SUITE DATA`."""

import argparse
import json
import shlex
import sys
from pathlib import Path

from . import activity, emergencies, falls, homes, locating
from .scorer import ScoreError, Scorer

SUITES = {
    "homes": homes.homes,
    "emergencies": emergencies.emergencies,
    "falls": falls.falls,
    "free_living": falls.free_living,
    "tags": falls.tags,
    "activity": activity.activity,
    "steps": activity.steps,
    "taught": activity.taught,
    "rooms": locating.rooms,
    "places": locating.places,
}


def main() -> None:
    """Run the suite that the arguments name."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.score", description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("data", type=Path, help="the folder that benchmarks.prepare has filled")
    parser.add_argument("--hbp", type=shlex.split, help="how to run the command, if not this one")
    parser.add_argument(
        "--only", default="", help="only the sets or emergencies with this in their name"
    )
    given = parser.parse_args()
    scorer = Scorer(given.data, given.hbp or [sys.executable, "-m", "hbp_engine"], given.only)
    try:
        figures = SUITES[given.suite](scorer)
    except ScoreError as error:
        sys.exit(str(error))
    if not figures:
        sys.exit(f"{given.data} has nothing for {given.suite} whose name holds {given.only!r}")
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
