"""Asks the person's phone for closer fixes while there is doubt, and stops asking afterwards."""

import asyncio
from datetime import timedelta
from typing import Any

from homeassistant.const import STATE_ON
from homeassistant.core import CALLBACK_TYPE, callback
from homeassistant.helpers.event import async_track_time_interval

from hbp_engine.findings import CloserFixes
from hbp_engine.runner import Update

from ..config.proposals import async_app_sensors
from ..const import CONF_DEVICES
from ..coordinator import HbpCoordinator
from .contacts import Contact, async_contact, async_try

_ASK_EVERY = timedelta(minutes=3)
"""An iPhone has no mode to turn on, and is asked for one fix at a time."""
_ONE_FIX = {"message": "request_location_update"}


class FixRequests:
    """Asks the phone for faster GPS updates while `CloserFixes` says so.

    A mode that the person had turned on themselves is left on, unless a restart comes between.
    """

    def __init__(self, coordinator: HbpCoordinator) -> None:
        self._coordinator = coordinator
        self._hass, self._entry = coordinator.hass, coordinator.config_entry
        self._stop_asking: CALLBACK_TYPE | None = None
        self._on_already: set[str] = set()
        self._turn = asyncio.Lock()

    @callback
    def async_start(self) -> None:
        """Listen to the engine until the entry is unloaded."""
        self._entry.async_on_unload(self._coordinator.runner.subscribe(self._async_updated))
        self._entry.async_on_unload(self._async_unload)

    @callback
    def _async_updated(self, update: Update) -> None:
        # The standing finding, and not the news of it, so that a restart loses neither end.
        if (wanted := update.latest(CloserFixes)) is None:
            return
        news = wanted in update.findings
        if wanted.value and not self._stop_asking:
            self._on_already = {each.id for each in self._phones() if news and self._is_on(each)}
            self._stop_asking = async_track_time_interval(
                self._hass, self._async_ask_iphones, _ASK_EVERY, cancel_on_shutdown=True
            )
            self._entry.async_create_task(self._hass, self._async_mode("turn_on"))
            self._entry.async_create_task(self._hass, self._async_send(self._phones(), _ONE_FIX))
        elif not wanted.value and (self._stop() or news):
            self._entry.async_create_task(self._hass, self._async_mode("turn_off"))

    async def _async_unload(self) -> None:
        """The app keeps the mode as a setting, and nobody else would turn it off."""
        if self._stop():
            await self._async_mode("turn_off")

    def _stop(self) -> bool:
        """Stop asking, and tell whether that had begun."""
        stop, self._stop_asking = self._stop_asking, None
        if stop:
            stop()
        return stop is not None

    async def _async_ask_iphones(self, _: object) -> None:
        await self._async_send(
            [each for each in self._phones() if each.platform == "ios"], _ONE_FIX
        )

    async def _async_mode(self, command: str) -> None:
        phones = [p for p in self._phones() if p.platform == "android"]
        data = {"command": command, "ttl": 0, "priority": "high"}
        message = {"message": "command_high_accuracy_mode", "data": data}
        await self._async_send(
            [each for each in phones if each.id not in self._on_already], message
        )

    async def _async_send(self, phones: list[Contact], message: dict[str, Any]) -> None:
        async with self._turn:
            await asyncio.gather(*(async_try(self._hass, each, message) for each in phones))

    def _phones(self) -> list[Contact]:
        """A watch would show the command as a notification."""
        devices = self._entry.data[CONF_DEVICES]
        phones = (each for each in devices if "on_body" not in async_app_sensors(self._hass, each))
        return [c for each in phones if (c := async_contact(self._hass, each)).webhook_id]

    def _is_on(self, phone: Contact) -> bool:
        sensor = async_app_sensors(self._hass, phone.id).get("high_accuracy_mode")
        return sensor is not None and self._hass.states.is_state(sensor.entity_id, STATE_ON)
