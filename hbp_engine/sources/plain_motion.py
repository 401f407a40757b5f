"""The plain motion format: `time,ax,ay,az[,gx,gy,gz][,pressure]`."""

from functools import partial

from ..errors import InputError
from .batching import motion_recording
from .numeric_table import read_numbers, samples_of
from .recording import ReadOptions, Recording
from .text import Table
from .times import parse_time

_REQUIRED = ("time", "ax", "ay", "az")
_ROTATION = ("gx", "gy", "gz")


def is_motion(columns: list[str]) -> bool:
    """Whether a header is that of a plain motion file."""
    return set(_REQUIRED) <= set(columns)


def read_motion(table: Table, options: ReadOptions) -> Recording:
    """Read a plain motion file. A label column is ignored."""
    turns = any(column in table.columns for column in _ROTATION)
    weighs = "pressure" in table.columns
    columns = [*_REQUIRED, *_ROTATION * turns, *["pressure"] * weighs]
    rows = read_numbers(table, columns, partial(parse_time, zone=options.profile.zone))
    if (acceleration := samples_of(rows, slice(1, 4))) is None:
        raise InputError(f"{table.name}: no row has values for all of ax, ay and az")
    return motion_recording(
        options.stream,
        options.profile.placement,
        acceleration,
        samples_of(rows, slice(4, 7)) if turns else None,
        samples_of(rows, slice(-1, None)) if weighs else None,
    )
