"""A sensor for each standing finding of a detector that is not built in."""

from math import isfinite

from homeassistant.components.sensor import SensorEntity, SensorEntityDescription, SensorStateClass
from homeassistant.const import MATCH_ALL, MAX_LENGTH_STATE_STATE, STATE_OFF, STATE_ON
from homeassistant.helpers.typing import StateType

from hbp_engine.findings import Finding
from hbp_engine.registry import outside_findings
from hbp_engine.store.codec import encode

from ..coordinator import HbpCoordinator
from ..entity import HbpEntity


def outside_sensors(coordinator: HbpCoordinator) -> list[SensorEntity]:
    """Make the sensors of the detectors that are registered now."""
    return [HbpOutsideSensor(coordinator, *each) for each in outside_findings()]


class HbpOutsideSensor(HbpEntity, SensorEntity):
    """Shows a finding's `value`, with its other fields as attributes."""

    _unrecorded_attributes = frozenset({MATCH_ALL})

    def __init__(self, coordinator: HbpCoordinator, detector: str, finding: type[Finding]) -> None:
        unit = getattr(finding, "unit", None) or None
        description = SensorEntityDescription(
            key=f"{detector}.{finding.kind}",
            name=finding.kind.replace("_", " ").capitalize(),
            native_unit_of_measurement=unit,
            state_class=SensorStateClass.MEASUREMENT if unit else None,
        )
        super().__init__(coordinator, description)
        self._detector, self._finding = detector, finding

    @property
    def available(self) -> bool:
        """What a failed detector last found no longer holds."""
        failed = {failure.value for failure in self.coordinator.data.failures}
        return super().available and self._detector not in failed

    @property
    def native_value(self) -> StateType:
        value, numeric = self._fields().get("value"), self.native_unit_of_measurement is not None
        match value:
            case bool():
                return None if numeric else STATE_ON if value else STATE_OFF
            case str() if not numeric:
                return value[:MAX_LENGTH_STATE_STATE]
            case int() | float() if isfinite(value):
                return value
        return None

    @property
    def extra_state_attributes(self) -> dict[str, object]:
        return {key: item for key, item in self._fields().items() if key not in ("time", "value")}

    def _fields(self) -> dict[str, object]:
        finding = self.coordinator.data.latest(self._finding)
        return encode(finding) if finding else {}
