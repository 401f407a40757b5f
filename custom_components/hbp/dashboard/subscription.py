"""`hbp/subscribe`: how everybody whom the user may see is, as it changes."""

import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_track_time_interval

from ..config.access import async_may_see
from ..const import DOMAIN, SIGNAL_UPDATED
from ..inputs.limits import too_many_requests
from .now import async_person, need

_HEARTBEAT = 15
"""Seconds. A page that hears nothing for a few of these knows that it is stale."""
MOST_SUBSCRIPTIONS = 100
"""Of one connection. A page needs one for each card at most."""


@dataclass(frozen=True)
class _Subscription:
    undos: tuple[CALLBACK_TYPE, ...]

    def __call__(self) -> None:
        for undo in self.undos:
            undo()


@websocket_api.websocket_command({probatio.Required("type"): "hbp/subscribe"})
@callback
def ws_subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: dict[str, Any]
) -> None:
    """Send a snapshot now, on each change and on each heartbeat. Access is checked every time."""
    ours = (each for each in connection.subscriptions.values() if isinstance(each, _Subscription))
    if sum(1 for _ in ours) >= MOST_SUBSCRIPTIONS:
        raise too_many_requests()
    sent: list[dict[str, Any]] | None = None

    @callback
    def send(*_: object, always: bool = False) -> None:
        nonlocal sent
        entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        visible = (entry for entry in entries if async_may_see(hass, entry, connection.user))
        people = sorted((async_person(hass, entry) for entry in visible), key=need)
        if always or people != sent:
            sent = people
            snapshot = {"time": time.time(), "heartbeat": _HEARTBEAT, "people": people}
            connection.send_event(message["id"], snapshot | {"time_zone": hass.config.time_zone})

    @callback
    def beat(_: object) -> None:
        send(always=True)

    undos = (
        async_dispatcher_connect(hass, SIGNAL_UPDATED, send),
        async_dispatcher_connect(hass, SIGNAL_CONFIG_ENTRY_CHANGED, send),
        async_track_time_interval(
            hass, beat, timedelta(seconds=_HEARTBEAT), cancel_on_shutdown=True
        ),
    )

    connection.subscriptions[message["id"]] = _Subscription(undos)
    connection.send_result(message["id"])
    send()
