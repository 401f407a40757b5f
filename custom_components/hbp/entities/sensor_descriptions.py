"""The table of sensors: which finding each one shows, and how."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, get_args

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import (
    DEGREE,
    PERCENTAGE,
    EntityCategory,
    UnitOfLength,
    UnitOfSpeed,
    UnitOfTime,
)
from homeassistant.helpers.typing import StateType
from homeassistant.util import dt as dt_util

from hbp_engine import Profile
from hbp_engine.findings import (
    ACTIVITIES,
    UNKNOWN,
    ActiveTime,
    Activity,
    ActivityPattern,
    Condition,
    CurrentPlace,
    DayScore,
    Finding,
    Learning,
    Movement,
    Room,
    RoomConfidence,
    RoomLesson,
    RoomQuality,
    RouteStatus,
    SignOfLife,
    StandUpTime,
    Status,
    StepLength,
    Steps,
    Task,
    Tilt,
    Walk,
    WalkingSpeed,
)
from hbp_engine.findings.routes import RouteState
from hbp_engine.findings.sparse import Verdict
from hbp_engine.units import MINUTE, NEVER

from ..notifications.lessons import confusions


@dataclass(frozen=True, kw_only=True)
class HbpSensorDescription[F: Finding](SensorEntityDescription):
    """A sensor that shows the standing finding of one type."""

    finding: type[F]
    value_fn: Callable[[F, Profile], StateType | datetime]
    attributes_fn: Callable[[F, Profile], dict[str, Any]] = lambda *_: {}
    initial: StateType = None
    every: float = 0
    lasting: float = NEVER
    """The settings of its `WriteThrottle`. By default every change is written at once."""


def _known(
    finding: Activity | CurrentPlace | Movement | RouteStatus | Task, _: Profile
) -> str | None:
    return None if finding.value == UNKNOWN else finding.value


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
        every=2 * MINUTE,
        device_class=SensorDeviceClass.ENUM,
        options=list(ACTIVITIES),
        finding=Activity,
        value_fn=_known,
    ),
    HbpSensorDescription(
        key="room",
        every=4 * MINUTE,
        lasting=10,
        finding=Room,
        value_fn=lambda room, profile: (
            None if room.value == UNKNOWN else profile.room_name(room.value)
        ),
        attributes_fn=lambda room, _: {"area_id": None if room.value == UNKNOWN else room.value},
    ),
    HbpSensorDescription(
        key="room_confidence",
        every=15 * MINUTE,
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
        every=10 * MINUTE,
        native_unit_of_measurement=DEGREE,
        entity_registry_enabled_default=False,
        finding=Tilt,
        value_fn=lambda tilt, _: tilt.value,
    ),
    HbpSensorDescription(
        key="last_active",
        every=5 * MINUTE,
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
        every=15 * MINUTE,
        device_class=SensorDeviceClass.DISTANCE,
        native_unit_of_measurement=UnitOfLength.CENTIMETERS,
        state_class=SensorStateClass.MEASUREMENT,
        entity_registry_enabled_default=False,
        finding=StepLength,
        value_fn=lambda length, _: round(100 * length.value),
    ),
    HbpSensorDescription(
        key="place",
        finding=CurrentPlace,
        value_fn=_known,
    ),
    HbpSensorDescription(
        key="route",
        device_class=SensorDeviceClass.ENUM,
        options=[state for state in get_args(RouteState) if state != UNKNOWN],
        finding=RouteStatus,
        value_fn=_known,
    ),
    HbpSensorDescription(
        key="last_walk",
        device_class=SensorDeviceClass.DISTANCE,
        native_unit_of_measurement=UnitOfLength.METERS,
        suggested_display_precision=0,
        finding=Walk,
        value_fn=lambda walk, _: round(walk.value),
        attributes_fn=lambda walk, _: {
            "ended": dt_util.utc_from_timestamp(walk.end),
            "minutes": round((walk.end - walk.start) / 60),
            "mean_speed": round(walk.mean_speed, 2),
            "fast_speed": round(walk.fast_speed, 2),
            "climb": walk.climb and round(walk.climb),
        },
    ),
    HbpSensorDescription(
        key="walking_speed",
        every=15 * MINUTE,
        device_class=SensorDeviceClass.SPEED,
        native_unit_of_measurement=UnitOfSpeed.METERS_PER_SECOND,
        suggested_unit_of_measurement=UnitOfSpeed.METERS_PER_SECOND,
        suggested_display_precision=2,
        state_class=SensorStateClass.MEASUREMENT,
        finding=WalkingSpeed,
        value_fn=lambda speed, _: speed.value and round(speed.value, 2),
    ),
    HbpSensorDescription(
        key="sit_to_stand_time",
        every=15 * MINUTE,
        device_class=SensorDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.SECONDS,
        suggested_display_precision=2,
        state_class=SensorStateClass.MEASUREMENT,
        finding=StandUpTime,
        value_fn=lambda rise, _: rise.value and round(rise.value, 2),
    ),
    HbpSensorDescription(
        key="activity_pattern",
        device_class=SensorDeviceClass.ENUM,
        options=list(get_args(Verdict)),
        entity_registry_enabled_default=False,
        finding=ActivityPattern,
        value_fn=lambda pattern, _: pattern.value,
    ),
    HbpSensorDescription(key="task", finding=Task, value_fn=_known),
    HbpSensorDescription(key="movement", every=5 * MINUTE, finding=Movement, value_fn=_known),
    HbpSensorDescription(
        key="active_time",
        every=15 * MINUTE,
        device_class=SensorDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.MINUTES,
        state_class=SensorStateClass.TOTAL_INCREASING,
        finding=ActiveTime,
        value_fn=lambda spent, _: spent.value,
    ),
    HbpSensorDescription(
        key="sedentary_time",
        every=15 * MINUTE,
        device_class=SensorDeviceClass.DURATION,
        native_unit_of_measurement=UnitOfTime.MINUTES,
        state_class=SensorStateClass.TOTAL_INCREASING,
        finding=ActiveTime,
        value_fn=lambda spent, _: spent.sedentary,
    ),
    HbpSensorDescription(
        key="steps",
        every=10 * MINUTE,
        state_class=SensorStateClass.TOTAL_INCREASING,
        entity_registry_enabled_default=False,
        finding=Steps,
        value_fn=lambda steps, _: steps.value,
    ),
)
