"""Actions, for automations and voice assistants that answer an alert."""

from functools import partial

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_get_config_entry

from hbp_engine.observations import (
    Acknowledge,
    AllIsWell,
    Answer,
    FalseAlarm,
    ForgetRooms,
    NeedHelp,
    TeachRoom,
    TestAlert,
)

from .const import DOMAIN
from .coordinator import HbpConfigEntry, HbpCoordinator

ANSWERS: dict[str, type[Answer]] = {
    "im_ok": AllIsWell,
    "need_help": NeedHelp,
    "acknowledge": Acknowledge,
    "false_alarm": FalseAlarm,
}
_PERSON = probatio.Schema({probatio.Required(ATTR_CONFIG_ENTRY_ID): cv.string})
_ANSWER = _PERSON.extend({probatio.Optional("alert_id"): cv.string})
_AREA = _PERSON.extend({probatio.Optional("area"): cv.string})


def _coordinator(call: ServiceCall) -> HbpCoordinator:
    entry: HbpConfigEntry = async_get_config_entry(
        call.hass, DOMAIN, call.data[ATTR_CONFIG_ENTRY_ID]
    )
    return entry.runtime_data


async def _async_answer(call: ServiceCall) -> None:
    answer = ANSWERS[call.service]
    await _coordinator(call).async_answer(answer, call.context, call.data.get("alert_id"))


async def _async_test_alert(call: ServiceCall) -> None:
    await _coordinator(call).async_command(TestAlert)


async def _async_rooms(command: type[TeachRoom | ForgetRooms], call: ServiceCall) -> None:
    coordinator, area_id = _coordinator(call), call.data.get("area")
    if area_id is not None and area_id not in coordinator.plan.profile.rooms:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="unknown_area",
            translation_placeholders={"area": area_id},
        )
    await coordinator.async_command(lambda now: command(now, area_id))


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name in ANSWERS:
        hass.services.async_register(DOMAIN, name, _async_answer, _ANSWER)
    hass.services.async_register(DOMAIN, "test_alert", _async_test_alert, _PERSON)
    for name, command in (("teach_room", TeachRoom), ("forget_rooms", ForgetRooms)):
        hass.services.async_register(DOMAIN, name, partial(_async_rooms, command), _AREA)
