"""Diagnostics that are safe to attach to a public bug report."""

from typing import Any

from homeassistant.const import STATE_UNAVAILABLE, STATE_UNKNOWN
from homeassistant.core import HomeAssistant

from hbp_engine import __version__
from hbp_engine.findings import Coverage, Learning, Status

from .const import (
    CONF_ASK,
    CONF_CAREGIVERS,
    CONF_OTHERS,
    CONF_PATIENCE,
    CONF_PLACEMENT,
    CONF_ROUTINE_METHOD,
)
from .coordinator import HbpConfigEntry

_PUBLIC_OPTIONS = (CONF_OTHERS, CONF_PATIENCE, CONF_ROUTINE_METHOD, CONF_ASK, CONF_PLACEMENT)


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: HbpConfigEntry
) -> dict[str, Any]:
    """Give only what is listed here: no names, entity ids, rooms, times or messages."""
    coordinator = entry.runtime_data
    update = coordinator.runner.update
    status, coverage = update.latest(Status), update.latest(Coverage)
    learning = update.latest(Learning)
    return {
        "engine": __version__,
        "options": {key: entry.options[key] for key in _PUBLIC_OPTIONS if key in entry.options},
        "status": status and status.value,
        "alerts": status and [{"kind": a.value, "level": a.level} for a in status.alerts],
        "coverage": coverage
        and {
            "watching": coverage.value,
            "home": coverage.home,
            "carried": coverage.carried,
            "worn": coverage.worn,
            "dark_rooms": len(coverage.dark_rooms),
        },
        "days_learned": learning.days if learning else 0,
        "sources": [
            {
                "role": source.role,
                "has_room": source.room is not None,
                "shared": source.shared,
                "available": (state := hass.states.get(entity_id)) is not None
                and state.state not in (STATE_UNAVAILABLE, STATE_UNKNOWN),
                "skipped_states": coordinator.bridge.skipped[entity_id],
            }
            for entity_id, source in coordinator.config.sources.items()
        ],
        "caregivers": len(coordinator.config.settings[CONF_CAREGIVERS]),
        "pushes": {
            "accepted": coordinator.intake.accepted,
            "refused": coordinator.intake.refused,
        },
        "dropped_readings": dict(coordinator.intake.radio.dropped),
        "dropped_fixes": dict(coordinator.bridge.dropped + coordinator.intake.reader.fixes.dropped),
        "missing_sources": len(coordinator.config.missing),
        "dropped_observations": coordinator.runner.dropped + coordinator.intake.dropped,
        "failed_detectors": [failure.value for failure in update.failures],
        "store_writable": update.store_error is None,
    }
