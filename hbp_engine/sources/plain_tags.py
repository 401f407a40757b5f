"""The plain format of body tags: `time,tag,x,y,z[,label]`, in metres."""

from collections.abc import Sequence
from functools import lru_cache
from typing import get_args

from hbp_engine.observations.anatomy import is_plausible

from ..errors import InputError
from ..observations import BodyPlace, TagPosition
from .cells import keyword
from .file_limits import MOST_HELD_READINGS, at_most
from .recording import ReadOptions, Recording
from .spool import Built, Row, Timeline
from .table import Table
from .times import check_serials

REQUIRED = ("time", "tag", "x", "y", "z")
_PLACES: dict[str, BodyPlace] = {place: place for place in get_args(BodyPlace)}
_ALIASES: dict[str, BodyPlace] = {"neck": "chest", "waist": "belt", "wrist": "wrist_right"}
_label = lru_cache(keyword)


def is_tags(columns: list[str]) -> bool:
    """Whether a header is that of a plain file of body tags."""
    return set(REQUIRED) <= set(columns)


def read_tags(table: Table, options: ReadOptions) -> Recording:
    """Read a plain file of body tags. A label column is ignored."""
    timeline, absurd = _rows(table, options, ())
    dropped = {"without a possible position": absurd} if absurd else {}
    return Recording(Built(TagPosition, timeline), timeline.start, timeline.end, dropped=dropped)


def read_labelled_tags(table: Table, options: ReadOptions) -> list[tuple[TagPosition, str]]:
    """Give the readings in order of time, each with its label or an empty one."""
    timeline, _ = _rows(table, options, ["label"])
    return [(TagPosition(*row[:-1]), row[-1]) for row in timeline]


def _rows(table: Table, options: ReadOptions, label: Sequence[str]) -> tuple[Timeline, int]:
    """Give the rows, and how many of them cannot be true."""
    times, number, absurd = options.times(table), table.numbers.read, 0

    def parse(stamp: str, tag: str, x: str, y: str, z: str, *label: str) -> Row:
        nonlocal absurd
        row = times.read(stamp), _place(tag), number(x), number(y), number(z)
        absurd += not is_plausible(TagPosition(*row))
        return (*row, _label(options.answers.read(label[0]))) if label else row

    rows = table.read(parse, REQUIRED, label)
    timeline = Timeline(at_most(rows, MOST_HELD_READINGS, table.name, "rows") if label else rows)
    if absurd == len(timeline):
        raise InputError(f"{table.name}: no position is a possible one; they must be in metres")
    check_serials(table.name, timeline)
    return timeline, absurd


def _place(cell: str) -> BodyPlace:
    if place := _PLACES.get(cell) or _PLACES.get(name := keyword(cell)) or _ALIASES.get(name):
        return place
    raise InputError(f"{cell[:40]!r} is not a place on the body: use {', '.join(_PLACES)}")
