"""Who can be notified, and sending to them.

A contact's id is the device id of a companion app, which outlasts a rename, or else the name of a
notify action or entity.
"""

import asyncio
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Literal

from homeassistant.components.mobile_app.util import supports_push
from homeassistant.const import ATTR_ENTITY_ID, CONF_WEBHOOK_ID
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from ..config.proposals import MOBILE_APP
from ..const import DOMAIN, LOGGER

NOTIFY = "notify"
TIMEOUT = 20
"""Seconds that one notification may take to send. A judgement."""
_NOT_CONTACTS = ("send_message", "persistent_notification", "notify", MOBILE_APP)

_complaints: ContextVar[list[str] | None] = ContextVar("complaints", default=None)


@dataclass(frozen=True)
class Contact:
    """Somebody's phone, or any other way of reaching them."""

    id: str
    name: str
    platform: Literal["android", "ios", "other"] = "other"
    webhook_id: str | None = None


@callback
def async_contact(hass: HomeAssistant, contact_id: str) -> Contact:
    """Look a contact up. One that is gone is still given, and fails when it is sent to."""
    for entry in hass.config_entries.async_entries(MOBILE_APP):
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id):
            if device.id == contact_id:
                apple = (
                    entry.data.get("manufacturer") == "Apple" or entry.data.get("os_name") == "iOS"
                )
                name = device.name_by_user or entry.title
                return Contact(
                    device.id, name, "ios" if apple else "android", entry.data[CONF_WEBHOOK_ID]
                )
    return Contact(contact_id, contact_id if "." in contact_id else "a phone that was removed")


@callback
def async_contacts(hass: HomeAssistant) -> list[Contact]:
    """List everybody who could be a caregiver."""
    devices, entities = dr.async_get(hass), er.async_get(hass)
    ids = [
        device.id
        for entry in hass.config_entries.async_entries(MOBILE_APP)
        for device in dr.async_entries_for_config_entry(devices, entry.entry_id)
    ]
    ids += [
        f"{NOTIFY}.{action}"
        for action in hass.services.async_services_for_domain(NOTIFY)
        if action not in _NOT_CONTACTS and not action.startswith(f"{MOBILE_APP}_")
    ]
    ids += [
        entity_id
        for entity_id in hass.states.async_entity_ids(NOTIFY)
        if (entity := entities.async_get(entity_id)) is None or entity.platform != MOBILE_APP
    ]
    return [async_contact(hass, contact_id) for contact_id in dict.fromkeys(ids)]


async def async_try(hass: HomeAssistant, contact: Contact, message: dict[str, Any]) -> str | None:
    """Send a notification, or log and give the reason why not."""
    try:
        async with asyncio.timeout(TIMEOUT):
            await _async_send(hass, contact, message)
    except Exception as error:  # noqa: BLE001 - any notify platform may be behind it
        problem = str(error) or type(error).__name__
        if contact.webhook_id:
            problem = problem.replace(contact.webhook_id, "...")
        LOGGER.warning("Cannot notify %s: %s", contact.name, problem)
        return problem
    return None


async def _async_send(hass: HomeAssistant, contact: Contact, message: dict[str, Any]) -> None:
    if contact.webhook_id:
        await _async_push(hass, contact.webhook_id, message)
    elif hass.services.has_service(NOTIFY, action := contact.id.removeprefix(f"{NOTIFY}.")):
        await hass.services.async_call(NOTIFY, action, message, blocking=True)
    elif (state := hass.states.get(contact.id)) and state.state != "unavailable":
        data = {ATTR_ENTITY_ID: contact.id, **message}
        await hass.services.async_call(NOTIFY, "send_message", data, blocking=True)
    else:
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="contact_missing")


async def _async_push(hass: HomeAssistant, webhook_id: str, message: dict[str, Any]) -> None:
    """Go by the registration: notify actions go by name, and two phones can both be "iPhone"."""
    service = hass.data.get(MOBILE_APP, {}).get(NOTIFY)
    if service is None or not supports_push(hass, webhook_id):
        raise HomeAssistantError(translation_domain=DOMAIN, translation_key="contact_missing")
    with _complaints_of_mobile_app() as complaints:
        await service.async_send_message(**message, target=[webhook_id])
    if complaints:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="push_failed",
            translation_placeholders={"error": complaints[0]},
        )


@contextmanager
def _complaints_of_mobile_app() -> Iterator[list[str]]:
    """Collect what `mobile_app` logs in this task: it logs a failed push, and does not raise."""
    complaints: list[str] = []

    def note(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING and _complaints.get() is complaints:
            complaints.append(record.getMessage())
        return True

    logger = logging.getLogger(f"homeassistant.components.{MOBILE_APP}.notify")
    logger.addFilter(note)
    try:
        with _complaints.set(complaints):
            yield complaints
    finally:
        logger.removeFilter(note)
