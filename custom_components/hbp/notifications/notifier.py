"""Sends what the engine asks to have sent, and reports how that went."""

import asyncio
import time
from collections import defaultdict

from homeassistant.components import persistent_notification
from homeassistant.const import ATTR_ENTITY_ID, STATE_UNAVAILABLE
from homeassistant.core import Event, callback
from homeassistant.exceptions import Unauthorized

from hbp_engine.findings import Alert, Level, Notify, Status, Whereabouts
from hbp_engine.observations import Delivery
from hbp_engine.runner import Update

from ..config.issues import async_set_issue, plain
from ..config.resolved import async_entity_id
from ..const import CONF_DEVICES, CONF_PHONE_NUMBER, CONF_SPEAKERS, DOMAIN, LOGGER
from ..coordinator import HbpCoordinator
from ..entities.whereabouts import async_place, map_of, room_of
from .contacts import TIMEOUT, Contact, async_contact, async_try
from .payloads import ANSWERS, Person, payload, question, title

_ACTION_EVENT = "mobile_app_notification_action"


class Notifier:
    """One person's notifications."""

    def __init__(self, coordinator: HbpCoordinator) -> None:
        self._coordinator = coordinator
        self._hass, self._entry = coordinator.hass, coordinator.config_entry
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._shown: dict[str, str] = {}

    @callback
    def async_start(self) -> None:
        """Listen to the engine and to the phones, until the entry is unloaded."""
        on_unload = self._entry.async_on_unload
        on_unload(self._coordinator.runner.subscribe(self._async_engine_updated))
        on_unload(self._hass.bus.async_listen(_ACTION_EVENT, self._async_answered))
        on_unload(lambda: self._async_show({}))

    @callback
    def _async_engine_updated(self, update: Update) -> None:
        for finding in update.findings:
            if isinstance(finding, Notify):
                self._entry.async_create_task(self._hass, self._async_deliver(finding), "notify")
        status = update.latest(Status)
        alerts = [a for a in status.alerts if a.level is not Level.NOTICE] if status else []
        self._async_show({alert.value: alert.message for alert in alerts})

    @callback
    def _async_show(self, messages: dict[str, str]) -> None:
        """Keep Home Assistant's own notifications in step, for a home with no caregivers set."""
        prefix = f"{DOMAIN}_{self._entry.entry_id}_"
        for kind in self._shown.keys() - messages.keys():
            persistent_notification.async_dismiss(self._hass, prefix + kind)
        for kind, message in messages.items() - self._shown.items():
            headline = plain(title(kind, self._entry.title))
            persistent_notification.async_create(
                self._hass, plain(message), headline, prefix + kind
            )
        self._shown = messages

    async def _async_deliver(self, notify: Notify) -> None:
        # Each recipient gets their messages in order, and a slow one holds up nobody else.
        async with self._turns[notify.to]:
            if notify.to == Notify.PERSON:
                sent = await self._async_reach_person(notify)
            else:
                sent = await self._async_send(notify, async_contact(self._hass, notify.to))
        if notify.value in ("ask", "tell"):
            self._coordinator.runner.submit(
                [Delivery(time.time(), notify.alert.id, notify.to, sent)]
            )

    async def _async_reach_person(self, notify: Notify) -> bool:
        devices = (async_contact(self._hass, device) for device in self._entry.data[CONF_DEVICES])
        attempts = [self._async_send(notify, each, quietly=True) for each in devices]
        if notify.value == "ask" and self._coordinator.config.settings[CONF_SPEAKERS]:
            attempts.append(
                self._async_speak(f"{self._entry.title}, are you OK? {question(notify)}")
            )
        reached = any(await asyncio.gather(*attempts))
        if notify.value == "ask":
            self._async_report(Notify.PERSON, self._entry.title, None if reached else "see the log")
        return reached

    async def _async_send(self, notify: Notify, contact: Contact, *, quietly: bool = False) -> bool:
        problem = await async_try(
            self._hass, contact, payload(notify, self._subject(notify.alert), contact)
        )
        if not quietly:
            self._async_report(contact.id, contact.name, problem)
        return problem is None

    async def _async_speak(self, message: str) -> bool:
        hass = self._hass

        def working(entity_ids: list[str]) -> list[str]:
            states = (hass.states.get(entity_id) for entity_id in entity_ids)
            return [
                state.entity_id for state in states if state and state.state != STATE_UNAVAILABLE
            ]

        chosen = self._coordinator.config.settings[CONF_SPEAKERS]
        speakers = working([async_entity_id(hass, reference) or "" for reference in chosen])
        voices = working(hass.states.async_entity_ids("tts"))
        if not (speakers and voices):
            LOGGER.warning("Cannot ask aloud: no speaker, or no text-to-speech, is available")
            return False
        data = {ATTR_ENTITY_ID: voices[0], "media_player_entity_id": speakers, "message": message}
        try:
            async with asyncio.timeout(TIMEOUT):
                await hass.services.async_call("tts", "speak", data, blocking=True)
        except Exception as error:  # noqa: BLE001 - any media player may be behind it
            LOGGER.warning("Cannot ask aloud: %r", error)
            return False
        return True

    @callback
    def _async_report(self, contact_id: str, name: str, problem: str | None) -> None:
        details = {"contact": name, "error": problem} if problem else None
        async_set_issue(
            self._hass,
            self._entry,
            "notification_failed",
            details,
            about=contact_id,
            persistent=True,
        )

    def _subject(self, alert: Alert) -> Person:
        coordinator, entry = self._coordinator, self._entry
        update = coordinator.runner.update
        place, whereabouts = room_of(update, coordinator.config.profile), update.latest(Whereabouts)
        if place is None and whereabouts and whereabouts.value == "out":
            place = async_place(self._hass, entry, update) or "away from home"
        number = coordinator.config.settings[CONF_PHONE_NUMBER]
        return Person(entry.entry_id, entry.title, place, number, map_of(alert, update))

    async def _async_answered(self, event: Event) -> None:
        match str(event.data.get("action")).split(":", 3):
            case ["HBP", self._entry.entry_id, answer, alert_id] if answer in ANSWERS:
                try:
                    await self._coordinator.async_answer(ANSWERS[answer], event.context, alert_id)
                except Unauthorized:
                    LOGGER.warning("Ignoring an answer to an alert from a user without access")
