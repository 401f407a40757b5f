"""Joins the seconds of a device on the body with those of a watch, on one clock."""

from collections import deque
from collections.abc import Iterator
from math import inf, nan
from statistics import median
from typing import NamedTuple

import numpy as np

from hbp_engine.numerics.alignment import align

from .description import WIDTH, Second
from .stance import RATE

_KEPT = 90
_PATIENCE = 65
"""Seconds that the body's wait for the watch's, which may come a minute at a time."""
_SPAN, _EVERY, _STIRRED = 30, 10, 5
"""So many seconds are correlated, so often, if each device moved in so many of them."""
_MOST_LAG = 5
"""The largest offset between two devices' clocks that is searched, in seconds."""
_VOTES = 9
_CONVINCING = 0.35
"""The cross-correlation from which an offset is believed."""
_SMOOTHING = np.hanning(RATE // 2)
_UNSEEN = [nan] * WIDTH


class Moment(NamedTuple):
    """A second of the person. The values of a device that did not see it are NaN."""

    time: float
    values: list[float]
    stirred: bool


class Pairing:
    """Gives each second once, whichever devices saw it.

    Arrival times leave two devices apart by the difference in their delays. The thesis has people
    jump to measure that; here any movement that both feel will do.
    """

    def __init__(self) -> None:
        self.lag = 0.0
        """How much later the watch dates the same movement, in seconds."""
        self._body: deque[Second] = deque(maxlen=_KEPT)
        self._wrist: deque[Second] = deque(maxlen=_KEPT)
        self._waiting: deque[Second] = deque()
        self._lags: deque[float] = deque(maxlen=_VOTES)
        self._given = self._aligned = -inf

    def add(self, second: Second, *, wrist: bool, both: bool) -> Iterator[Moment]:
        """Take a second of one device. `both` says that the other is being worn too."""
        (self._wrist if wrist else self._body).append(second)
        if not wrist:
            self._waiting.append(second)
        if both and abs(second.time - self._aligned) >= _EVERY:
            self._aligned = second.time
            self._align()
        reached = self._wrist[-1].time - self.lag + 0.5 if self._wrist else -inf
        while (waiting := self._waiting) and (
            not both or waiting[0].time <= reached or len(waiting) > _PATIENCE
        ):
            body = waiting.popleft()
            yield from self._give(body.time, body, self._beside(body.time) if both else None)
        if wrist and not both:
            yield from self._give(second.time - self.lag, None, second)

    def _beside(self, time: float) -> Second | None:
        near = (each for each in reversed(self._wrist) if abs(each.time - self.lag - time) <= 0.6)
        return next(near, None)

    def _give(self, time: float, body: Second | None, wrist: Second | None) -> Iterator[Moment]:
        if time > self._given:
            self._given = time
            values = (body.values if body else _UNSEEN) + (wrist.values if wrist else _UNSEEN)
            yield Moment(time, values, bool(body or (wrist and wrist.stirred)))

    def _align(self) -> None:
        if not (self._body and self._wrist):
            return
        end = min(self._body[-1].time, self._wrist[-1].time)
        spans = [
            [each for each in side if end - _SPAN < each.time <= end]
            for side in (self._body, self._wrist)
        ]
        if any(sum(each.stirred for each in span) < _STIRRED for span in spans):
            return
        grid = np.arange(max(span[0].time for span in spans), end + 1, 1 / RATE)
        signals = []
        for span in spans:
            times = np.add.outer([each.time for each in span], np.arange(RATE) / RATE).ravel()
            pulse = np.interp(grid, times, np.concatenate([each.pulse for each in span]))
            # Strides repeat, so it is how hard the device shakes that is compared.
            signals.append(np.convolve(np.abs(pulse - np.median(pulse)), _SMOOTHING, "same"))
        lag, strength = align(signals[0], signals[1], _MOST_LAG * RATE)
        if strength >= _CONVINCING:
            self._lags.append(lag / RATE)
            self.lag = median(self._lags)
