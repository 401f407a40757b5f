"""`hbp simulate`: a simulated household's history, to try `hbp replay` on."""

import argparse
import csv
import sys
import time
from datetime import UTC, datetime
from itertools import chain

from ..profile import Profile
from ..simulator import SCENARIOS, Row, simulate
from ..sources.history import COLUMNS
from ..units import DAY
from .arguments import Commands, time_zone, whole_number


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "simulate",
        help="print the history of a simulated household",
        description="Print a simulated history that ends now, in Home Assistant's export format.",
    )
    add = parser.add_argument
    add("scenario", nargs="?", choices=SCENARIOS, default="ordinary", help="what happens last")
    add("--days", type=whole_number(1, 3650), default=42, help="default: 42")
    add("--seed", type=int, default=0, help="another seed gives other days")
    add("--time-zone", type=time_zone, default="UTC", metavar="TZ", help="default: UTC")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Print the history."""
    end = time.time()
    profile = Profile(time_zone=arguments.time_zone)
    rows = simulate(
        end - arguments.days * DAY, end, profile, arguments.scenario, seed=arguments.seed
    )
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(COLUMNS)
    # The last row carries a replay on to the present, however long the home has been silent.
    for row in chain(rows, [Row(end, "sun.sun", "above_horizon")]):
        stamp = datetime.fromtimestamp(row.time, UTC).isoformat(timespec="milliseconds")
        writer.writerow((row.entity_id, row.state, stamp.replace("+00:00", "Z")))
    return 0
