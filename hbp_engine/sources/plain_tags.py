"""The plain format of body tags: `time,tag,x,y,z[,label]`, in metres."""

from math import nan
from operator import itemgetter
from typing import get_args

from ..detectors.body_tags.cleaning import is_plausible
from ..errors import InputError
from ..observations import BodyPlace, TagPosition
from .recording import ReadOptions, Recording
from .text import Table
from .times import parse_time
from .values import decimal

_REQUIRED = ("time", "tag", "x", "y", "z")
_PLACES: dict[str, BodyPlace] = {place: place for place in get_args(BodyPlace)}
_ALIASES: dict[str, BodyPlace] = {"neck": "chest", "waist": "belt", "wrist": "wrist_right"}


def is_tags(columns: list[str]) -> bool:
    """Whether a header is that of a plain file of body tags."""
    return set(_REQUIRED) <= set(columns)


def read_tags(table: Table, options: ReadOptions) -> Recording:
    """Read a plain file of body tags. A label column is ignored."""
    readings = [reading for reading, _ in read_labelled_tags(table, options)]
    absurd = sum(not is_plausible(reading) for reading in readings)
    dropped = {"without a possible position": absurd} if absurd else {}
    return Recording(readings, readings[0].time, readings[-1].time, dropped=dropped)


def read_labelled_tags(table: Table, options: ReadOptions) -> list[tuple[TagPosition, str]]:
    """Give the readings in order of time, each with its label or an empty one."""
    pick = itemgetter(*map(table.columns.index, _REQUIRED))
    label = table.columns.index("label") if "label" in table.columns else len(table.columns)
    rows = []
    for row in table.rows:
        if not "".join(row).strip() or row[0].strip().casefold() == table.columns[0]:
            continue
        try:
            time, tag, *point = pick(row)
            x, y, z = map(_metres, point)
            reading = TagPosition(parse_time(time, options.profile.zone), _place(tag), x, y, z)
        except IndexError:
            short = f"the row has {len(row)} cells, and the header {len(table.columns)}"
            raise table.error(short) from None
        except InputError as error:
            raise table.error(error) from None
        rows.append((reading, row[label].strip() if label < len(row) else ""))
    if not rows:
        raise InputError(f"{table.name}: there are no rows below the header")
    if not any(is_plausible(reading) for reading, _ in rows):
        raise InputError(f"{table.name}: no position is a possible one; they must be in metres")
    return sorted(rows, key=lambda row: row[0].time)


def _metres(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return decimal(cell) if cell.strip() else nan


def _place(cell: str) -> BodyPlace:
    name = "_".join(cell.casefold().split())
    if place := _PLACES.get(name) or _ALIASES.get(name):
        return place
    raise InputError(f"{cell[:40]!r} is not a place on the body: use {', '.join(_PLACES)}")
