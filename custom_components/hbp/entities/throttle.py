"""Keeps a sensor that changes all day from filling the recorder. See docs/reference/entities.md."""

from dataclasses import dataclass

from hbp_engine.units import NEVER

_SAVED_UP = 15
"""So many changes in a row are written at once, after a quiet time."""


@dataclass(slots=True)
class WriteThrottle:
    """Allows one write in `every` seconds on average, or once a value has held for `lasting`."""

    every: float
    lasting: float = NEVER
    _paid_until: float = -NEVER

    def wait(self, now: float, since: float) -> float:
        """Give the seconds until a value that has held `since` then may be written."""
        earned_in = self._paid(now) - now - (_SAVED_UP - 1) * self.every
        return max(min(earned_in, min(since, now) + self.lasting - now), 0.0)

    def spend(self, now: float) -> None:
        """Count a write."""
        self._paid_until = max(self._paid(now), now) + self.every

    def _paid(self, now: float) -> float:
        """No debt is run up, by writes that could not wait or by a clock that is set back."""
        self._paid_until = min(self._paid_until, now + _SAVED_UP * self.every)
        return self._paid_until
