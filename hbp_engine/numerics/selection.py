"""Ways to choose among the columns of a table of features."""

from collections.abc import Callable, Iterable

import numpy as np

from .arrays import Array


def varying(table: Array, least: float = 0.0) -> list[int]:
    """Give the columns whose variance is above `least`. One with a NaN is left out."""
    return [int(column) for column in np.flatnonzero(table.var(axis=0) > least)]


def uncorrelated(table: Array, columns: Iterable[int], most: float = 0.95) -> list[int]:
    """Of varying columns, drop each whose Pearson's |r| with one kept before it is above `most`."""
    centred = table - table.mean(axis=0)
    units: dict[int, Array] = {}
    for column in columns:
        unit = centred[:, column] / np.linalg.norm(centred[:, column])
        if not units or np.abs(np.array(list(units.values())) @ unit).max() <= most:
            units[column] = unit
    return list(units)


def forward(columns: Iterable[int], score: Callable[[list[int]], float], most: int) -> list[int]:
    """Add the column that raises the score most, until none does or there are `most`."""
    chosen: list[int] = []
    left, best = list(columns), -np.inf
    while left and len(chosen) < most:
        scores = [score([*chosen, column]) for column in left]
        if max(scores) <= best:
            break
        best = max(scores)
        chosen.append(left.pop(scores.index(best)))
    return chosen
