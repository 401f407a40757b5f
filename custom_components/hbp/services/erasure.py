"""Erases what is known about a person, and starts afresh."""

import time
from itertools import product

from homeassistant.components import persistent_notification
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import restore_state
from homeassistant.helpers.recorder import get_instance

from hbp_engine import Store, StoreError
from hbp_engine.findings import Condition, Status

from ..const import DOMAIN
from ..coordinator import HbpConfigEntry

_RESTORED = ("last_states", "last_states_by_entity_id", "last_states_by_entity_registry_id")
"""Where Home Assistant keeps states to restore: the first in 2026.10, the others in 2026.12."""


async def async_erase(hass: HomeAssistant, entry: HbpConfigEntry) -> None:
    """Delete the store and the recorder's history of the person's entities. Settings are kept."""
    coordinator = entry.runtime_data
    if (status := coordinator.data.latest(Status)) and status.value is Condition.EMERGENCY:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="in_emergency")
    await hass.config_entries.async_unload(entry.entry_id)
    try:
        await hass.async_add_executor_job(_start_afresh, coordinator.store)
        await _async_purge(hass, entry)
    except (OSError, StoreError) as error:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="store_unusable",
            translation_placeholders={"error": str(error)},
        ) from error
    finally:
        await hass.config_entries.async_setup(entry.entry_id)


def _start_afresh(store: Store) -> None:
    store.erase()
    # An empty store would learn the erased weeks again from the sources' recorded history.
    store.write({"erased": time.time()})


async def _async_purge(hass: HomeAssistant, entry: HbpConfigEntry) -> None:
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    ids = [entity.entity_id for entity in entities]
    # The event entity would otherwise come back with the text of the last alert.
    restored = restore_state.async_get(hass)
    for table, key in product(_RESTORED, [*ids, *(entity.id for entity in entities)]):
        getattr(restored, table, {}).pop(key, None)
    persistent_notification.async_dismiss(hass, f"{DOMAIN}_{entry.entry_id}_lesson")
    if "recorder" not in hass.config.components:
        return
    await hass.services.async_call("recorder", "purge_entities", {"entity_id": ids}, blocking=True)
    get_instance(hass).async_clear_statistics(ids)
