"""Weeks of wear as a histogram: the seconds spent in each cell of a grid, which is kept as text."""

from collections.abc import Iterable, Sequence
from math import isnan

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kmeans import nearest

from .description import WIDTH

Memory = dict[str, float]

STEP = 0.125
"""The width of a cell of the histogram, along each of its axes."""
MOST_CELLS = 500
_KEPT_CELLS = 400
"""The cells into which the rest are merged once there are too many."""
_FADE = 0.95
"""For each night after a day of wear, so that a day counts half after two weeks."""
_UNSEEN = "-"
_FAR = 100.0


def cell_of(values: Sequence[float]) -> str:
    """Give a letter for each value."""
    return "".join(
        _UNSEEN if isnan(each) else chr(ord("a") + round(each / STEP)) for each in values
    )


def points_of(cells: Iterable[str]) -> Array:
    """Give the middle of each cell, a row each."""
    codes = np.frombuffer("".join(cells).encode(), np.uint8).reshape(-1, 2 * WIDTH)
    return np.where(codes == ord(_UNSEEN), np.nan, (codes - float(ord("a"))) * STEP)


def remember(memory: Memory, cell: str) -> None:
    """Count a second. When there are too many cells, the rarest join their neighbours."""
    memory[cell] = memory.get(cell, 0.0) + 1
    if len(memory) > MOST_CELLS:
        cells = sorted(memory, key=memory.__getitem__, reverse=True)
        points = np.nan_to_num(points_of(cells), nan=_FAR)
        homes, _ = nearest(points[_KEPT_CELLS:], points[:_KEPT_CELLS])
        for rare, home in zip(cells[_KEPT_CELLS:], homes, strict=True):
            memory[cells[home]] += memory.pop(rare)


def faded(memory: Memory) -> Memory:
    """Let a day pass."""
    return {cell: round(count * _FADE, 2) for cell, count in memory.items() if count > 0.5}
