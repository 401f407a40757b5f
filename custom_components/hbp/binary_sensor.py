"""Binary sensors that are on while an alert of their kind is open, or its problem is seen."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from hbp_engine.detectors.walking import gait_trends
from hbp_engine.findings import (
    UNKNOWN,
    Alert,
    Condition,
    Coverage,
    CurrentPlace,
    FallPending,
    ProlongedSitting,
    Status,
)
from hbp_engine.registry import alert_kinds
from hbp_engine.runner import Update

from .coordinator import HbpConfigEntry
from .entity import HbpEntity

PARALLEL_UPDATES = 0

_UNWATCHED = (Condition.NO_DATA, Condition.PAUSED)


def _watched(update: Update) -> bool | None:
    status = update.latest(Status)
    return None if status is None or status.value in _UNWATCHED or update.failures else False


def _fall_suspected(update: Update) -> bool | None:
    pending, coverage = update.latest(FallPending), update.latest(Coverage)
    if pending and pending.value:
        return True
    return False if coverage and coverage.falls and not update.failures else None


def _gait_compared(update: Update) -> bool | None:
    return _watched(update) if any(trend.period for trend in gait_trends(update)) else None


def _located(update: Update) -> bool | None:
    place = update.latest(CurrentPlace)
    return _watched(update) if place and place.value != UNKNOWN else None


def _sitting(update: Update) -> bool | None:
    sitting = update.latest(ProlongedSitting)
    return sitting.value if sitting else None


@dataclass(frozen=True, kw_only=True)
class HbpBinarySensorDescription(BinarySensorEntityDescription):
    """A sensor that is on during an alert of one of the `kinds`."""

    device_class: BinarySensorDeviceClass = BinarySensorDeviceClass.PROBLEM
    kinds: tuple[str, ...]
    otherwise_fn: Callable[[Update], bool | None]
    """Its state without an alert: unknown, not off, while nothing would show the problem."""


_OTHERWISE: dict[str, Callable[[Update], bool | None]] = {
    "fall": _fall_suspected,
    "gait_change": _gait_compared,
    "lost": _located,
    "prolonged_sitting": _sitting,
}
"""The sensors that need more than the status to say that they are off."""


def _descriptions() -> list[HbpBinarySensorDescription]:
    """Describe a sensor for each one that a kind of alert names."""
    kinds = alert_kinds().values()
    keys = dict.fromkeys([*(kind.sensor for kind in kinds if kind.sensor), *_OTHERWISE])
    return [
        HbpBinarySensorDescription(
            key=key,
            # It stands where the translations have no name, as for another integration's.
            name=key.replace("_", " ").capitalize(),
            kinds=tuple(kind.key for kind in kinds if kind.sensor == key),
            otherwise_fn=_OTHERWISE.get(key, _watched),
        )
        for key in keys
    ]


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the binary sensors."""
    async_add_entities(
        HbpAlertSensor(entry.runtime_data, description) for description in _descriptions()
    )


class HbpAlertSensor(HbpEntity, BinarySensorEntity):
    """Follows the alerts of its kinds."""

    entity_description: HbpBinarySensorDescription

    @property
    def _alert(self) -> Alert | None:
        status = self.coordinator.data.latest(Status)
        alerts = status.alerts if status else ()
        kinds = self.entity_description.kinds
        return next((alert for alert in alerts if alert.value in kinds), None)

    @property
    def is_on(self) -> bool | None:
        return True if self._alert else self.entity_description.otherwise_fn(self.coordinator.data)

    @property
    def extra_state_attributes(self) -> dict[str, Any] | None:
        alert = self._alert
        return {"level": alert.level.value, "message": alert.message} if alert else None
