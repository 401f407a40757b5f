"""Binary sensors that are on while an alert of their kind is open."""

from typing import Any

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from hbp_engine.findings import Alert, Condition, Status

from .coordinator import HbpConfigEntry
from .entity import HbpEntity

PARALLEL_UPDATES = 0

BINARY_SENSORS = (
    BinarySensorEntityDescription(key="inactivity", device_class=BinarySensorDeviceClass.PROBLEM),
    BinarySensorEntityDescription(
        key="routine_change", device_class=BinarySensorDeviceClass.PROBLEM
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the binary sensors."""
    async_add_entities(
        HbpAlertSensor(entry.runtime_data, description) for description in BINARY_SENSORS
    )


class HbpAlertSensor(HbpEntity, BinarySensorEntity):
    """Follows the alerts whose kind is its key. While it is not watched, it is unknown, not off."""

    @property
    def _alert(self) -> Alert | None:
        status = self.coordinator.data.latest(Status)
        alerts = status.alerts if status else ()
        return next((a for a in alerts if a.value == self.entity_description.key), None)

    @property
    def is_on(self) -> bool | None:
        if self._alert:
            return True
        update = self.coordinator.data
        status = update.latest(Status)
        blind = status is None or status.value is Condition.NO_DATA or update.failures
        return None if blind else False

    @property
    def extra_state_attributes(self) -> dict[str, Any] | None:
        alert = self._alert
        return {"level": alert.level.value, "message": alert.message} if alert else None
