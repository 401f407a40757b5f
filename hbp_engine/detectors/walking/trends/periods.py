"""Aggregation over periods, and by the recency-weighted scheme (Luštrek et al. 2009, 3.4.1)."""

from dataclasses import dataclass, field

import numpy as np

from hbp_engine.numerics.arrays import Array

from .series import MONTH, Rows

PERIODS = {"day": (1, 1), "week": (7, 4), "month": (MONTH, 10), "weighted": (MONTH, 10)}
"""Each one's length, and the fewest days with a value that make an aggregate."""


@dataclass(slots=True)
class Hours:
    """Today's measurements of one measure: their sum and number in each hour."""

    sums: dict[str, tuple[float, int]] = field(default_factory=dict)

    @property
    def count(self) -> int:
        """The number of measurements."""
        return sum(count for _, count in self.sums.values())

    def add(self, hour: int, value: float) -> None:
        """Take a measurement."""
        total, count = self.sums.get(str(hour), (0.0, 0))
        self.sums[str(hour)] = round(total + value, 4), count + 1

    def windows(self) -> list[float]:
        """Give the means of the two-hour periods that begin each hour and hold a measurement."""
        means = []
        for start in sorted({int(hour) - back for hour in self.sums for back in (0, 1)}):
            first, second = (self.sums.get(str(start + at), (0.0, 0)) for at in (0, 1))
            means.append((first[0] + second[0]) / (first[1] + second[1]))
        return means


def weights(rows: Rows, period: str, ends: Array) -> Array:
    """Give each day's weight in the periods that end on some days, a row a period.

    In the weighted scheme, a day counts for its two-hour periods, and fades evenly over a month.
    A period with too few days has no weights.
    """
    length, fewest = PERIODS[period]
    age = ends[:, None] - rows["day"]
    within = (age >= 0) & (age < length)
    within &= within.sum(axis=1, keepdims=True) >= fewest
    shares: Array = within * ((length - age) * rows["windows"] if period == "weighted" else 1.0)
    return shares


def means(rows: Rows, period: str, ends: Array) -> Array:
    """Give the mean of the periods that end on some days, or NaN."""
    shares = weights(rows, period, ends)
    total = shares.sum(axis=1)
    result: Array = shares @ rows["value"].astype(float) / np.where(total > 0, total, np.nan)
    return result


def medians(rows: Rows, today: int) -> dict[str, float]:
    """Give the median of each period up to today. Unlike a mean, it ignores a short illness."""
    rows = rows[np.argsort(rows["value"], kind="stable")]
    found = {}
    for period in PERIODS:
        summed = weights(rows, period, np.array([float(today)]))[0].cumsum()
        if summed.any():
            half = summed[-1] / 2
            middle = [summed.searchsorted(half), summed.searchsorted(half, "right")]
            found[period] = sum(rows["value"][middle].tolist()) / 2
    return found
