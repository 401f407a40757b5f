"""The days that are remembered of one measure from one device."""

from base64 import b64decode, b64encode
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from hbp_engine.findings import Feature

from .options import MEMORY_DAYS

Rows = NDArray[np.void]

MONTH = 30
"""In days."""
_SPAN = 730
"""How many days back the learned days may reach."""
ON_TRIAL, LEARNED, ABNORMAL = range(3)
LARGEST = float(np.finfo(np.float16).max)
_ROW = np.dtype([("day", "<i4"), ("value", "<f2"), ("windows", "u1"), ("status", "u1")])
"""The date's ordinal, its value, the two-hour periods behind that, and what became of it."""


@dataclass(frozen=True, slots=True)
class Series:
    """The last month, and the learned days before it. Frozen, for use in a `BackgroundJob`."""

    feature: Feature
    source: str
    packed: str = ""
    leeway: float = 1.0
    """False alarms widen the bound by this factor."""

    def rows(self, excused: Collection[int] = ()) -> Rows:
        """Give the days, oldest first, without those that the family has marked."""
        rows = np.frombuffer(b64decode(self.packed), _ROW).copy()
        return rows[~np.isin(rows["day"], list(excused))] if excused else rows

    @property
    def last(self) -> int:
        """The latest day."""
        return int(self.rows()["day"][-1])

    def add(self, day: int, value: float, windows: int, *, learnable: bool, thin: bool) -> Self:
        """Put a day on trial, and make room for it.

        With `thin`, the learned days are spread over two years instead of being the latest, so
        that they hold every season and do not follow a slow decline.
        """
        rows = self.rows()
        row = np.array([(day, value, windows, ON_TRIAL if learnable else ABNORMAL)], _ROW)
        rows = np.concatenate([rows[rows["day"] < day], row])
        keep = rows["day"] > day - MONTH
        learned = np.flatnonzero((rows["status"] == LEARNED) & ~keep)
        while len(learned) > MEMORY_DAYS:
            days = rows["day"][learned]
            densest = 1 + int((days[2:] - days[:-2]).argmin())
            learned = np.delete(learned, densest if thin and days[0] > day - _SPAN else 0)
        keep[learned] = True
        return self._holding(rows[keep])

    def settle(self, until: int, status: int) -> Self:
        """End the trial of the days up to and including one."""
        rows = self.rows()
        rows["status"][(rows["status"] == ON_TRIAL) & (rows["day"] <= until)] = status
        return self._holding(rows)

    def begin_anew(self, days: int) -> Self:
        """Forget all but the latest days, and take those as normal."""
        rows = self.rows()[-days:]
        rows["status"] = LEARNED
        return replace(self._holding(rows), leeway=1.0)

    def _holding(self, rows: Rows) -> Self:
        return replace(self, packed=b64encode(rows.tobytes()).decode())
