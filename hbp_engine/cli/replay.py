"""`hbp replay`: what the monitor would have found in recorded files."""

import argparse
import json
import sys
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any, get_args

from ..errors import InputError
from ..findings import Finding
from ..monitor import Monitor, Snapshot
from ..profile import Placement, Profile
from ..runtime.playback import play
from ..sources.file_limits import MOST_YEARS
from ..sources.files import read_file
from ..sources.recording import ReadOptions, Recording
from ..store.codec import encode
from ..units import DAY
from .arguments import (
    Commands,
    add_spelling,
    mapping,
    option,
    place,
    spelling,
    time_zone,
    whole_number,
    zone,
)
from .html_report import check_target, reported
from .report import report
from .taught import Taught


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "replay",
        help="run the monitor over recorded files",
        description="Merge the files into one person's timeline, and report what is found in it.",
    )
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="recognised by content, gzipped or not")
    add("--each", action="store_true", help="treat each file as a person of its own")
    add("--json", action="store_true", help="print a finding a line instead of a report")
    add("--report", type=Path, metavar="FILE.html", help="also write the report for a doctor")
    add("--name", default=Profile.name, help="the person's, for messages and the report")
    add("--time-zone", type=time_zone, default="UTC", metavar="TZ", help="default: UTC")
    add("--placement", choices=get_args(Placement), default="pocket", help="of a worn sensor")
    add("--model", metavar="FILE", help="what hbp teach has learned")
    add("--others", action="store_true", help="pets or visitors also trip the motion sensors")
    add("--height", type=whole_number(120, 220), metavar="CM", help="for body tags")
    add(
        "--place",
        type=place,
        action="append",
        default=[],
        metavar="USE:X,Y,X,Y",
        help="two corners of a bed or chair, such as lying:0,0,2,1.4",
    )
    add(
        "--zone",
        type=zone,
        action="append",
        default=[],
        metavar="NAME:LAT,LON[,RADIUS]",
        help="a named place, such as home:51.5,-0.12; without one, the home is learned",
    )
    add(
        "--map",
        type=mapping,
        action="append",
        default=[],
        metavar="ENTITY=ROLE[:ROOM]",
        help="say what an entity is, such as binary_sensor.pir_3=motion:kitchen, or skip it",
    )
    add(
        "--set",
        type=option,
        action="append",
        default=[],
        metavar="DETECTOR.OPTION=VALUE",
        help="set a detector's option, such as routine.method=published",
    )
    add_spelling(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Replay the files. A detector that fails makes the exit status 1."""
    if arguments.report:
        check_target(arguments.report, arguments.files, each=arguments.each)
    profile = Profile(
        name=arguments.name,
        time_zone=arguments.time_zone,
        others=arguments.others,
        placement=arguments.placement,
        places=tuple(arguments.place),
        zones=tuple(arguments.zone),
        height=arguments.height and arguments.height / 100,
    )
    reading = replace(spelling(arguments), profile=profile, sources=dict(arguments.map))
    options: dict[str, dict[str, Any]] = defaultdict(dict)
    for detector, name, value in arguments.set:
        options[detector][name] = value

    saved = _taught(arguments.model, arguments.placement) if arguments.model else None
    named: set[str] = set()
    failed = False
    for paths in [[path] for path in arguments.files] if arguments.each else [arguments.files]:
        monitor = Monitor(profile, options=options, saved=saved)
        recordings = _read(paths, reading)
        _check_span(paths, recordings)
        tell_dropped(paths, recordings)
        if skipped := sorted({name for each in recordings for name in each.skipped} - named):
            named.update(skipped)
            print(f"hbp: skipped as of no use (see --map): {', '.join(skipped)}", file=sys.stderr)
        findings = play(monitor, recordings)
        if arguments.report:
            findings = reported(findings, monitor, arguments.report)
        if arguments.json:
            _print_json(paths[0], findings)
        else:
            print(report(paths, profile, recordings, findings))
        failed |= bool(monitor.failures)
    return int(failed)


def _taught(path: str, placement: Placement) -> Snapshot:
    taught = Taught.read(path)
    placements = sorted({lesson.placement for lesson in taught.tasks.lessons.values()})
    if placements and placement not in placements:
        print(f"hbp: the model's tasks need --placement {placements[0]}", file=sys.stderr)
    return taught.snapshot()


def tell_dropped(paths: Sequence[str], recordings: Sequence[Recording]) -> None:
    """Count, on standard error, the readings that could not be used."""
    for path, recording in zip(paths, recordings, strict=True):
        if counts := [f"{count} {cause}" for cause, count in recording.dropped.items()]:
            print(f"hbp: {path}: readings dropped: {', '.join(counts)}", file=sys.stderr)


def _read(paths: Sequence[str], options: ReadOptions) -> list[Recording]:
    """Read each file's motion as a device of its own."""
    names = [f"device{number if number > 1 else ''}" for number in range(1, len(paths) + 1)]
    return [
        read_file(path, replace(options, stream=name))
        for path, name in zip(paths, names, strict=True)
    ]


def _check_span(paths: Sequence[str], recordings: Sequence[Recording]) -> None:
    """Every day between the first row and the last takes work, even one without rows."""
    start, first = min((each.start, path) for each, path in zip(recordings, paths, strict=True))
    end, last = max((each.end, path) for each, path in zip(recordings, paths, strict=True))
    if end - start > MOST_YEARS * 365.25 * DAY:
        since, until = (date(1970, 1, 1) + timedelta(seconds=time) for time in (start, end))
        raise InputError(
            f"{first} begins on {since} and {last} ends on {until}, over {MOST_YEARS} years later: "
            "correct the times, or replay files with clocks of their own with --each"
        )


def _print_json(path: str, findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.kind:
            print(json.dumps({"file": path, "kind": finding.kind, **encode(finding)}))
