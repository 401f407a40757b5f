"""Human Behaviour Patterns: watches over someone who lives alone."""

from . import bundled  # noqa: F401

# isort: split

from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from hbp_engine import Subject, register
from hbp_engine.detector import AnyDetector

from .config.issues import async_delete_issues
from .const import DOMAIN
from .coordinator import HbpConfigEntry, HbpCoordinator, store_of
from .dashboard import async_setup_dashboard
from .notifications import async_start_notifications
from .services import async_setup_services

PLATFORMS = (
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.EVENT,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
)
CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions and the dashboard."""
    async_setup_services(hass)
    await async_setup_dashboard(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: HbpConfigEntry) -> bool:
    """Start watching over a person."""
    entry.runtime_data = coordinator = HbpCoordinator(hass, entry)
    await coordinator.async_load()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    coordinator.async_subscribe()
    async_start_notifications(coordinator)
    coordinator.async_start()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: HbpConfigEntry) -> bool:
    """Save, and stop watching."""
    await entry.runtime_data.runner.stop()
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: HbpConfigEntry) -> None:
    """Erase everything that was learned about the person."""
    await hass.async_add_executor_job(store_of(hass, entry).erase)
    async_delete_issues(hass, entry)


@callback
def async_register_detector(
    hass: HomeAssistant, detector: type[AnyDetector] | Subject
) -> CALLBACK_TYPE:
    """Add another integration's detector or subject to every monitor, and return the undo."""
    unregister = register(detector)

    @callback
    def reload_all() -> None:
        for entry in hass.config_entries.async_entries(DOMAIN, include_disabled=False):
            hass.config_entries.async_schedule_reload(entry.entry_id)

    @callback
    def undo() -> None:
        unregister()
        reload_all()

    reload_all()
    return undo
