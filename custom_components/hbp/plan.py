"""Resolves a config entry against the registries into what the engine is to watch."""

from dataclasses import dataclass
from datetime import time
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from hbp_engine import Profile
from hbp_engine.observations import Role, Source
from hbp_engine.sources.naming import guess_source

from .const import (
    CONF_ANSWER_SECONDS,
    CONF_ASK,
    CONF_CAREGIVERS,
    CONF_DEVICES,
    CONF_MQTT_TOPIC,
    CONF_OTHERS,
    CONF_PATIENCE,
    CONF_PERSON,
    CONF_PLACEMENT,
    CONF_QUIET_FROM,
    CONF_QUIET_UNTIL,
    CONF_RESTING_AREAS,
    CONF_ROUTINE_METHOD,
    CONF_SENSORS,
    CONF_SPEAKERS,
    CONF_TURN_MINUTES,
    DEFAULTS,
    DOMAIN,
)
from .discovery import async_area_of, async_device_sensors


@dataclass(frozen=True)
class Plan:
    """Everything that the engine is set up from. When it changes, the entry is reloaded."""

    profile: Profile
    options: dict[str, dict[str, Any]]
    sources: dict[str, Source]
    """By current entity id."""
    settings: dict[str, Any]
    """The entry's options, with the defaults filled in."""
    mqtt_loaded: bool
    missing: tuple[str, ...]
    """What was chosen, but has been removed or disabled since."""


@callback
def async_reference(hass: HomeAssistant, entity_id: str) -> str:
    """Give what to store for an entity: its registry id, which outlasts a rename, if it has one."""
    entity = er.async_get(hass).async_get(entity_id)
    return entity.id if entity else entity_id


@callback
def async_entity_id(hass: HomeAssistant, reference: str) -> str | None:
    """Give the current entity id of a stored reference."""
    return er.async_resolve_entity_id(er.async_get(hass), reference)


@callback
def async_make_plan(hass: HomeAssistant, entry: ConfigEntry) -> Plan:
    """Work out an entry's sources, rooms and options as they are now."""
    registry = er.async_get(hass)
    sources: dict[str, Source] = {}
    rooms: dict[str, str] = {}
    missing: list[str] = []
    housemates = {
        reference
        for other in hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        if other is not entry
        for references in other.data[CONF_SENSORS].values()
        for reference in references
    }

    chosen = {Role.TRACKER: [entry.data[CONF_PERSON]], **entry.data[CONF_SENSORS]}
    for role, references in chosen.items():
        for reference in references:
            entity_id = async_entity_id(hass, reference)
            entity = registry.async_get(reference)
            if entity_id is None or (entity and entity.disabled):
                missing.append(entity_id or _last_known_id(registry, reference) or str(role))
                # It stays a source that never reports, so that its loss shows in the status.
                entity_id = entity_id or f"{DOMAIN}.removed_{reference}"
            room = None if role == Role.TRACKER else _room(hass, entity_id, rooms)
            sources[entity_id] = Source(reference, Role(role), room, reference in housemates)

    for device_id in entry.data[CONF_DEVICES]:
        if dr.async_get(hass).async_get(device_id) is None:
            missing.append("a phone or watch")
        for entity, role in async_device_sensors(hass, device_id):
            sources[entity.entity_id] = Source(entity.id, role, device=device_id)

    settings = {**DEFAULTS, **entry.options}
    profile = Profile(
        name=entry.title,
        time_zone=hass.config.time_zone,
        others=settings[CONF_OTHERS],
        placement=settings[CONF_PLACEMENT],
        rooms=rooms,
        resting_rooms=tuple(settings[CONF_RESTING_AREAS]),
    )
    mqtt_loaded = bool(
        settings[CONF_MQTT_TOPIC] and hass.config_entries.async_loaded_entries("mqtt")
    )
    options = _engine_options(entry, settings)
    return Plan(profile, options, sources, settings, mqtt_loaded, tuple(missing))


def _engine_options(entry: ConfigEntry, settings: dict[str, Any]) -> dict[str, dict[str, Any]]:
    def seconds(key: str) -> float:
        clock = time.fromisoformat(settings[key])
        return clock.hour * 3600 + clock.minute * 60

    method = {"method": settings[CONF_ROUTINE_METHOD]}
    return {
        "silence": {"patience": settings[CONF_PATIENCE] / 100},
        "routine": method,
        "sequence": method,
        "care": {
            "ask": bool(
                settings[CONF_ASK] and (entry.data[CONF_DEVICES] or settings[CONF_SPEAKERS])
            ),
            "caregivers": settings[CONF_CAREGIVERS],
            "answer_time": settings[CONF_ANSWER_SECONDS],
            "turn_time": settings[CONF_TURN_MINUTES] * 60,
            "quiet_from": seconds(CONF_QUIET_FROM),
            "quiet_until": seconds(CONF_QUIET_UNTIL),
        },
    }


def _room(hass: HomeAssistant, entity_id: str, rooms: dict[str, str]) -> str | None:
    if area := async_area_of(hass, entity_id):
        rooms[area.id] = area.name
        return area.id
    guess = guess_source(entity_id)
    return guess.room if guess else None


def _last_known_id(registry: er.EntityRegistry, reference: str) -> str | None:
    deleted = registry.deleted_entities.values()
    return next((entity.entity_id for entity in deleted if entity.id == reference), None)
