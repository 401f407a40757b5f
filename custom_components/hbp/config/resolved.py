"""Resolves a config entry against the registries into what the engine is to watch."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import time
from typing import Any

from homeassistant.components.zone import DOMAIN as ZONE_DOMAIN
from homeassistant.components.zone import ENTITY_ID_HOME
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from hbp_engine import Profile
from hbp_engine.observations import BodyPlace, Role, Source
from hbp_engine.profile import Place, Zone
from hbp_engine.sources.naming import guess_source, is_remote, readable

from ..const import (
    CONF_ANSWER_SECONDS,
    CONF_ASK,
    CONF_BLUETOOTH,
    CONF_BLUETOOTH_TRACKERS,
    CONF_BODY_TAGS,
    CONF_CAREGIVERS,
    CONF_DEVICES,
    CONF_ESPRESENSE,
    CONF_FALL_RULES,
    CONF_HEIGHT,
    CONF_MQTT_TOPIC,
    CONF_OTHERS,
    CONF_PATIENCE,
    CONF_PERSON,
    CONF_PLACEMENT,
    CONF_PLACES,
    CONF_PUBLISHED_METHODS,
    CONF_QUIET_FROM,
    CONF_QUIET_UNTIL,
    CONF_RESTING_AREAS,
    CONF_ROOM_SENSORS,
    CONF_ROUTINE_METHOD,
    CONF_SENSORS,
    CONF_SIGNALS,
    CONF_SLOW_TAGS,
    CONF_SPEAKERS,
    CONF_TAG_SYSTEM,
    CONF_TURN_MINUTES,
    CONF_WHOLE_WALK,
    CONF_WITHOUT_IMPACT,
    DEFAULTS,
    DOMAIN,
)
from .housekeeping import async_batteries, async_vacuums
from .proposals import async_area_of, async_device_sensors
from .wearables import PhoneRadio, SlowTag, async_phone_radio, async_slow_tag


@dataclass(frozen=True, kw_only=True)
class ResolvedConfig:
    """Everything that the engine is set up from. When it changes, the entry is reloaded."""

    settings: dict[str, Any]
    """The entry's options, with the defaults filled in."""
    profile: Profile
    options: dict[str, dict[str, Any]]
    sources: dict[str, Source]
    """The entities whose states are read, by current entity id."""
    housekeeping: dict[str, Source]
    """Robot vacuums and the sensors' batteries. They are read too, but nobody chose them."""
    signals: dict[str, Source]
    """The entities that tell of the room by radio."""
    phone_radios: tuple[PhoneRadio, ...]
    slow_tags: tuple[SlowTag, ...]
    body_tags: dict[str, BodyPlace]
    transports: frozenset[str]
    """Those of MQTT and Bluetooth that the options call for, and that are running."""
    missing: tuple[str, ...]
    """What was chosen, but has been removed or disabled since."""

    @property
    def followed(self) -> dict[str, Source]:
        """Every entity whose states go to the engine."""
        return self.housekeeping | self.sources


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
def async_resolve_config(hass: HomeAssistant, entry: ConfigEntry) -> ResolvedConfig:
    """Work out an entry's sources, rooms and options as they are now."""
    settings = {**DEFAULTS, **entry.options}
    missing: list[str] = []
    chosen = {Role.TRACKER: [entry.data[CONF_PERSON]], **entry.data[CONF_SENSORS]}
    sources = _resolve(hass, entry, chosen, missing)
    chosen = {
        Role.SIGNAL_STRENGTH: settings[CONF_SIGNALS],
        Role.ROOM_SENSOR: settings[CONF_ROOM_SENSORS],
    }
    signals = _resolve(hass, entry, chosen, missing)
    for device_id in entry.data[CONF_DEVICES]:
        if dr.async_get(hass).async_get(device_id) is None:
            missing.append("a phone or watch")
        for entity, role in async_device_sensors(hass, device_id):
            sources[entity.entity_id] = Source(entity.id, role, device=device_id)
    slow_tags = [async_slow_tag(hass, device_id) for device_id in settings[CONF_SLOW_TAGS]]
    if None in slow_tags:
        missing.append("a slow tag's sensors")

    return ResolvedConfig(
        settings=settings,
        profile=_profile(hass, entry, settings),
        options=_engine_options(entry, settings),
        sources=sources,
        housekeeping=async_vacuums(hass) | async_batteries(hass, sources),
        signals=signals,
        phone_radios=tuple(async_phone_radio(hass, each) for each in entry.data[CONF_DEVICES]),
        slow_tags=tuple(filter(None, slow_tags)),
        body_tags={tag["id"]: tag["place"] for tag in settings[CONF_BODY_TAGS]},
        transports=_transports(hass, settings),
        missing=tuple(missing),
    )


def _resolve(
    hass: HomeAssistant, entry: ConfigEntry, chosen: Mapping[Any, list[str]], missing: list[str]
) -> dict[str, Source]:
    registry, sources = er.async_get(hass), {}
    housemates = {
        reference
        for other in hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        if other is not entry
        for references in other.data[CONF_SENSORS].values()
        for reference in references
    }
    for role, references in chosen.items():
        for reference in references:
            entity_id = async_entity_id(hass, reference)
            entity = registry.async_get(reference)
            known_as = entity_id or _last_known_id(registry, reference) or str(role)
            # Not from the state, which may not be there yet: the config would change with it.
            name = (entity and er.async_get_full_entity_name(hass, entity)) or readable(known_as)
            if entity_id is None or (entity and entity.disabled):
                missing.append(known_as)
                # It stays a source that never reports, so that its loss shows in the status.
                entity_id = entity_id or f"{DOMAIN}.removed_{reference}"
            room, name = (None, "") if role == Role.TRACKER else (_room(hass, entity_id), name)
            shared = reference in housemates
            remote = role in (Role.CONTROL, Role.APPLIANCE) and is_remote(entity_id)
            sources[entity_id] = Source(
                reference, Role(role), room, shared, name=name, remote=remote
            )
    return sources


def _profile(hass: HomeAssistant, entry: ConfigEntry, settings: dict[str, Any]) -> Profile:
    def span(place: dict[str, Any], axis: str) -> tuple[float, float]:
        ends = place[f"{axis}_from"], place[f"{axis}_to"]
        return min(ends), max(ends)

    return Profile(
        name=entry.title,
        time_zone=hass.config.time_zone,
        others=settings[CONF_OTHERS],
        placement=settings[CONF_PLACEMENT],
        rooms={area.id: area.name for area in ar.async_get(hass).async_list_areas()},
        resting_rooms=tuple(settings[CONF_RESTING_AREAS]),
        places=tuple(Place(p["use"], span(p, "x"), span(p, "y")) for p in settings[CONF_PLACES]),
        zones=_zones(hass),
        height=settings[CONF_HEIGHT] and settings[CONF_HEIGHT] / 100,
    )


def _zones(hass: HomeAssistant) -> tuple[Zone, ...]:
    """A home that was never put on the map is at (0, 0), and is learned instead."""
    return tuple(
        Zone(state.name, north, east, state.attributes["radius"], state.entity_id == ENTITY_ID_HOME)
        for state in sorted(hass.states.async_all(ZONE_DOMAIN), key=lambda each: each.entity_id)
        if "radius" in state.attributes
        for north, east in [(state.attributes["latitude"], state.attributes["longitude"])]
        if north or east
    )


def _transports(hass: HomeAssistant, settings: dict[str, Any]) -> frozenset[str]:
    running = set()
    by_mqtt = (
        settings[CONF_MQTT_TOPIC]
        or settings[CONF_ESPRESENSE]
        or settings[CONF_TAG_SYSTEM] != "json"
    )
    if by_mqtt and hass.config_entries.async_loaded_entries("mqtt"):
        running.add("mqtt")
    by_bluetooth = settings[CONF_BLUETOOTH] or settings[CONF_BLUETOOTH_TRACKERS]
    if by_bluetooth and "bluetooth" in hass.config.components:
        running.add("bluetooth")
    return frozenset(running)


def _engine_options(entry: ConfigEntry, settings: dict[str, Any]) -> dict[str, dict[str, Any]]:
    def seconds(key: str) -> float:
        clock = time.fromisoformat(settings[key])
        return clock.hour * 3600 + clock.minute * 60

    published = {name: {"method": "published"} for name in settings[CONF_PUBLISHED_METHODS]}
    method = {"method": settings[CONF_ROUTINE_METHOD]}
    return {
        **published,
        "routes": {"whole_walk": settings[CONF_WHOLE_WALK], **published.get("routes", {})},
        "silence": {"patience": settings[CONF_PATIENCE] / 100},
        "routine": method,
        "sequence": method,
        "falls": {
            "without_impact": settings[CONF_WITHOUT_IMPACT],
            "rules": settings[CONF_FALL_RULES] or {},
        },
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


def _room(hass: HomeAssistant, entity_id: str) -> str | None:
    if area := async_area_of(hass, entity_id):
        return area.id
    guess = guess_source(entity_id)
    return guess.room if guess else None


def _last_known_id(registry: er.EntityRegistry, reference: str) -> str | None:
    deleted = registry.deleted_entities.values()
    return next((entity.entity_id for entity in deleted if entity.id == reference), None)
