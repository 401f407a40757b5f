"""`hbp teach`: learns rooms from labelled recordings, for `hbp replay --model`."""

import argparse
from pathlib import Path
from typing import get_args

from ..detectors.room.quality import assess
from ..errors import InputError
from ..findings import RoomQuality
from ..profile import Placement, Profile
from ..sources.files import read_file
from ..sources.recording import ReadOptions
from ..taught import Taught, learn_rooms
from .arguments import Commands
from .replay import tell_dropped


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "teach",
        help="learn rooms from labelled recordings",
        description="Learn rooms from signal strength files with a room column.",
    )
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="time,source,rssi,room; gzipped or not")
    add("--out", required=True, metavar="FILE", help="the model, for hbp replay --model")
    add("--placement", choices=get_args(Placement), default="pocket", help="of a worn sensor")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Write the model, and say how well it tells the rooms apart."""
    if Path(arguments.out).resolve() in {Path(path).resolve() for path in arguments.files}:
        raise InputError(f"{arguments.out}: the model would overwrite this recording")
    reading = ReadOptions(Profile(placement=arguments.placement), lessons=True)
    recordings = [read_file(path, reading) for path in arguments.files]
    tell_dropped(arguments.files, recordings)
    taught = Taught(rooms=learn_rooms(each.observations for each in recordings))
    if not taught.rooms:
        raise InputError(
            "there is nothing to learn: expected the columns time,source,rssi,room, "
            "with a room beside some usable readings"
        )
    taught.write(arguments.out)
    print(*_describe(assess(0.0, taught.rooms.values())), sep="\n")
    return 0


def _describe(quality: RoomQuality) -> list[str]:
    lines = [f"Learned: {', '.join(quality.rooms)}."]
    if quality.value is None:
        return [*lines, "Teach more, of two rooms at least, to see how well they are told apart."]
    lines.append(f"The rooms are told apart {quality.value}% of the time.")
    return lines + [
        f"  {room} is taken for {other} {share}% of the time."
        for room, other, share in quality.confused
    ]
