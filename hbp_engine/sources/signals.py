"""Fall signals and help buttons, from binary sensors and from event or button entities."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from ..errors import InputError
from ..observations import HOME_ROLES, Availability, Observation, Role, Signal, Source
from ..units import MINUTE, NEVER
from .companion import READERS
from .controls import ControlReader
from .housekeeping import BatteryReader, VacuumReader
from .states import StateReader
from .tracker import TrackerReader
from .values import switch

SIGNAL_ROLES = frozenset({Role.FALL_SIGNAL, Role.HELP_BUTTON})
_FRESH = MINUTE
"""An event entity's state is the time of its last event, which a restart restores."""
_JUST_BACK = MINUTE
"""A bridge sends what it has kept within this time of reconnecting. A judgement."""


class SignalReader(StateReader):
    """Reads a help button or a fall sensor.

    Takes turning on as the signal even straight after `unavailable`: pendants sleep.
    """

    _returned = -NEVER

    def read(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        return self._take(time, state, news=True)

    def prime(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        return self._take(time, state, news=False)

    def _take(self, time: float, state: str, *, news: bool) -> Sequence[Observation]:
        found: list[Observation] = []
        if self._available is False and state != "unavailable":
            self._returned = time
        if state not in ("unavailable", "unknown", ""):
            held, back = False, time - self._returned <= _JUST_BACK
            try:
                active = abs(time - datetime.fromisoformat(state).timestamp()) <= _FRESH
            except (ValueError, OverflowError):  # Not a time, so an on or off state.
                active = held = switch(state)
            found.append(Signal(time, self.source, state, active, news, held, back))
        if (available := state != "unavailable") is not self._available:
            self._available = available
            found.insert(0, Availability(time, self.source, available))
        return found


def reader_for(source: Source) -> StateReader:
    """Give the reader for a source's states."""
    if source.role in SIGNAL_ROLES:
        return SignalReader(source)
    if source.role is Role.TRACKER:
        return TrackerReader(source)
    if source.role is Role.CONTROL:
        return ControlReader(source)
    if source.role is Role.VACUUM:
        return VacuumReader(source)
    if source.role is Role.BATTERY:
        return BatteryReader(source)
    if source.role not in HOME_ROLES and source.role not in READERS:
        raise InputError(f"{source.id}: a history cannot be read as {source.role}")
    return StateReader(source)
