"""MQTT: the person's own topic, ESPresense, and the body tags' systems."""

import time
from collections.abc import Callable, Coroutine, Iterable
from functools import partial
from typing import Any

from homeassistant.components import mqtt
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError

from hbp_engine import InputError
from hbp_engine.observations import Observation, ReceiverHealth
from hbp_engine.sources.radio import read_espresense

from ..const import CONF_ESPRESENSE, CONF_MQTT_TOPIC, CONF_TAG_SYSTEM
from ..issues import async_set_issue
from .intake import Intake

type _Read = Callable[[float, str, bytes], Iterable[Observation]]
type _Handler = Callable[[mqtt.ReceiveMessage], Coroutine[Any, Any, None] | None]


async def async_follow_mqtt(intake: Intake) -> None:
    """Subscribe to the topics that the options call for, or raise a repair."""
    hass, entry, handlers = intake.hass, intake.entry, _handlers(intake)
    problem: dict[str, str] | None = None
    try:
        for topic, handler in handlers.items():
            entry.async_on_unload(await mqtt.async_subscribe(hass, topic, handler, encoding=None))
    except HomeAssistantError:
        problem = {}
    async_set_issue(hass, entry, "mqtt_unavailable", problem)


def _handlers(intake: Intake) -> dict[str, _Handler]:
    settings, tags = intake.plan.settings, intake.reader.tags
    readers: dict[str, _Read] = {
        f"espresense/devices/{device}/+": partial(read_espresense, intake.radio)
        for device in settings[CONF_ESPRESENSE]
    }
    if settings[CONF_TAG_SYSTEM] == "dwm1001":
        readers["dwm/node/+/uplink/location"] = tags.dwm1001
    elif settings[CONF_TAG_SYSTEM] == "pozyx":
        readers["tags/#"] = lambda now, _, body: tags.pozyx(now, body)

    handlers: dict[str, _Handler] = {
        topic: partial(_async_reading, intake, read) for topic, read in readers.items()
    }
    if settings[CONF_ESPRESENSE]:
        handlers["espresense/rooms/+/status"] = partial(_async_node_status, intake)
    if settings[CONF_MQTT_TOPIC]:
        handlers[settings[CONF_MQTT_TOPIC]] = partial(_async_pushed, intake)
    return handlers


def _body(message: mqtt.ReceiveMessage) -> bytes:
    payload = message.payload
    return payload.encode() if isinstance(payload, str) else bytes(payload)


@callback
def _async_reading(intake: Intake, read: _Read, message: mqtt.ReceiveMessage) -> None:
    if message.retain:
        intake.radio.dropped["stale"] += 1
        return
    try:
        intake.async_submit(read(time.time(), message.topic, _body(message)))
    except InputError as error:
        intake.async_refuse(error)


@callback
def _async_node_status(intake: Intake, message: mqtt.ReceiveMessage) -> None:
    node = message.topic.split("/")[2]
    intake.async_submit([ReceiverHealth(time.time(), node, _body(message) == b"online")])


async def _async_pushed(intake: Intake, message: mqtt.ReceiveMessage) -> None:
    if message.retain:  # A retained call for help would be raised again at every start.
        return
    try:
        await intake.async_take(_body(message))
    except InputError as error:
        intake.async_refuse(error)
