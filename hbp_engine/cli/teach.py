"""`hbp teach`: learns rooms and tasks from labelled recordings, for `hbp replay --model`."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import get_args

from ..detectors.presence.room.quality import assess
from ..detectors.tasks.library import TaskLibrary
from ..detectors.tasks.model import TaskOptions, learn
from ..detectors.tasks.takes import summarise
from ..errors import InputError
from ..findings import RoomQuality
from ..findings.tasks import NO_TASK, TaughtTask
from ..profile import Placement, Profile
from ..sources.files import read_file, read_takes
from ..sources.recording import Recording
from .arguments import Commands, add_spelling, spelling
from .replay import tell_dropped
from .taught import Taught, blocks_of, learn_rooms


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "teach",
        help="learn rooms and tasks from labelled recordings",
        description="Learn rooms from signal strength files with a room column, "
        "and tasks from motion files with a label column.",
    )
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="time,source,rssi,room or time,ax,ay,az,label")
    add("--out", required=True, metavar="FILE", help="the model, for hbp replay --model")
    add("--placement", choices=get_args(Placement), default="pocket", help="of a worn sensor")
    add_spelling(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Write the model, and say how well it tells the rooms and the tasks apart."""
    if Path(arguments.out).resolve() in {Path(path).resolve() for path in arguments.files}:
        raise InputError(f"{arguments.out}: the model would overwrite this recording")
    reading = replace(
        spelling(arguments), profile=Profile(placement=arguments.placement), lessons=True
    )
    tasks, recordings = TaskLibrary(), []
    for path in arguments.files:
        if (takes := read_takes(path, reading)) is None:
            recordings.append(read_file(path, reading))
            tell_dropped([path], recordings[-1:])
        else:
            _add_takes(tasks, path, takes)
    learn(tasks, TaskOptions())
    taught = Taught(learn_rooms(each.observations for each in recordings), tasks)
    if not (taught.rooms or tasks.lessons):
        raise InputError(
            "there is nothing to learn: expected the columns time,source,rssi,room, "
            "with a room beside some usable readings, or time,ax,ay,az,label, with a usable take"
        )
    taught.write(arguments.out)
    lines = _describe(assess(0.0, taught.rooms.values())) if taught.rooms else []
    print(*lines, *map(_describe_task, tasks.summary()), sep="\n")
    return 0


def _add_takes(tasks: TaskLibrary, path: str, takes: list[tuple[str, Recording]]) -> None:
    for label, recording in takes:
        if label.casefold() not in {"", NO_TASK}:
            try:
                tasks.add(label, summarise(blocks_of(recording), recording.end))
            except InputError as error:
                print(f"hbp: {path}: a take of {label!r} is refused. {error}", file=sys.stderr)


def _describe_task(task: TaughtTask) -> str:
    if task.accuracy is None:
        return f"{task.name}: 1 take. Teach another to see how well it is recognised."
    other = f", and is most often taken for {task.confused_with}" if task.confused_with else ""
    return f"{task.name}: {len(task.takes)} takes, recognised {task.accuracy}% of the time{other}."


def _describe(quality: RoomQuality) -> list[str]:
    lines = [f"Learned: {', '.join(quality.rooms)}."]
    if quality.value is None:
        return [*lines, "Teach more, of two rooms at least, to see how well they are told apart."]
    lines.append(f"The rooms are told apart {quality.value}% of the time.")
    return lines + [
        f"  {room} is taken for {other} {share}% of the time."
        for room, other, share in quality.confused
    ]
