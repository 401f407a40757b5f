"""Robot vacuums and the sensors' batteries, which tell of the home and not of the person."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..observations import BatteryLevel, Observation, VacuumState
from .states import StateReader
from .values import number

_MOVING = frozenset({"cleaning", "returning", "on"})
_LOW_PERCENT = 15.0
"""A judgement: it leaves some days to buy a battery."""
_LOW_BY_WORD = dict.fromkeys(("on", "low", "critical"), True) | dict.fromkeys(
    ("off", "normal", "middle", "medium", "high", "full"), False
)


class VacuumReader(StateReader):
    """Says whether the vacuum is running: at first, and on every change."""

    def read(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        if self._last and state in ("unavailable", "unknown"):
            return ()  # It has driven out of the Wi-Fi's reach, and goes on.
        before, self._last = self._last, state in _MOVING
        return () if before is self._last else (VacuumState(time, self.source, state in _MOVING),)

    prime = read


class BatteryReader(StateReader):
    """Gives each new charge. A battery that stops reporting keeps its last."""

    def read(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        if state in ("unavailable", "unknown", "", self._last):
            return ()
        if state in _LOW_BY_WORD:
            level = BatteryLevel(time, self.source, _LOW_BY_WORD[state])
        else:
            percent = min(number(state, least=0), 100.0)
            level = BatteryLevel(time, self.source, percent <= _LOW_PERCENT, percent)
        self._last = state
        return (level,)

    prime = read
