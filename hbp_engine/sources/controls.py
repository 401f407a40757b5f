"""Wall switches, lights, TVs and voice assistants, whose states show use by hand."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from ..errors import InputError
from ..observations import Availability, Observation, SensorChange, Source
from ..units import MINUTE, NEVER
from .states import StateReader

_OFF = frozenset({"off", "standby"})
_ON = frozenset({"on", "idle", "playing", "paused", "buffering"})
_VOICE = frozenset({"listening", "processing", "responding"})
_WORDS = _OFF | _ON | _VOICE | {"unavailable", "unknown", ""}

SETTLING_SECONDS = 30.0
"""A device that has just come back may correct its state, or repeat its last press.

A judgement: Home Assistant polls a light every 30 seconds, unless its integration says otherwise.
"""
_REPLY_SECONDS = 10.0
"""A voice assistant that listens this soon after speaking is waiting for a reply. A judgement."""
_FRESH_PRESS = MINUTE
"""An event entity's state is the time of its last event. A judgement of the longest delay."""


class ControlReader(StateReader):
    """Reports turning on or off, a press, and a wake word.

    It takes every change for one made by hand: the caller leaves out those that were not.
    What a TV does while it is on is no news, and nor is a state found after a power cut.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._state: str | None = None
        self._settled = self._spoke = -NEVER

    def read(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        before = self._state
        found = self.prime(time, state)
        if before is None or before == self._state or time < self._settled:
            return found
        if before == "responding":
            self._spoke = time
        active = self._use(time, before, str(self._state))
        return found if active is None else (*found, SensorChange(time, self.source, active))

    def prime(
        self, time: float, state: str, attributes: Mapping[str, Any] | None = None
    ) -> Sequence[Observation]:
        if state.casefold() in _WORDS:
            state = state.casefold()
        else:
            _pressed_at(state)
        before, self._state = self._state, state
        # A remote that has never been pressed is `unknown`, and works.
        if before == "unavailable" != state or (before == "unknown" and state in _OFF | _ON):
            self._settled = time + SETTLING_SECONDS
        if (available := state != "unavailable") is self._available:
            return ()
        self._available = available
        return (Availability(time, self.source, available),)

    def _use(self, time: float, before: str, state: str) -> bool | None:
        """Give True for a use, False for turning off, and None for anything else."""
        if state not in _WORDS:
            return abs(time - _pressed_at(state)) <= _FRESH_PRESS or None
        if state == "listening":
            return (before == "idle" and time - self._spoke > _REPLY_SECONDS) or None
        if before in _OFF and state in _ON:
            return True
        return False if before in _ON and state in _OFF else None


def _pressed_at(state: str) -> float:
    try:
        return datetime.fromisoformat(state).timestamp()
    except (ValueError, OverflowError):
        raise InputError(
            f"expected the state of a switch, light, TV or voice assistant, not {state[:40]!r}"
        ) from None
