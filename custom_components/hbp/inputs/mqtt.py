"""MQTT: the person's own topic, ESPresense, and the body tags' systems."""

import time
from collections.abc import Callable, Iterable
from functools import partial

from homeassistant.components import mqtt
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError

from hbp_engine import InputError
from hbp_engine.observations import Observation, ReceiverHealth
from hbp_engine.sources.messages import MOST_READING_BYTES, TooLargeError
from hbp_engine.sources.radio import read_espresense

from ..config.issues import async_set_issue
from ..const import CONF_ESPRESENSE, CONF_MQTT_TOPIC, CONF_TAG_SYSTEM
from .intake import Intake, Pace
from .pushes import Pushes

type _Read = Callable[[float, str, bytes], Iterable[Observation]]
type _Handler = Callable[[mqtt.ReceiveMessage], None]

_LONGEST_TOPIC = 255


async def async_follow_mqtt(intake: Intake) -> None:
    """Subscribe to the topics that the options call for, or raise a repair."""
    hass, entry, handlers = intake.hass, intake.entry, _handlers(intake)
    problem: dict[str, str] | None = None
    try:
        for topic, handler in handlers.items():
            entry.async_on_unload(await mqtt.async_subscribe(hass, topic, handler, encoding=None))
    except HomeAssistantError:  # MQTT is not set up, which the repair says.
        problem = {}
    async_set_issue(hass, entry, "mqtt_unavailable", problem)


def _handlers(intake: Intake) -> dict[str, _Handler]:
    settings, tags = intake.config.settings, intake.reader.tags
    readers: dict[str, _Read] = {
        f"espresense/devices/{device}/+": partial(read_espresense, intake.radio)
        for device in settings[CONF_ESPRESENSE]
    }
    if settings[CONF_TAG_SYSTEM] == "dwm1001":
        readers["dwm/node/+/uplink/location"] = tags.dwm1001
    elif settings[CONF_TAG_SYSTEM] == "pozyx":
        readers["tags/#"] = lambda now, _, body: tags.pozyx(now, body)

    handlers: dict[str, _Handler] = {
        topic: _Readings(intake, read).async_take for topic, read in readers.items()
    }
    if settings[CONF_ESPRESENSE]:
        statuses = _Readings(intake, _node_status, retained=True)
        handlers["espresense/rooms/+/status"] = statuses.async_take
    if settings[CONF_MQTT_TOPIC]:
        handlers[settings[CONF_MQTT_TOPIC]] = partial(_async_pushed, Pushes(intake))
    return handlers


def _body(message: mqtt.ReceiveMessage) -> bytes:
    payload = message.payload
    return payload.encode() if isinstance(payload, str) else bytes(payload)


class _Readings:
    """One subscription to short messages, which are read on the spot."""

    def __init__(self, intake: Intake, read: _Read, *, retained: bool = False) -> None:
        self._intake, self._read, self._takes_retained = intake, read, retained
        self._pace = Pace(messages=1000, mebibytes=2)  # Six tags at 100 Hz send 600.

    @callback
    def async_take(self, message: mqtt.ReceiveMessage) -> None:
        if message.retain and not self._takes_retained:
            self._intake.radio.dropped["stale"] += 1
            return
        try:
            self._admit(message.topic, body := _body(message))
            self._intake.async_submit(self._read(time.time(), message.topic, body))
        except InputError as error:
            self._intake.async_refuse(error)

    def _admit(self, topic: str, body: bytes) -> None:
        if len(body) > MOST_READING_BYTES:
            raise TooLargeError(MOST_READING_BYTES)
        if len(topic) > _LONGEST_TOPIC:
            raise InputError(f"the topic is over {_LONGEST_TOPIC} characters")
        self._pace.check(body)


def _node_status(now: float, topic: str, body: bytes) -> list[Observation]:
    return [ReceiverHealth(now, topic.split("/")[2], body == b"online")]


@callback
def _async_pushed(pushes: Pushes, message: mqtt.ReceiveMessage) -> None:
    if not message.retain:  # A retained call for help would be raised again at every start.
        pushes.async_take(_body(message))
