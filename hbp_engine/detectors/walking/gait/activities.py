"""What a stream's wearer has lately been doing."""

from collections import deque

import numpy as np
from numpy.typing import NDArray

from hbp_engine.findings import UNKNOWN, WornActivity
from hbp_engine.numerics.arrays import Array

_REMEMBERED = 32


class Activities:
    """The latest changes of activity. Each is known only some seconds after it began."""

    def __init__(self) -> None:
        self._changes = deque([(-np.inf, UNKNOWN)], maxlen=_REMEMBERED)

    def add(self, change: WornActivity) -> None:
        """Take the next change."""
        self._changes.append((change.since, change.value))

    def among(self, times: Array, *names: str) -> NDArray[np.bool_]:
        """Tell for each time whether the activity was one of those named."""
        starts = np.array([since for since, _ in self._changes])
        named = np.array([False, *(value in names for _, value in self._changes)])
        return named[starts.searchsorted(times, "right")]
