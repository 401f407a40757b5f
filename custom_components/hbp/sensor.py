"""Sensors: the status, what the person is doing and where, and the routine."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import DEGREE, PERCENTAGE, EntityCategory, UnitOfLength
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.typing import StateType
from homeassistant.util import dt as dt_util

from hbp_engine import Profile
from hbp_engine.findings import (
    ACTIVITIES,
    UNKNOWN,
    Activity,
    Condition,
    DayScore,
    Finding,
    Learning,
    Room,
    RoomConfidence,
    RoomLesson,
    RoomQuality,
    SignOfLife,
    Status,
    StepLength,
    Steps,
    Tilt,
)

from .coordinator import HbpConfigEntry
from .entity import HbpEntity
from .lessons import confusions

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class HbpSensorDescription[F: Finding](SensorEntityDescription):
    """A sensor that shows the standing finding of one type."""

    finding: type[F]
    value_fn: Callable[[F, Profile], StateType | datetime]
    attributes_fn: Callable[[F, Profile], dict[str, Any]] = lambda *_: {}
    initial: StateType = None


SENSORS: tuple[HbpSensorDescription[Any], ...] = (
    HbpSensorDescription(
        key="status",
        device_class=SensorDeviceClass.ENUM,
        options=[condition.value for condition in Condition],
        finding=Status,
        value_fn=lambda status, _: status.value.value,
        attributes_fn=lambda status, _: {
            "reason": status.reason,
            "alerts": [alert.value for alert in status.alerts],
        },
    ),
    HbpSensorDescription(
        key="activity",
        device_class=SensorDeviceClass.ENUM,
        options=list(ACTIVITIES),
        finding=Activity,
        value_fn=lambda activity, _: None if activity.value == UNKNOWN else activity.value,
    ),
    HbpSensorDescription(
        key="room",
        finding=Room,
        value_fn=lambda room, profile: (
            None if room.value == UNKNOWN else profile.room_name(room.value)
        ),
        attributes_fn=lambda room, _: {"area_id": None if room.value == UNKNOWN else room.value},
    ),
    HbpSensorDescription(
        key="room_confidence",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=PERCENTAGE,
        finding=RoomConfidence,
        value_fn=lambda confidence, _: confidence.value,
    ),
    HbpSensorDescription(
        key="room_teaching",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=PERCENTAGE,
        finding=RoomLesson,
        value_fn=lambda lesson, _: lesson.value,
        attributes_fn=lambda lesson, _: {"area_id": lesson.room, "outcome": lesson.outcome},
    ),
    HbpSensorDescription(
        key="room_accuracy",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=PERCENTAGE,
        finding=RoomQuality,
        value_fn=lambda quality, _: quality.value,
        attributes_fn=lambda quality, profile: {
            "rooms": [profile.room_name(room) for room in quality.rooms],
            "confused": confusions(quality, profile),
        },
    ),
    HbpSensorDescription(
        key="tilt",
        native_unit_of_measurement=DEGREE,
        entity_registry_enabled_default=False,
        finding=Tilt,
        value_fn=lambda tilt, _: tilt.value,
    ),
    HbpSensorDescription(
        key="last_active",
        device_class=SensorDeviceClass.TIMESTAMP,
        finding=SignOfLife,
        # Whole minutes keep its history small.
        value_fn=lambda sign, _: dt_util.utc_from_timestamp(sign.time // 60 * 60),
    ),
    HbpSensorDescription(
        key="routine_deviation",
        state_class=SensorStateClass.MEASUREMENT,
        suggested_display_precision=0,
        finding=DayScore,
        value_fn=lambda day, _: round(day.value),
        attributes_fn=lambda day, _: {
            "date": day.date,
            "threshold": round(day.threshold),
            "reasons": list(day.reasons),
        },
    ),
    HbpSensorDescription(
        key="learning_progress",
        entity_category=EntityCategory.DIAGNOSTIC,
        native_unit_of_measurement=PERCENTAGE,
        finding=Learning,
        value_fn=lambda learning, _: learning.value,
        attributes_fn=lambda learning, _: {"days": learning.days},
        initial=0,
    ),
    HbpSensorDescription(
        key="step_length",
        device_class=SensorDeviceClass.DISTANCE,
        native_unit_of_measurement=UnitOfLength.CENTIMETERS,
        state_class=SensorStateClass.MEASUREMENT,
        entity_registry_enabled_default=False,
        finding=StepLength,
        value_fn=lambda length, _: round(100 * length.value),
    ),
    HbpSensorDescription(
        key="steps",
        state_class=SensorStateClass.TOTAL_INCREASING,
        entity_registry_enabled_default=False,
        finding=Steps,
        value_fn=lambda steps, _: steps.value,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the sensors."""
    async_add_entities(HbpSensor(entry.runtime_data, description) for description in SENSORS)


class HbpSensor(HbpEntity, SensorEntity):
    """Shows a standing finding."""

    entity_description: HbpSensorDescription[Any]
    _unrecorded_attributes = frozenset({"area_id", "confused", "reasons", "rooms"})

    @property
    def native_value(self) -> StateType | datetime:
        description = self.entity_description
        if finding := self.coordinator.data.latest(description.finding):
            return description.value_fn(finding, self.coordinator.plan.profile)
        return description.initial

    @property
    def extra_state_attributes(self) -> dict[str, Any] | None:
        finding = self.coordinator.data.latest(self.entity_description.finding)
        profile = self.coordinator.plan.profile
        return self.entity_description.attributes_fn(finding, profile) if finding else None
