"""The days that are remembered, as a table of features."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from hbp_engine.findings import Feature, UsualRange
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kde import quantiles

_SATURDAY = 5
_FEWEST_FOR_A_RANGE = 4
"""Days with a value that are needed to give a feature's usual range."""


@dataclass(slots=True)
class Day:
    """One day's values, in the order of `History.features`. Later features may be absent."""

    date: str
    normal: bool
    """Nothing so far speaks against learning it."""
    values: list[float | None] = field(default_factory=list)

    @property
    def weekend(self) -> bool:
        """Whether it is a Saturday or a Sunday."""
        return date.fromisoformat(self.date).weekday() >= _SATURDAY

    def days_before(self, other: "Day") -> int:
        """Count the days from this one to another."""
        return (date.fromisoformat(other.date) - date.fromisoformat(self.date)).days


@dataclass(slots=True)
class History:
    """The days learned as normal, and the window of recent days that are still on trial."""

    features: list[Feature] = field(default_factory=list)
    learned: list[Day] = field(default_factory=list)
    window: list[Day] = field(default_factory=list)
    settled: set[str] = field(default_factory=set)
    """The keys of the features of which enough has been learned."""
    excused: set[str] = field(default_factory=set)
    """The dates that the family has marked as unusual. Their values count as missing."""

    def record(self, day: Day, values: Sequence[tuple[Feature, float]]) -> None:
        """Fill in a day's values, making room for features that are new."""
        known = {feature.key: feature for feature in self.features}
        self.features = list((known | {feature.key: feature for feature, _ in values}).values())
        by_key = {feature.key: value for feature, value in values}
        day.values = [by_key.get(feature.key) for feature in self.features]

    def table(self, days: Sequence[Day]) -> Array:
        """Give a row a day and a column a feature, with NaN where a value is missing."""
        width = len(self.features)
        known = ([] if day.date in self.excused else day.values for day in days)
        rows = [values + [None] * (width - len(values)) for values in known]
        return np.array(rows, dtype=np.float64).reshape(len(days), width)

    def learn(self, days: Sequence[Day], memory: int) -> None:
        """Learn those of the days that are normal, and forget the oldest beyond `memory`."""
        normal = (day for day in days if day.normal and day.date not in self.excused)
        self.learned = [*self.learned, *normal][-memory:]

    def ranges(self) -> tuple[UsualRange, ...]:
        """Give what is usual for each feature."""
        table = self.table(self.learned)
        enough = np.isfinite(table).sum(axis=0) >= _FEWEST_FOR_A_RANGE
        bounds = iter(quantiles(table[:, enough], 0.1, 0.5, 0.9).T.tolist() if enough.any() else ())
        return tuple(
            UsualRange(feature, *(next(bounds) if known else ()))
            for feature, known in zip(self.features, enough, strict=True)
        )

    def unlearn(self, keys: Collection[str]) -> None:
        """Forget what was usual for some features."""
        self.settled.difference_update(keys)
        for day in self.learned:
            pairs = zip(self.features, day.values, strict=False)
            day.values = [None if feature.key in keys else value for feature, value in pairs]

    def prune(self) -> None:
        """Drop the features that no remembered day has, such as those of a renamed room."""
        days = [*self.learned, *self.window]
        gone = [
            column
            for column in range(len(self.features))
            if not any(column < len(day.values) and day.values[column] is not None for day in days)
        ]
        for column in reversed(gone):
            self.settled.discard(self.features.pop(column).key)
            for day in days:
                del day.values[column : column + 1]
