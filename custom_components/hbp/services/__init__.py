"""Actions, for the dashboard, automations and voice assistants."""

from collections import defaultdict
from functools import partial
from typing import Any

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import (
    HomeAssistant,
    ServiceCall,
    ServiceResponse,
    SupportsResponse,
    callback,
)
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_get_config_entry
from homeassistant.util import dt as dt_util

from hbp_engine.findings import KnownPlaces
from hbp_engine.observations import (
    AcceptRoutine,
    Acknowledge,
    AllIsWell,
    Answer,
    Command,
    FalseAlarm,
    ForgetRooms,
    MarkDay,
    NamePlace,
    NeedHelp,
    SetAway,
    TeachRoom,
    TestAlert,
)
from hbp_engine.reports import export

from ..config.access import async_authorise
from ..const import DOMAIN
from ..coordinator import HbpConfigEntry, HbpCoordinator
from ..inputs.limits import Allowance, async_turn_to_read, too_many_requests
from .action import TEXT, Action, refusal
from .erasure import async_erase
from .tasks import TASK_ACTIONS

ANSWERS: dict[str, type[Answer]] = {
    "im_ok": AllIsWell,
    "need_help": NeedHelp,
    "acknowledge": Acknowledge,
    "false_alarm": FalseAlarm,
}
_MOST_A_SECOND = 20
"""For one person. Answers to an alert are never refused, and do not count."""
_LONGEST_REASON = 200
_LONGEST_NAME = 60
_FURTHEST_MARK = 366
"""Days, before or after today."""


async def _async_answer(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    await coordinator.async_answer(ANSWERS[call.service], call.context, call.data.get("alert_id"))


async def _async_command(
    command: type[Command], coordinator: HbpCoordinator, call: ServiceCall
) -> None:
    fields = {key: value for key, value in call.data.items() if key != ATTR_CONFIG_ENTRY_ID}
    await coordinator.async_command(partial(command, **fields))


async def _async_rooms(
    command: type[TeachRoom | ForgetRooms], coordinator: HbpCoordinator, call: ServiceCall
) -> None:
    area_id = call.data.get("area")
    if area_id is not None and area_id not in coordinator.config.profile.rooms:
        raise refusal("unknown_area", area=area_id)
    await coordinator.async_command(lambda now: command(now, area_id))


async def _async_mark(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    day = call.data["date"]
    if abs((day - dt_util.now().date()).days) > _FURTHEST_MARK:
        raise refusal("far_date", date=str(day))
    await coordinator.async_command(partial(MarkDay, date=str(day), reason=call.data.get("reason")))


async def _async_name_place(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    known, wanted = coordinator.data.latest(KnownPlaces), call.data["place"]
    places = [each.id for each in known.value if wanted in (each.id, each.name)] if known else []
    if not places:
        raise refusal("unknown_place", place=wanted)
    await coordinator.async_command(partial(NamePlace, place=places[0], name=call.data["name"]))


async def _async_export(coordinator: HbpCoordinator, call: ServiceCall) -> dict[str, Any]:
    async with async_turn_to_read(call.hass, call.context.user_id):
        if call.data["format"] == "json":
            return await coordinator.async_read(export.as_json)
        return await coordinator.async_read(export.as_tables)


async def _async_erase(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    await async_erase(call.hass, coordinator.config_entry)


_AREA = {probatio.Optional("area"): TEXT}
_DATE = {probatio.Required("date"): cv.date}
_REASON = probatio.All(cv.string, probatio.Length(max=_LONGEST_REASON))
_NAME = probatio.All(cv.string, str.strip, probatio.Length(max=_LONGEST_NAME))
_ACTIONS = {
    **{
        name: Action(
            _async_answer, {probatio.Optional("alert_id"): TEXT}, anyone=answer is NeedHelp
        )
        for name, answer in ANSWERS.items()
    },
    "test_alert": Action(partial(_async_command, TestAlert)),
    "accept_routine": Action(partial(_async_command, AcceptRoutine)),
    "set_away": Action(partial(_async_command, SetAway), {probatio.Required("away"): cv.boolean}),
    "mark_day": Action(_async_mark, {**_DATE, probatio.Optional("reason", default=""): _REASON}),
    "unmark_day": Action(_async_mark, _DATE),
    "teach_room": Action(partial(_async_rooms, TeachRoom), _AREA),
    "forget_rooms": Action(partial(_async_rooms, ForgetRooms), _AREA, admin=True),
    "name_place": Action(
        _async_name_place,
        {probatio.Required("place"): TEXT, probatio.Optional("name", default=""): _NAME},
    ),
    "export": Action(
        _async_export,
        {probatio.Optional("format", default="json"): probatio.In(("json", "csv"))},
        response=SupportsResponse.ONLY,
    ),
    "erase": Action(_async_erase, admin=True),
    **TASK_ACTIONS,
}


async def _async_perform(
    action: Action, allowances: dict[str, Allowance], call: ServiceCall
) -> ServiceResponse:
    entry_id = call.data[ATTR_CONFIG_ENTRY_ID]
    if not action.anyone:
        await async_authorise(call.hass, entry_id, call.context, admin=action.admin)
    entry: HbpConfigEntry = async_get_config_entry(call.hass, DOMAIN, entry_id)
    if call.service not in ANSWERS and not allowances[entry_id].spend():
        raise too_many_requests()
    return await action.handler(entry.runtime_data, call)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    allowances: dict[str, Allowance] = defaultdict(partial(Allowance, _MOST_A_SECOND))
    for name, action in _ACTIONS.items():
        fields = {probatio.Required(ATTR_CONFIG_ENTRY_ID): TEXT, **action.fields}
        handler = partial(_async_perform, action, allowances)
        hass.services.async_register(
            DOMAIN, name, handler, probatio.Schema(fields), action.response
        )
