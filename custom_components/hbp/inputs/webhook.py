"""The person's secret webhook."""

import asyncio
import logging
from functools import partial
from http import HTTPStatus

from aiohttp.http import HttpProcessingError
from aiohttp.web import Request, RequestPayloadError, Response, json_response
from homeassistant.components import webhook
from homeassistant.const import CONF_WEBHOOK_ID
from homeassistant.core import HomeAssistant, callback

from hbp_engine import InputError
from hbp_engine.sources.messages import MOST_BYTES, TooLargeError
from hbp_engine.sources.sensor_logger import MissingSensorError

from ..const import CONF_REMOTE, DOMAIN, LOGGER
from .intake import BusyError, Intake
from .pushes import Pushes

_SNIFFED_BYTES = 4096
_CHUNK_BYTES = 2**16
_MOST_ARRIVING = 2 * MOST_BYTES
"""Of all the bodies that are under way. One that fits in a chunk always has room."""
_PATIENCE = 60
"""Seconds that a message may take to arrive. A judgement."""
_STATUSES: dict[type[InputError], int] = {
    TooLargeError: HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    BusyError: HTTPStatus.TOO_MANY_REQUESTS,
    MissingSensorError: 499,  # Sensor Logger shows the text of this status to its user.
}


class _Redaction(logging.Filter):
    """Keeps the webhook's secret out of the log.

    Home Assistant logs a webhook's id, as when a phone pushes from outside the home.
    """

    def __init__(self) -> None:
        super().__init__()
        self.secrets: set[str] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        if isinstance(record.args, tuple):
            record.args = tuple(
                "**REDACTED**" if isinstance(each, str) and each in self.secrets else each
                for each in record.args
            )
        return True


_REDACTION = _Redaction()
"""Outlives the entries, since phones go on pushing during a reload."""


@callback
def async_follow_webhook(intake: Intake) -> None:
    """Take pushes, from the home network only unless the family has allowed more."""
    hass, entry = intake.hass, intake.entry
    webhook_id, local = entry.data[CONF_WEBHOOK_ID], not intake.config.settings[CONF_REMOTE]
    _REDACTION.secrets.add(webhook_id)
    logging.getLogger(webhook.__name__).addFilter(_REDACTION)
    handler = _Webhook(intake).async_posted
    webhook.async_register(hass, DOMAIN, entry.title, webhook_id, handler, local_only=local)
    entry.async_on_unload(partial(webhook.async_unregister, hass, webhook_id))


class _Webhook:
    def __init__(self, intake: Intake) -> None:
        self._intake, self._pushes = intake, Pushes(intake)
        self._arriving = 0

    async def async_posted(self, _: HomeAssistant, secret: str, request: Request) -> Response:
        try:
            return await self._async_answer(secret, request)
        except Exception:  # noqa: BLE001 - Home Assistant would answer 200
            LOGGER.exception("A push could not be read")
            return Response(status=HTTPStatus.INTERNAL_SERVER_ERROR)

    async def _async_answer(self, secret: str, request: Request) -> Response:
        body, error = await self._async_body(request)
        if secret != self._intake.entry.data[CONF_WEBHOOK_ID]:
            return Response()  # It has just been replaced. This is the answer to any wrong one.
        # OwnTracks posts nothing at times, and takes any answer but a list for an error.
        from_owntracks = "X-Limit-U" in request.headers or b'"_type"' in body[:_SNIFFED_BYTES]
        if error:
            self._pushes.async_refuse(body, error)
        elif body or not from_owntracks:
            error = await asyncio.shield(self._pushes.async_take(body))
        if self._intake.stopped:
            return Response(
                status=HTTPStatus.SERVICE_UNAVAILABLE, text="the monitor is restarting: send again"
            )
        if error:
            status = _STATUSES.get(type(error), HTTPStatus.BAD_REQUEST)
            return Response(status=status, text=str(error))
        return json_response([] if from_owntracks else {"success": True, "message": "accepted"})

    async def _async_body(self, request: Request) -> tuple[bytes, InputError | None]:
        """Give as much of the body as is taken, and why that is not all of it."""
        body, content = bytearray(), request.content
        try:
            async with asyncio.timeout(_PATIENCE):
                while chunk := await content.read(_CHUNK_BYTES):
                    body += chunk
                    self._arriving += len(chunk)
                    if len(body) > MOST_BYTES:
                        return bytes(body), TooLargeError()
                    if len(body) > _CHUNK_BYTES and self._arriving > _MOST_ARRIVING:
                        return bytes(body), BusyError()
        except TimeoutError:
            return bytes(body), InputError(f"the message took over {_PATIENCE} seconds to arrive")
        except OSError, HttpProcessingError, RequestPayloadError:
            return bytes(body), InputError("the message is cut short, or wrongly compressed")
        finally:
            self._arriving -= len(body)
        return bytes(body), None
