"""Dynamic time warping (Sakoe and Chiba, 1978) of series with any number of channels.

A series has a row for each sample. A step goes down, across or diagonally, and costs the distance
between the two samples that it reaches.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal

import numpy as np

from .arrays import Array
from .distances import cdist

Metric = Literal["euclidean", "sqeuclidean", "cityblock"]


def accumulate(costs: Iterable[Array], *, open_start: bool = False) -> Iterator[Array]:
    """Turn each row of finite costs into the least total of a path that ends in each cell.

    Leading axes of a row are separate problems. With `open_start`, a path may begin anywhere in
    the first row, as in a search for a subsequence.
    """
    above: Array | None = None
    for row in costs:
        along = np.cumsum(row, axis=-1)
        if above is None:
            above = row if open_start else along
        else:
            entry = above.copy()
            np.minimum(above[..., 1:], above[..., :-1], out=entry[..., 1:])
            # A path enters the row at some cell and then runs along it: a running minimum.
            above = along + np.minimum.accumulate(entry + row - along, axis=-1)
        yield above


def distances(series: Array, others: Sequence[Array], metric: Metric = "euclidean") -> Array:
    """Give the total cost of the best warping of one series onto each of the others."""
    if not others:
        return np.empty(0)
    series, rest = _checked(series), [_checked(other) for other in others]
    if any(other.shape[1] != series.shape[1] for other in rest):
        raise ValueError("the series differ in their number of channels")
    lengths = np.array([len(other) for other in rest])
    padded = np.zeros((len(rest), lengths.max(), series.shape[1]))
    for target, other in zip(padded, rest, strict=True):
        target[: len(other)] = other
    samples = padded.reshape(-1, series.shape[1])
    costs = (cdist(sample[None], samples, metric).reshape(len(rest), -1) for sample in series)
    totals = np.empty(0)
    for row in accumulate(costs):
        totals = row[np.arange(len(rest)), lengths - 1]
    return totals


def _checked(series: Array) -> Array:
    series = np.asarray(series, dtype=float)
    if not series.size or not np.isfinite(series).all():
        raise ValueError("a series must have samples, and all must be finite")
    return series.reshape(len(series), -1)
