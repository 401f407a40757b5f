"""Actions, for automations and voice assistants that answer an alert."""

import probatio
from homeassistant.const import ATTR_CONFIG_ENTRY_ID
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_get_config_entry

from hbp_engine.observations import Acknowledge, AllIsWell, Answer, FalseAlarm, NeedHelp, TestAlert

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


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name in ANSWERS:
        hass.services.async_register(DOMAIN, name, _async_answer, _ANSWER)
    hass.services.async_register(DOMAIN, "test_alert", _async_test_alert, _PERSON)
