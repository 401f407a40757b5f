"""One sensor's samples that are waiting to be resampled."""

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.filters import resample
from hbp_engine.observations import Samples


class Channel:
    """Keeps samples in order of time, each once, whatever order they came in."""

    def __init__(self, columns: int) -> None:
        self.times: Array = np.empty(0)
        self._values: Array = np.empty((0, columns))

    @property
    def newest(self) -> float:
        """The time of the latest sample."""
        return float(self.times[-1]) if len(self.times) else -np.inf

    def add(self, samples: Samples | None) -> None:
        """Merge a batch in."""
        if samples is None or not len(samples.times):
            return
        times = np.concatenate([self.times, samples.times])
        values = np.concatenate([self._values, samples.values])
        if not (times[1:] > times[:-1]).all():
            times, first = np.unique(times, return_index=True)
            values = values[first]
        self.times, self._values = times, values

    def drop_before(self, moment: float) -> None:
        """Forget what no block from `moment` on will need."""
        keep = max(int(self.times.searchsorted(moment, "right")) - 1, 0)
        self.times, self._values = self.times[keep:], self._values[keep:]

    def gap_in(self, start: float, end: float, longest: float) -> tuple[float, float] | None:
        """Give the first stretch without samples, longer than `longest`, that touches the span."""
        times = self.times[self._around(start, end)]
        wide = np.flatnonzero(times[1:] - times[:-1] > longest)
        return (float(times[wide[0]]), float(times[wide[0] + 1])) if len(wide) else None

    def even(self, start: float, count: int, rate: int) -> Array:
        """Resample from `start`, holding the nearest value where there are no samples."""
        around = self._around(start, start + count / rate)
        return resample(self.times[around], self._values[around], start, count, rate)

    def latest_before(self, moment: float, within: float) -> float | None:
        """Give the first column's mean over the samples shortly before `moment`."""
        first, last = self.times.searchsorted((moment - within, moment))
        return float(self._values[first:last, 0].mean()) if last > first else None

    def rows_in(self, start: float, end: float, holds: float) -> Array:
        """Give the samples in a span, or else the last before it if that still holds."""
        first, last = self.times.searchsorted((start, end)).tolist()
        held = first == last > 0 and start - self.times[first - 1] <= holds
        return self._values[first - held : last]

    def _around(self, start: float, end: float) -> slice:
        first = int(self.times.searchsorted(start, "right")) - 1
        return slice(max(first, 0), int(self.times.searchsorted(end)) + 1)
