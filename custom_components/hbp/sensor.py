"""Sensors: the status, what the person is doing and where, and the routine."""

import time
from datetime import datetime
from typing import Any

from homeassistant.components.sensor import (
    SensorEntity,
)
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.typing import StateType

from .coordinator import HbpConfigEntry, HbpCoordinator
from .entities.outside_sensors import outside_sensors
from .entities.sensor_descriptions import SENSORS, HbpSensorDescription
from .entities.throttle import WriteThrottle
from .entity import HbpEntity
from .notifications.heartbeat import HbpHeartbeat

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the sensors."""
    async_add_entities(HbpSensor(entry.runtime_data, description) for description in SENSORS)
    async_add_entities([HbpHeartbeat(entry.runtime_data)])
    async_add_entities(outside_sensors(entry.runtime_data))


class HbpSensor(HbpEntity, SensorEntity):
    """Shows a standing finding."""

    entity_description: HbpSensorDescription[Any]
    _unrecorded_attributes = frozenset({"area_id", "confused", "reasons", "rooms"})

    def __init__(self, coordinator: HbpCoordinator, description: HbpSensorDescription[Any]) -> None:
        super().__init__(coordinator, description)
        self._throttle = WriteThrottle(description.every, description.lasting)
        self._written: object = None
        self._latest: object = None
        self._since = 0.0
        self._cancel_write: CALLBACK_TYPE | None = None

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self._async_cancel_write)
        self._handle_coordinator_update()

    def _present(self) -> tuple[StateType | datetime, dict[str, Any] | None]:
        description, profile = self.entity_description, self.coordinator.config.profile
        if finding := self.coordinator.data.latest(description.finding):
            value = description.value_fn(finding, profile)
            return value, description.attributes_fn(finding, profile)
        return description.initial, None

    @callback
    def _handle_coordinator_update(self) -> None:
        """Write a change when the throttle allows. A change to unknown is written at once."""
        now, (value, attributes) = time.time(), self._present()
        latest = (self.available, value, attributes)
        if latest != self._latest:
            self._latest, self._since = latest, now
        self._async_cancel_write()
        if latest == self._written:
            return
        if self.available and value is not None and (wait := self._throttle.wait(now, self._since)):
            self._cancel_write = async_call_later(self.hass, wait, self._async_write_due)
            return
        self._throttle.spend(now)
        self._written = latest
        self._attr_native_value, self._attr_extra_state_attributes = value, attributes or {}
        self.async_write_ha_state()

    @callback
    def _async_write_due(self, _: datetime) -> None:
        self._handle_coordinator_update()

    @callback
    def _async_cancel_write(self) -> None:
        if self._cancel_write:
            self._cancel_write()
            self._cancel_write = None
