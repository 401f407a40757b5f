"""Finds the area of a radio, or the area that a name means."""

from functools import lru_cache

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.util import slugify


@callback
def async_area_named(hass: HomeAssistant, name: str) -> str | None:
    """Give the id of the area with this name, alias or id, however it is spelled."""
    wanted, areas = _spelling(name), list(ar.async_get(hass).async_list_areas())
    names = [(each, area.id) for area in areas for each in (area.name, *area.aliases)]
    # An id is the area's first name, which a receiver may still go by.
    names += [(area.id, area.id) for area in areas]
    return next((area_id for each, area_id in names if _spelling(each) == wanted), None)


@lru_cache(maxsize=1024)
def _spelling(name: str) -> str:
    return slugify(name, separator="")


@callback
def async_area_of_receiver(hass: HomeAssistant, receiver: str) -> str | None:
    """Give the area of the device with this address or beacon id, or else the area of this name."""
    connections = {
        (dr.CONNECTION_NETWORK_MAC, dr.format_mac(receiver)),
        (dr.CONNECTION_BLUETOOTH, receiver.upper()),
    }
    registry = dr.async_get(hass)
    devices = registry.async_get_devices(connections=connections)
    # An iBeacon with a fixed address has that after its id.
    devices += [
        device
        for entry in hass.config_entries.async_entries("ibeacon")
        for device in dr.async_entries_for_config_entry(registry, entry.entry_id)
        if any(f"{key}_".startswith(f"{receiver}_") for _, key in device.identifiers)
    ]
    for device in devices:
        if area_id := dr.async_get_effective_area_id(hass, device):
            return area_id
    return None if ":" in receiver else async_area_named(hass, receiver)
