"""Reads columns of numbers from a table."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import hypot, nan

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..observations import Samples
from .spool import Row, in_blocks
from .table import Table

_LARGEST = 1e9
_BLOCK = 4096


def number_parser(table: Table, read_time: Callable[[str], float]) -> Callable[..., Row]:
    """Make the parser of a time and of numbers after it. An empty cell is NaN."""
    careful = table.numbers.read
    quick: Callable[[str], float] = float if table.numbers.has_points else careful

    def parse(stamp: str, *cells: str) -> Row:
        time = read_time(stamp)
        try:
            values = tuple(map(quick, cells))
        except ValueError:  # Some cell is not a plain number.
            values = tuple([careful(cell) if cell else nan for cell in cells])
        if not hypot(*values) <= _LARGEST and any(abs(value) > _LARGEST for value in values):
            raise InputError("a value is too large to be a reading")
        return time, *values

    return parse


def arrays_of(rows: Iterable[Row]) -> Iterator[Array]:
    """Give rows of numbers some thousands at a time. The last few join those before them."""
    held: list[Row] = []
    for block in in_blocks(rows, _BLOCK):
        if held and len(block) == _BLOCK:
            yield np.array(held)
            held = []
        held += block
    if held:
        yield np.array(held)


def split(rows: Array, channels: Mapping[str, Sequence[str]]) -> dict[str, Samples]:
    """Give each channel the rows in which its columns, which follow the time, all have values."""
    found, first = {}, 1
    for name, columns in channels.items():
        values = rows[:, first : first + len(columns)]
        if (whole := np.isfinite(values).all(axis=1)).any():
            found[name] = Samples(rows[whole, 0], values[whole])
        first += len(columns)
    return found
