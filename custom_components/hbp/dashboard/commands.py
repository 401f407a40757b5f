"""The websocket commands that read one person's views. Their shapes are in types.ts."""

import time
from collections.abc import Awaitable, Callable
from datetime import date, timedelta
from functools import partial
from typing import Any

import probatio
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api.const import WebSocketCommandHandler
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import config_validation as cv
from homeassistant.util import dt as dt_util

from hbp_engine.detectors import SUBJECTS
from hbp_engine.findings import Routine
from hbp_engine.registry import subjects
from hbp_engine.reports import screens
from hbp_engine.reports.printed.report import report

from ..config.access import async_entry, async_may_see
from ..const import DOMAIN
from ..coordinator import HbpCoordinator
from ..inputs.limits import async_turn_to_read
from .coverage import async_coverage
from .now import async_recipient
from .sources import async_sources

type Message = dict[str, Any]
type View = Callable[[HbpCoordinator, Message], Awaitable[Message]]

_DATE = probatio.All(cv.date, probatio.Range(min=date(2000, 1, 1), max=date(2200, 1, 1)))
_TIME = probatio.All(probatio.Any(float, int), probatio.Range(min=-1e12, max=1e12))


def _days(most: int, default: int) -> dict[Any, Any]:
    length = probatio.All(int, probatio.Range(min=1, max=most))
    return {probatio.Optional("days", default=default): length}


def _command(name: str, view: View, fields: dict[Any, Any]) -> WebSocketCommandHandler:
    schema = {probatio.Required("type"): f"{DOMAIN}/{name}", probatio.Required("entry_id"): str}

    @websocket_api.websocket_command(schema | fields)
    @websocket_api.async_response
    async def handle(
        hass: HomeAssistant, connection: websocket_api.ActiveConnection, message: Message
    ) -> None:
        entry = async_entry(hass, message["entry_id"])
        if entry is None or not async_may_see(hass, entry, connection.user):
            raise Unauthorized
        async with async_turn_to_read(hass, connection.user.id):
            if entry.state is ConfigEntryState.LOADED:
                connection.send_result(message["id"], await view(entry.runtime_data, message))
            else:
                connection.send_error(message["id"], "not_loaded", "Monitoring is not running")

    return handle


async def _day(coordinator: HbpCoordinator, message: Message) -> Message:
    on = message.get("date") or dt_util.now().date()
    return await coordinator.async_read(partial(screens.day, on=on, now=time.time()))


async def _routine(coordinator: HbpCoordinator, message: Message) -> Message:
    last = message.get("until") or dt_util.now().date()
    view = partial(
        screens.routine,
        first=last - timedelta(days=message["days"] - 1),
        last=last,
        usual=coordinator.data.latest(Routine),
        options=coordinator.config.options,
        now=time.time(),
    )
    return await coordinator.async_read(view)


async def _history(coordinator: HbpCoordinator, message: Message) -> Message:
    view = await coordinator.async_read(partial(screens.history, before=message.get("before")))
    for step in (step for alert in view["alerts"] for step in alert["steps"]):
        if step["what"] in ("asked", "told", "not_reached"):
            step["who"] = async_recipient(coordinator.hass, coordinator.config_entry, step["who"])
    return view


async def _coverage(coordinator: HbpCoordinator, message: Message) -> Message:
    return await async_coverage(coordinator)


async def _report(coordinator: HbpCoordinator, message: Message) -> Message:
    first = dt_util.now().date() - timedelta(days=message["days"])
    page = partial(report, routine=coordinator.data.latest(Routine), first=first, now=time.time())
    return {"html": await coordinator.async_read(page)}


async def _subject(name: str | None, coordinator: HbpCoordinator, message: Message) -> Message:
    """Give a subject's view: of the one named here, or else in the message."""
    name = name or message["name"]
    view = next((subject.view for subject in subjects() if subject.name == name), None)
    if view is None:
        raise probatio.Invalid(f"no subject named {name!r} has a view")
    shown = await coordinator.async_read(partial(view, update=coordinator.data, now=time.time()))
    if name == "tasks":  # Only Home Assistant knows how fresh the streams are.
        streams = {each.state for each in async_sources(coordinator) if each.role == "body_motion"}
        shown["stream"] = "ok" if "ok" in streams else "stopped" if streams else "none"
    return shown


COMMANDS = (
    _command("day", _day, {probatio.Optional("date"): _DATE}),
    _command("routine", _routine, {probatio.Optional("until"): _DATE, **_days(92, 28)}),
    _command("history", _history, {probatio.Optional("before"): probatio.Any(None, _TIME)}),
    _command("coverage", _coverage, {}),
    _command("subject", partial(_subject, None), {probatio.Required("name"): str}),
    *(_command(each.name, partial(_subject, each.name), {}) for each in SUBJECTS if each.view),
    _command("report", _report, _days(731, 90)),
)
