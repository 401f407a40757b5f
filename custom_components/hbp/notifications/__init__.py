"""Carries the engine's messages to the person and the caregivers, and their answers back."""

from functools import partial

from homeassistant.core import callback

from ..coordinator import HbpCoordinator
from .closer_fixes import FixRequests
from .digest import async_schedule_digest
from .heartbeat import async_start_pings
from .lessons import async_report_lessons
from .notifier import Notifier


@callback
def async_start_notifications(coordinator: HbpCoordinator) -> None:
    """Follow the engine until the entry is unloaded."""
    entry = coordinator.config_entry
    report = partial(async_report_lessons, coordinator.hass, entry, coordinator.config.profile)
    entry.async_on_unload(coordinator.runner.subscribe(report))
    Notifier(coordinator).async_start()
    FixRequests(coordinator).async_start()
    async_schedule_digest(coordinator)
    entry.async_on_unload(async_start_pings(coordinator))
