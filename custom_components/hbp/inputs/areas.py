"""Finds the area of a radio, or the area that a name means."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.util import slugify


@callback
def async_area_named(hass: HomeAssistant, name: str) -> str | None:
    """Give the id of the area with this name, alias or id, however it is spelled."""
    slug, registry = slugify(name), ar.async_get(hass)
    for area in registry.async_list_areas():
        if any(slugify(each) == slug for each in (area.name, *area.aliases)):
            return area.id
    # An id is the area's first name, which a receiver may still go by.
    return slug if registry.async_get_area(slug) else None


@callback
def async_area_of_receiver(hass: HomeAssistant, receiver: str) -> str | None:
    """Give the area of the device with this address or beacon id, or else the area of this name."""
    connections = {
        (dr.CONNECTION_NETWORK_MAC, dr.format_mac(receiver)),
        (dr.CONNECTION_BLUETOOTH, receiver.upper()),
    }
    devices = dr.async_get(hass).async_get_devices(
        connections=connections, identifiers={("ibeacon", receiver)}
    )
    for device in devices:
        if area_id := dr.async_get_effective_area_id(hass, device):
            return area_id
    return None if ":" in receiver else async_area_named(hass, receiver)
