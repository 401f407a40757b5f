"""The event entity that automations on alerts trigger on."""

from homeassistant.components.event import EventEntity, EventEntityDescription
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from hbp_engine.findings import Alert, AlertAcknowledged, AlertEnded, AlertEvent
from hbp_engine.registry import alert_kinds
from hbp_engine.runner import Update

from .coordinator import HbpConfigEntry
from .entity import HbpEntity

PARALLEL_UPDATES = 0

_STEPS = ("escalated", "acknowledged", "ended")


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the event entity."""
    kinds = [kind.key for kind in alert_kinds().values() if kind.own_event]
    description = EventEntityDescription(key="alert", event_types=[*kinds, "other", *_STEPS])
    async_add_entities([HbpAlertEvent(entry.runtime_data, description)])


class HbpAlertEvent(HbpEntity, EventEntity):
    """Fires the alert's kind when it is raised, and the name of each later step."""

    @property
    def available(self) -> bool:
        """Coming back from `unavailable` would trigger automations with the last event."""
        return True

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.coordinator.runner.subscribe(self._async_fire))

    @callback
    def _async_fire(self, update: Update) -> None:
        for event in update.findings:
            if not isinstance(event, AlertEvent):
                continue
            attributes = {
                "alert_id": event.id,
                "kind": event.value,
                "level": event.level.value,
                "message": event.message,
            }
            if isinstance(event, AlertEnded):
                attributes |= {"outcome": event.outcome, "note": event.note}
            elif isinstance(event, AlertAcknowledged):
                attributes["by"] = event.by
            self._trigger_event(self._event_type(event), attributes)
            self.async_write_ha_state()

    def _event_type(self, event: AlertEvent) -> str:
        if not isinstance(event, Alert):
            return event.kind.removeprefix("alert_")
        declared = event.value in self.event_types and event.value not in _STEPS
        return event.value if declared else "other"
