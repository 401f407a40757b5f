"""Finds what is followed without being chosen: robot vacuums, and the sensors' batteries."""

from collections.abc import Mapping

from homeassistant.components.sensor import SensorDeviceClass
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback, split_entity_id
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from hbp_engine.observations import HOME_ROLES, Role, Source
from hbp_engine.sources.signals import SIGNAL_ROLES

_BATTERY_DOMAINS = (Platform.SENSOR, Platform.BINARY_SENSOR)
"""In order of preference."""


@callback
def async_vacuums(hass: HomeAssistant) -> dict[str, Source]:
    """Give every robot vacuum, by entity id, whether or not it has a state yet."""
    references = {each: each for each in hass.states.async_entity_ids(Platform.VACUUM)}
    references |= {
        entity.entity_id: entity.id
        for entity in er.async_get(hass).entities.values()
        if entity.domain == Platform.VACUUM and not entity.disabled
    }
    return {each: Source(reference, Role.VACUUM) for each, reference in references.items()}


@callback
def async_batteries(hass: HomeAssistant, sources: Mapping[str, Source]) -> dict[str, Source]:
    """Give one battery for each device of the home's sensors and buttons, by entity id."""
    registry, batteries = er.async_get(hass), dict[str, Source]()
    for entity_id, source in sources.items():
        entity = registry.async_get(entity_id)
        if not (entity and entity.device_id and _needs_its_battery(entity_id, source)):
            continue
        device = dr.async_get(hass).async_get(entity.device_id)
        if device and (battery := _battery_of(registry, device.id)):
            name = device.name_by_user or device.name or source.name
            found = Source(battery.id, Role.BATTERY, source.room, name=name)
            batteries.setdefault(battery.entity_id, found)
    return batteries


def _needs_its_battery(entity_id: str, source: Source) -> bool:
    if source.role is Role.CONTROL:  # A tablet or a portable speaker runs down every day.
        return split_entity_id(entity_id)[0] == Platform.EVENT
    return source.role in HOME_ROLES | SIGNAL_ROLES


def _battery_of(registry: er.EntityRegistry, device_id: str) -> er.RegistryEntry | None:
    batteries = [
        entity
        for entity in er.async_entries_for_device(registry, device_id)
        if entity.domain in _BATTERY_DOMAINS
        and (entity.device_class or entity.original_device_class) == SensorDeviceClass.BATTERY
    ]
    return min(
        batteries, key=lambda each: (_BATTERY_DOMAINS.index(each.domain), each.id), default=None
    )
