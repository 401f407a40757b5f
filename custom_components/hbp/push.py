"""Takes motion from the person's secret webhook and from their MQTT topic."""

import time
from http import HTTPStatus

from aiohttp.web import Request, Response, json_response
from homeassistant.components import mqtt, webhook
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_WEBHOOK_ID
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from hbp_engine import InputError, Runner
from hbp_engine.sources.push import MOST_BYTES, PushReader, TooLargeError
from hbp_engine.sources.sensor_logger import MissingSensorError

from .const import CONF_MQTT_TOPIC, CONF_REMOTE, DOMAIN, LOGGER
from .issues import async_set_issue
from .plan import Plan

_SHOWN_BY_SENSOR_LOGGER = 499
"""The app shows the text of an answer with this status to its user."""


class PushReceiver:
    """Reads each push off the event loop. A bad one is refused with its cause, and counted."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, plan: Plan, runner: Runner) -> None:
        self.accepted = self.refused = 0
        self._hass, self._entry, self._plan, self._runner = hass, entry, plan, runner
        self._reader = PushReader(plan.profile.placement)

    async def async_start(self) -> None:
        """Listen until the entry is unloaded."""
        hass, entry, settings = self._hass, self._entry, self._plan.settings
        webhook_id = entry.data[CONF_WEBHOOK_ID]
        local = not settings[CONF_REMOTE]
        webhook.async_register(
            hass, DOMAIN, entry.title, webhook_id, self._async_posted, local_only=local
        )
        entry.async_on_unload(lambda: webhook.async_unregister(hass, webhook_id))

        topic, problem = settings[CONF_MQTT_TOPIC], None
        if topic:
            try:
                undo = await mqtt.async_subscribe(hass, topic, self._async_published, encoding=None)
            except HomeAssistantError:
                problem = {"topic": topic}
            else:
                entry.async_on_unload(undo)
        async_set_issue(hass, entry, "mqtt_unavailable", problem)

    async def _async_take(self, body: bytes | str) -> bool:
        read = self._reader.read
        observations = await self._hass.async_add_executor_job(read, body, time.time())
        self.accepted += 1
        return self._runner.submit(observations)

    async def _async_posted(self, hass: HomeAssistant, _: str, request: Request) -> Response:
        try:
            if not await self._async_take(await _async_body(request)):
                text = "the monitor is behind: send less"
                return Response(status=HTTPStatus.TOO_MANY_REQUESTS, text=text)
        except InputError as error:
            self._refuse(error)
            status: int = HTTPStatus.BAD_REQUEST
            if isinstance(error, TooLargeError):
                status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
            elif isinstance(error, MissingSensorError):
                status = _SHOWN_BY_SENSOR_LOGGER
            return Response(status=status, text=str(error))
        return json_response({"accepted": True})

    async def _async_published(self, message: mqtt.ReceiveMessage) -> None:
        if message.retain:  # A retained call for help would be raised again at every start.
            return
        payload = message.payload
        try:
            await self._async_take(payload if isinstance(payload, str) else bytes(payload))
        except InputError as error:
            self._refuse(error)

    def _refuse(self, error: InputError) -> None:
        if not self.refused:
            LOGGER.warning("Refusing motion for %s: %s", self._entry.title, error)
        self.refused += 1


async def _async_body(request: Request) -> bytes:
    body = bytearray()
    while chunk := await request.content.read(2**16):
        body += chunk
        if len(body) > MOST_BYTES:
            raise TooLargeError
    return bytes(body)
