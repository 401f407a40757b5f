"""Fall signals and help buttons, from binary sensors and from event or button entities."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from ..observations import Availability, Observation, Role, Signal, Source
from ..units import MINUTE
from .states import StateReader
from .values import switch

SIGNAL_ROLES = frozenset({Role.FALL_SIGNAL, Role.HELP_BUTTON})
_FRESH = MINUTE
"""An event entity's state is the time of its last event, which a restart restores."""


class SignalReader(StateReader):
    """Takes turning on as the signal even straight after `unavailable`: pendants sleep."""

    def read(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        before = self._last
        found = self.prime(time, state)
        if self._last == before or self._last is False:
            return found
        if isinstance(self._last, datetime) and abs(time - self._last.timestamp()) > _FRESH:
            return found
        return (*found, Signal(time, self.source))

    def prime(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        if state not in ("unavailable", "unknown", ""):
            try:
                self._last = datetime.fromisoformat(state)
            except ValueError:
                self._last = switch(state)
        available = state != "unavailable"
        if available is self._available:
            return ()
        self._available = available
        return (Availability(time, self.source, available),)


def reader_for(source: Source) -> StateReader:
    """Give the reader for a source's states."""
    return (SignalReader if source.role in SIGNAL_ROLES else StateReader)(source)
