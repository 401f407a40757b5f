"""`hbp tune`: a grid search of the fall rules' times and shares (Luštrek et al. 2009, 3.3)."""

import argparse
import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import groupby, product
from typing import Any, NamedTuple, Self

from ..detectors.falls import FallDetector
from ..detectors.falls.rules import RuleOptions
from ..detectors.motion.body_tags import BodyTagsDetector
from ..errors import InputError
from ..findings import FallSettled, Finding, Posture, StreamEnded
from ..monitor import Monitor
from ..profile import Profile
from ..runtime.playback import play
from ..sources.files import read_labelled_file
from ..sources.recording import ReadOptions, Recording
from .arguments import Commands, add_spelling, spelling

_SHARES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_SHORT = (6, 8, 10, 15, 20)
_GRIDS: tuple[dict[str, Sequence[float]], ...] = (
    {"short_window": _SHORT, "fell_and_still": _SHARES},
    {"short_window": _SHORT, "fell_and_down": _SHARES},
    {"short_window": _SHORT, "down_and_still": _SHARES},
    {"long_window": (10, 15, 20, 30, 45, 60), "down": _SHARES},
    {"still_for": (1800, 3600, 7200, 14400)},
)
"""One for each rule."""
_MISS = 3
"""A missed fall costs as much as this many false alarms."""
_GRACE = 10.0
"""Seconds after the person is up again, in which an alarm is still about their fall."""
_UP = ("walking", "standing", "standing_up")


class _Errors(NamedTuple):
    missed: int
    false: int

    @property
    def cost(self) -> int:
        return _MISS * self.missed + self.false


@dataclass(frozen=True)
class _Trial:
    """What the tags showed in a recording, and from when to when the person had really fallen."""

    seen: list[Finding]
    falls: list[tuple[float, float]]

    @classmethod
    def read(cls, path: str, options: ReadOptions) -> Self:
        rows = read_labelled_file(path, options)
        readings = [reading for reading, _ in rows]
        recording = Recording(readings, readings[0].time, readings[-1].time)
        found = play(Monitor(Profile(), detectors=[BodyTagsDetector]), [recording])
        falls = []
        for up, run in groupby(rows, key=lambda row: row[1] in _UP):
            down = [] if up else list(run)
            if falling := [reading.time for reading, label in down if label == "falling"]:
                falls.append((falling[0], down[-1][0].time + _GRACE))
        return cls([each for each in found if isinstance(each, Posture | StreamEnded)], falls)

    def alarms(self, rules: RuleOptions) -> Iterator[float]:
        detector = FallDetector(Profile(), {"rules": asdict(rules)})
        for event in self.seen:
            due = [*detector.advance(detector.deadline)] if detector.deadline < event.time else []
            for finding in [*due, *detector.observe(event)]:
                if isinstance(finding, FallSettled) and finding.value == "alarm":
                    yield finding.time


def add_to(commands: Commands) -> None:
    """Add the command and its arguments."""
    parser = commands.add_parser(
        "tune",
        help="tune the fall rules on labelled recordings of body tags",
        description="Search each rule's time and share in turn, and print the option to set.",
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="time,tag,x,y,z,label; a fall is labelled falling"
    )
    add_spelling(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    """Print how the rules do as they are, how they do at best, and the option that sets that."""
    trials = [_Trial.read(path, spelling(arguments)) for path in arguments.files]
    if not (falls := sum(len(trial.falls) for trial in trials)):
        raise InputError("no row is labelled 'falling', so there is nothing to tune for")
    best = _search(trials)
    for name, rules in (("default", RuleOptions()), ("tuned", best)):
        missed, false = _errors(trials, rules)
        print(f"{name}: alarms for {falls - missed} of {falls} falls, and {false} false")
    print(f"--set 'falls.rules={json.dumps(asdict(best), separators=(',', ':'))}'")
    return 0


def _search(trials: Sequence[_Trial]) -> RuleOptions:
    """Go round the rules until none improves. A tie changes nothing, or as little as it can."""
    best, before = RuleOptions(), None
    while best != before:
        before = best
        for grid in _GRIDS:
            best = min(_variants(best, grid), key=lambda rules: _errors(trials, rules).cost)
    return best


def _variants(rules: RuleOptions, grid: dict[str, Sequence[float]]) -> list[RuleOptions]:
    """Give the rules themselves, then the valid points of a grid, the nearest first."""
    now = asdict(rules)
    points: list[dict[str, Any]] = [
        dict(zip(grid, values, strict=True)) for values in product(*grid.values())
    ]
    points.sort(key=lambda point: sum(abs(point[name] / now[name] - 1) for name in grid))
    valid = (p for p in points if (now | p)["short_window"] <= (now | p)["long_window"])
    return [rules, *(replace(rules, **point) for point in valid)]


def _errors(trials: Sequence[_Trial], rules: RuleOptions) -> _Errors:
    missed = false = 0
    for trial in trials:
        alarms = list(trial.alarms(rules))
        missed += sum(not any(a <= time <= b for time in alarms) for a, b in trial.falls)
        false += sum(not any(a <= time <= b for a, b in trial.falls) for time in alarms)
    return _Errors(missed, false)
