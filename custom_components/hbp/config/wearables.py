"""Works out which entities make up a phone's radios and a slow tag."""

from dataclasses import dataclass

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from hbp_engine.observations import Role, Source

from .proposals import async_app_sensors

_MOVING = ("motion", "moving", "vibration")


@dataclass(frozen=True)
class PhoneRadio:
    """The companion app's entities that tell what a phone hears."""

    id: str
    strength: str | None
    access_point: str | None
    beacons: str | None


@dataclass(frozen=True)
class SlowTag:
    """A tag's three axes, if it has them all, and its counters and binary sensors of movement."""

    source: Source
    axes: tuple[str, ...]
    movement: tuple[str, ...]


@callback
def async_phone_radio(hass: HomeAssistant, device_id: str) -> PhoneRadio:
    """Find the enabled radio sensors of a companion app."""
    sensors = {key: entity.entity_id for key, entity in async_app_sensors(hass, device_id).items()}
    keys = ("wifi_signal_strength", "wifi_bssid", "beacon_monitor")
    return PhoneRadio(device_id, *(sensors.get(key) for key in keys))


@callback
def async_slow_tag(hass: HomeAssistant, device_id: str) -> SlowTag | None:
    """Find a tag's enabled entities of use, or give None if it has none."""
    entities = er.async_entries_for_device(er.async_get(hass), device_id)
    axes = [
        entity.entity_id
        for axis in "xyz"
        for entity in entities
        if entity.unique_id.endswith(f"acceleration_{axis}")
    ]
    movement = tuple(
        entity.entity_id
        for entity in entities
        if entity.unique_id.endswith("movement_counter")
        or (entity.domain == Platform.BINARY_SENSOR and entity.original_device_class in _MOVING)
    )
    source = Source(device_id, Role.SLOW_TAG, device=device_id)
    tag = SlowTag(source, tuple(axes) if len(axes) == 3 else (), movement)
    return tag if tag.axes or tag.movement else None
