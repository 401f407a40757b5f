"""Home Assistant states, live or from a history, as observations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..observations import (
    HOME_ROLES,
    Availability,
    Heard,
    Observation,
    OnBody,
    Role,
    SensorChange,
    SleepState,
    Source,
    StepCount,
)
from .companion import READERS, STANDING_ROLES, plugged_in
from .power import in_use
from .values import switch

_NO_VALUE = frozenset({"unavailable", "unknown", ""})
_NO_ATTRIBUTES: Mapping[str, Any] = {}


class StateReader:
    """Follows one entity, so that only a real change of state becomes a sign of anything.

    A state that was restored, came back from `unavailable`, or was repeated with other
    attributes is not news. A state that makes no sense raises `InputError`, and changes nothing.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self._of_home = source.role in HOME_ROLES
        self._own_bed = source.role is Role.BED and not source.shared
        self._available: bool | None = None
        self._last: object = None

    def read(
        self, time: float, state: str, attributes: Mapping[str, Any] = _NO_ATTRIBUTES
    ) -> Sequence[Observation]:
        """Read the entity's next state."""
        if state in _NO_VALUE:
            return self._lost(time, state)
        if not self._available:
            return self._found(time, state, attributes, news=self._available is None)
        if self._of_home:
            active = state == "on" or (state != "off" and self._is_active(state, attributes))
            if active is self._last:
                return ()
            self._last = active
            change = SensorChange(time, self.source, active)
            return (change, SleepState(time, self.source, active)) if self._own_bed else (change,)
        if state == self._last:
            return ()
        found = READERS[self.source.role](time, self.source, state, attributes)
        if self.source.role is Role.CHARGER and plugged_in(state) == self._plugged_in():
            found = ()
        self._last = state
        return (Heard(time, self.source), *found)

    def prime(
        self, time: float, state: str, attributes: Mapping[str, Any] = _NO_ATTRIBUTES
    ) -> Sequence[Observation]:
        """Read a state of unknown age, such as the one found at start-up."""
        if state in _NO_VALUE:
            return self._lost(time, "unavailable")
        return self._found(time, state, attributes, news=False)

    def _plugged_in(self) -> bool | None:
        return None if self._last == "unknown" else plugged_in(str(self._last))

    def _is_active(self, state: str, attributes: Mapping[str, Any]) -> bool:
        if self.source.role is Role.APPLIANCE and state[-1].isdigit():
            return in_use(state, attributes.get("unit_of_measurement"))
        return switch(state)

    def _lost(self, time: float, state: str) -> Sequence[Observation]:
        if self._available is False:
            return ()
        if state == "unknown" and self._available and not self._of_home:
            # For a phone this is a value like any other: it could not tell the activity.
            self._last = state
            if self.source.role is Role.ACTIVITY:
                return READERS[Role.ACTIVITY](time, self.source, state, _NO_ATTRIBUTES)
            return ()
        self._available = False
        return (Availability(time, self.source, available=False),)

    def _found(
        self, time: float, state: str, attributes: Mapping[str, Any], *, news: bool
    ) -> Sequence[Observation]:
        source = self.source
        found: Sequence[Observation] = ()
        if self._of_home:
            before, self._last = self._last, self._is_active(state, attributes)
            if self._last and (news or before is False):
                found = (SensorChange(time, source, active=True, woke=not news),)
            if self._own_bed:
                found = (*found, SleepState(time, source, self._last))
        else:
            readings = READERS[source.role](time, source, state, attributes)
            self._last = state
            if source.role in STANDING_ROLES:
                found = [
                    replace(each, news=False) if isinstance(each, OnBody | StepCount) else each
                    for each in readings
                ]
            elif news and source.role not in (Role.SCREEN, Role.CHARGER):
                found = (Heard(time, source), *readings)
        self._available = True
        active = self._last is True if self._of_home else None
        return (Availability(time, source, available=True, active=active), *found)
