"""Each source's freshness, battery and fault."""

import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from math import isfinite
from typing import Literal, get_args

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from hbp_engine.findings import Problem, SensorHealth
from hbp_engine.observations import Role, Source
from hbp_engine.units import DAY, HOUR, MINUTE, NEVER

from ..coordinator import HbpCoordinator

type _State = Literal[
    "offline", "silent", "stuck", "noisy", "battery", "quiet", "unknown", "asleep", "ok"
]
"""From the most troubled to the least."""

WORKING = frozenset({"ok", "asleep", "noisy", "battery"})
_PHONE = "phone"
_NOT_LISTED = (Role.TRACKER, Role.BATTERY, Role.VACUUM)
_FAULTS: dict[Problem | None, _State] = {
    Problem.SILENT: "silent",
    Problem.STUCK: "stuck",
    Problem.NOISY: "noisy",
}
_QUIET_AFTER: dict[str, float] = {
    _PHONE: 2 * HOUR,
    Role.BODY_MOTION: 10 * MINUTE,
    Role.SLOW_TAG: 2 * HOUR,
    Role.SIGNAL_STRENGTH: DAY,
    Role.MOTION: 3 * DAY,
    Role.PRESENCE: 3 * DAY,
    Role.BED: 3 * DAY,
}
"""A door or a button can rightly go unused for weeks."""


@dataclass(frozen=True)
class SourceHealth:
    """One sensor, device or stream."""

    name: str
    role: str
    room: str | None
    state: _State
    last_seen: float | None
    battery: int | None = None


@callback
def async_sources(coordinator: HbpCoordinator) -> list[SourceHealth]:
    """List the sources, those in trouble first."""
    order = get_args(_State.__value__)
    return sorted(_sources(coordinator), key=lambda s: (order.index(s.state), s.name.casefold()))


def _sources(coordinator: HbpCoordinator) -> Iterator[SourceHealth]:
    hass, config = coordinator.hass, coordinator.config
    found = coordinator.data.latest(SensorHealth) or SensorHealth(0, {})
    running_low = _running_low(hass, found)
    for entity_id, source in (config.sources | config.signals).items():
        if source.device or source.role in _NOT_LISTED:
            continue
        entity, state = er.async_get(hass).async_get(entity_id), hass.states.get(entity_id)
        verdict, seen = _health(coordinator, source.role, {entity_id: source})
        low = entity is not None and entity.device_id in running_low
        yield SourceHealth(
            state.name if state else entity_id,
            source.role,
            source.room and config.profile.room_name(source.room),
            _with_findings(verdict, source, found, low=low),
            seen,
            _battery(hass, entity.device_id) if entity and entity.device_id else None,
        )

    devices: dict[str, tuple[str, dict[str, Source]]] = {
        phone.id: (_PHONE, {e: s for e, s in config.sources.items() if s.device == phone.id})
        for phone in config.phone_radios
    }
    for tag in config.slow_tags:
        entities = dict.fromkeys(tag.axes + tag.movement, tag.source)
        devices[tag.source.device] = Role.SLOW_TAG, entities
    for device_id, (role, entities) in devices.items():
        device = dr.async_get(hass).async_get(device_id)
        name = (device and (device.name_by_user or device.name)) or "A device that was removed"
        health = _health(coordinator, role, entities)
        yield SourceHealth(name, role, None, *health, _battery(hass, device_id))

    freshness = coordinator.runner.freshness
    for role, heard in (
        (Role.BODY_MOTION, freshness.streams),
        (Role.SIGNAL_STRENGTH, freshness.receivers),
    ):
        for name, moment in heard.items():
            yield SourceHealth(name, role, None, _by_age(role, moment), moment)


def _with_findings(state: _State, source: Source, found: SensorHealth, *, low: bool) -> _State:
    """Add what the engine has found to what an entity's state shows."""
    if state == "offline":
        if source.id not in found.asleep:
            return state
        state = "asleep"
    return _FAULTS.get(found.problems.get(source.id), "battery" if low else state)


def _running_low(hass: HomeAssistant, found: SensorHealth) -> set[str]:
    """Give the devices whose battery is low."""
    low = (key for key, problem in found.problems.items() if problem is Problem.BATTERY)
    entities = map(er.async_get(hass).async_get, low)
    return {entity.device_id for entity in entities if entity and entity.device_id}


def _health(
    coordinator: HbpCoordinator, role: str, sources: Mapping[str, Source]
) -> tuple[_State, float | None]:
    """Judge some entities together, and give when one of them last had news."""
    heard = coordinator.runner.freshness.sources
    states = [state for each in sources if (state := coordinator.hass.states.get(each))]
    available = [state for state in states if state.state != STATE_UNAVAILABLE]
    times = [heard[source.id] for source in sources.values() if source.id in heard]
    if role == Role.SIGNAL_STRENGTH:
        times += [s.last_reported_timestamp for s in available if s.state != STATE_UNKNOWN]
    seen = max(times, default=None)
    if sources and not available:
        return "offline", seen
    if seen is None:
        return "unknown" if role in _QUIET_AFTER else "ok", None
    return _by_age(role, seen), seen


def _by_age(role: str, seen: float) -> _State:
    return "quiet" if time.time() - seen > _QUIET_AFTER.get(role, NEVER) else "ok"


def _battery(hass: HomeAssistant, device_id: str) -> int | None:
    for entity in er.async_entries_for_device(er.async_get(hass), device_id):
        device_class = entity.device_class or entity.original_device_class
        state = hass.states.get(entity.entity_id)
        if entity.domain == Platform.SENSOR and device_class == SensorDeviceClass.BATTERY and state:
            with suppress(ValueError):  # The state may be "unknown" or "unavailable".
                if isfinite(level := float(state.state)):
                    return round(level)
    return None
