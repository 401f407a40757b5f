"""Sends the caregivers a daily or weekly digest."""

import asyncio
import time
from datetime import datetime, timedelta
from datetime import time as time_of_day
from functools import partial
from typing import Any

from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_track_time_change

from hbp_engine.findings import Routine, Status
from hbp_engine.reports.days import read_days
from hbp_engine.reports.digest import digest

from ..config.issues import plain
from ..const import CONF_CAREGIVERS, CONF_DIGEST, CONF_DIGEST_TIME, LOGGER
from ..coordinator import HbpCoordinator
from .contacts import Contact, async_contact, async_try
from .payloads import opening

_LENGTHS = {"daily": 1, "weekly": 7}
_MONDAY = 0


@callback
def async_schedule_digest(coordinator: HbpCoordinator) -> None:
    """Send at the chosen time of day; a weekly digest on Mondays."""
    hass, entry, settings = coordinator.hass, coordinator.config_entry, coordinator.config.settings
    if (length := _LENGTHS.get(settings[CONF_DIGEST])) is None:
        return

    @callback
    def due(now: datetime) -> None:
        if length == 1 or now.weekday() == _MONDAY:
            entry.async_create_task(hass, _async_send(coordinator, now, length), "digest")

    at = time_of_day.fromisoformat(settings[CONF_DIGEST_TIME])
    entry.async_on_unload(async_track_time_change(hass, due, at.hour, at.minute, 0))


async def _async_send(coordinator: HbpCoordinator, now: datetime, length: int) -> None:
    hass, entry, today = coordinator.hass, coordinator.config_entry, now.date()
    first, last = today - timedelta(days=length), today - timedelta(days=1)
    try:
        days = await coordinator.async_read(
            partial(read_days, first=first, last=last, now=time.time())
        )
    except HomeAssistantError as error:
        LOGGER.warning("There is no digest: %s", error)
        return
    status = coordinator.data.latest(Status) if coordinator.last_update_success else None
    text = plain(digest(days, coordinator.data.latest(Routine), status))
    title = plain(f"{entry.title}'s {'day' if length == 1 else 'week'}")

    def message(contact: Contact) -> dict[str, Any]:
        data = {"tag": f"hbp-{entry.entry_id[-8:]}-digest", "channel": "Care digest"}
        data |= opening(entry.entry_id, "routine", contact)
        extra = {} if contact.platform == "other" else {"data": data}
        return {"title": title, "message": text, **extra}

    contacts = [async_contact(hass, each) for each in coordinator.config.settings[CONF_CAREGIVERS]]
    await asyncio.gather(*(async_try(hass, contact, message(contact)) for contact in contacts))
