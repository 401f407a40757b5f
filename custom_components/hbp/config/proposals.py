"""Finds a person's devices, and the home's sensors that are worth proposing."""

from collections.abc import Iterator

from homeassistant.components.binary_sensor import BinarySensorDeviceClass as Binary
from homeassistant.components.person import entities_in_person
from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import (
    ATTR_DEVICE_CLASS,
    ATTR_ENTITY_ID,
    ATTR_GROUP_ENTITIES,
    CONF_WEBHOOK_ID,
    Platform,
)
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from hbp_engine.observations import Role
from hbp_engine.sources import naming
from hbp_engine.sources.companion import SENSOR_IDS

from ..const import DOMAIN

MOBILE_APP = "mobile_app"
_CHARGER_SENSORS = ("charger_type", "battery_state", "is_charging")
"""They report the same plugging in, and the first is least fooled by adaptive charging."""
CONTROL_DOMAINS = (
    Platform.LIGHT,
    Platform.SWITCH,
    Platform.EVENT,
    Platform.MEDIA_PLAYER,
    Platform.ASSIST_SATELLITE,
)
_GROUP_ATTRIBUTES = (ATTR_ENTITY_ID, ATTR_GROUP_ENTITIES, "is_hue_group", "is_deconz_group")


@callback
def async_devices_of(hass: HomeAssistant, person: str) -> list[str]:
    """List the person's phones, by their trackers, and their watches, by their login."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    found = [
        tracker.device_id
        for entity_id in entities_in_person(hass, person)
        if (tracker := entities.async_get(entity_id))
        and tracker.platform == MOBILE_APP
        and tracker.device_id
    ]
    if (state := hass.states.get(person)) and (user := state.attributes.get("user_id")):
        found += [
            device.id
            for entry in hass.config_entries.async_entries(MOBILE_APP)
            if entry.data.get("user_id") == user
            for device in dr.async_entries_for_config_entry(devices, entry.entry_id)
        ]
    return list(dict.fromkeys(found))


@callback
def async_app_sensors(hass: HomeAssistant, device_id: str) -> dict[str, er.RegistryEntry]:
    """Give a companion app's enabled sensors, by the app's own ids."""
    sensors = {}
    for entity in er.async_entries_for_device(er.async_get(hass), device_id):
        entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
        if entity.platform == MOBILE_APP and entry:
            sensors[entity.unique_id.removeprefix(f"{entry.data[CONF_WEBHOOK_ID]}_")] = entity
    return sensors


@callback
def async_device_sensors(
    hass: HomeAssistant, device_id: str
) -> Iterator[tuple[er.RegistryEntry, Role]]:
    """List the companion-app sensors of a device whose states are of use."""
    sensors = async_app_sensors(hass, device_id)
    for duplicate in [name for name in _CHARGER_SENSORS if name in sensors][1:]:
        del sensors[duplicate]
    for name, entity in sensors.items():
        if role := SENSOR_IDS.get(name):
            yield entity, role


@callback
def async_area_of(hass: HomeAssistant, entity_id: str) -> ar.AreaEntry | None:
    """Give the area of an entity, or else of its device."""
    entity = er.async_get(hass).async_get(entity_id)
    area_id = er.async_get_effective_area_id(hass, entity) if entity else None
    return ar.async_get(hass).async_get_area(area_id) if area_id else None


@callback
def async_propose_sensors(hass: HomeAssistant) -> dict[Role, list[str]]:
    """Propose the home's sensors for each role, in order of area."""
    registry = er.async_get(hass)
    found: list[tuple[str, str, Role]] = []
    for state in hass.states.async_all((Platform.BINARY_SENSOR, Platform.SENSOR, *CONTROL_DOMAINS)):
        entity = registry.async_get(state.entity_id)
        if entity and (entity.platform in (DOMAIN, MOBILE_APP) or entity.entity_category):
            continue
        area = async_area_of(hass, state.entity_id)
        room = area.name if area else ""
        if state.domain in CONTROL_DOMAINS:
            if _is_control(state, entity, room):
                found.append((room, state.entity_id, Role.CONTROL))
        elif role := _role_of(state, room):
            found.append((room, state.entity_id, role))
    proposal: dict[Role, list[str]] = {}
    for _, entity_id, role in sorted(found):
        proposal.setdefault(role, []).append(entity_id)
    return proposal


def _is_control(state: State, entity: er.RegistryEntry | None, area: str) -> bool:
    name, device_class = f"{state.object_id} {state.name}", state.attributes.get(ATTR_DEVICE_CLASS)
    if (
        (entity and (entity.hidden or entity.platform == "group"))
        or any(state.attributes.get(each) for each in _GROUP_ATTRIBUTES)
        or "group" in naming.words(name)
        or not naming.is_indoor_control(f"{name} {area}")
    ):
        return False
    match state.domain:
        case Platform.SWITCH:
            return device_class != "outlet" and naming.is_light_switch(name)
        case Platform.EVENT:
            return device_class in (None, "button") and naming.is_wall_remote(name)
        case Platform.MEDIA_PLAYER:
            return device_class == "tv" or naming.is_tv(name)
    return True


def _role_of(state: State, area: str) -> Role | None:
    name = f"{state.object_id} {state.name}"
    match state.attributes.get(ATTR_DEVICE_CLASS):
        case Binary.MOTION | Binary.OCCUPANCY | Binary.PRESENCE if naming.is_outdoors(
            f"{name} {area}"
        ):
            return None
        case Binary.SAFETY if "fall" in naming.words(name):
            return Role.FALL_SIGNAL
        case Binary.MOTION:
            return Role.MOTION
        case Binary.OCCUPANCY | Binary.PRESENCE:
            if "motion" in naming.words(name):
                return Role.MOTION
            return Role.BED if naming.is_bed(name) else Role.PRESENCE
        case Binary.DOOR | Binary.OPENING if "window" not in naming.words(name):
            return Role.ENTRANCE if naming.is_entrance(name) else Role.DOOR
        case SensorDeviceClass.POWER | Binary.RUNNING if naming.is_appliance(name):
            return Role.APPLIANCE
        case None if state.domain == Platform.BINARY_SENSOR:
            guess = naming.guess_source(state.entity_id)
            return guess.role if guess and not guess.device else None
    return None
