"""Set-up and reconfiguration: the person, their devices, and the home's sensors."""

from collections import Counter
from typing import Any

import probatio
from homeassistant.components import webhook
from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    ConfigEntry,
    ConfigFlow,
    ConfigFlowResult,
)
from homeassistant.const import CONF_WEBHOOK_ID
from homeassistant.core import callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.selector import (
    BooleanSelector,
    DeviceSelector,
    DeviceSelectorConfig,
    EntitySelector,
    EntitySelectorConfig,
)

from hbp_engine.observations import Role

from .config.issues import plain
from .config.options_flow import HbpOptionsFlow
from .config.proposals import (
    CONTROL_DOMAINS,
    MOBILE_APP,
    async_area_of,
    async_devices_of,
    async_propose_sensors,
)
from .config.resolved import async_entity_id, async_reference
from .const import CONF_DEVICES, CONF_OTHERS, CONF_PERSON, CONF_SENSORS, DOMAIN

_SWITCHES = ["binary_sensor", "input_boolean"]
_DOMAINS = {
    Role.MOTION: _SWITCHES,
    Role.PRESENCE: _SWITCHES,
    Role.ENTRANCE: _SWITCHES,
    Role.DOOR: _SWITCHES,
    Role.BED: _SWITCHES,
    Role.APPLIANCE: [*_SWITCHES, "sensor", "switch"],
    Role.CONTROL: [domain.value for domain in CONTROL_DOMAINS],
    Role.FALL_SIGNAL: [*_SWITCHES, "event"],
    Role.HELP_BUTTON: [*_SWITCHES, "event", "input_button"],
}

PERSON_SCHEMA = probatio.Schema(
    {probatio.Required(CONF_PERSON): EntitySelector(EntitySelectorConfig(domain="person"))}
)
DEVICES_SCHEMA = probatio.Schema(
    {
        probatio.Optional(CONF_DEVICES): DeviceSelector(
            DeviceSelectorConfig(integration=MOBILE_APP, multiple=True)
        )
    }
)
HOME_SCHEMA = probatio.Schema(
    {
        **{
            probatio.Optional(role.value): EntitySelector(
                EntitySelectorConfig(domain=domains, multiple=True)
            )
            for role, domains in _DOMAINS.items()
        },
        probatio.Optional(CONF_OTHERS, default=False): BooleanSelector(),
    }
)


class HbpConfigFlow(ConfigFlow, domain=DOMAIN):
    """Adds a person, or changes the sources of one."""

    VERSION = 1

    _name: str
    _data: dict[str, Any]
    _others = False

    @staticmethod
    @callback
    def async_get_options_flow(config_entry: ConfigEntry) -> HbpOptionsFlow:
        return HbpOptionsFlow()

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Choose the person, and look for their sources."""
        if not self.hass.states.async_entity_ids("person"):
            return self.async_abort(reason="no_people")
        if user_input is None:
            return self.async_show_form(step_id="user", data_schema=PERSON_SCHEMA)
        entity_id = async_entity_id(self.hass, user_input[CONF_PERSON])
        if (person := self.hass.states.get(entity_id or "")) is None:
            return self.async_show_form(
                step_id="user", data_schema=PERSON_SCHEMA, errors={CONF_PERSON: "not_found"}
            )

        reference = async_reference(self.hass, person.entity_id)
        await self.async_set_unique_id(reference, raise_on_progress=False)
        self._abort_if_unique_id_configured()
        self._name = person.name
        self._data = {
            CONF_PERSON: reference,
            CONF_WEBHOOK_ID: webhook.async_generate_id(),
            CONF_DEVICES: async_devices_of(self.hass, person.entity_id),
            CONF_SENSORS: {
                role.value: entity_ids
                for role, entity_ids in async_propose_sensors(self.hass).items()
            },
        }
        return await self.async_step_devices()

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Go through the sources again. What was learned stays."""
        entry = self._get_reconfigure_entry()
        self._name, self._data = entry.title, dict(entry.data)
        self._others = entry.options.get(CONF_OTHERS, False)
        if Role.CONTROL not in (chosen := entry.data[CONF_SENSORS]):  # It was never offered.
            taken = _all_sensors(chosen)
            controls = [
                each
                for each in async_propose_sensors(self.hass).get(Role.CONTROL, [])
                if async_reference(self.hass, each) not in taken
            ]
            self._data[CONF_SENSORS] = {**chosen, Role.CONTROL.value: controls}
        return await self.async_step_devices()

    async def async_step_devices(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Confirm the phones and watches."""
        if user_input is not None:
            self._data[CONF_DEVICES] = user_input.get(CONF_DEVICES, [])
            return await self.async_step_home()
        registry = dr.async_get(self.hass)
        devices = [device for device in self._data[CONF_DEVICES] if registry.async_get(device)]
        return self.async_show_form(
            step_id="devices",
            data_schema=self.add_suggested_values_to_schema(
                DEVICES_SCHEMA, {CONF_DEVICES: devices}
            ),
            description_placeholders={"name": plain(self._name)},
            last_step=False,
        )

    async def async_step_home(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Confirm the home's sensors."""
        errors = {}
        if user_input is None:
            user_input = {CONF_OTHERS: self._others} | {
                role: [found for each in references if (found := async_entity_id(self.hass, each))]
                for role, references in self._data[CONF_SENSORS].items()
            }
        elif error := self._problem_with(user_input):
            errors["base"] = error
        else:
            return self._finish(user_input)
        return self.async_show_form(
            step_id="home",
            data_schema=self.add_suggested_values_to_schema(HOME_SCHEMA, user_input),
            description_placeholders={"name": plain(self._name), "areas": self._areas(user_input)},
            errors=errors,
            last_step=True,
        )

    def _areas(self, chosen: dict[str, Any]) -> str:
        areas = (async_area_of(self.hass, each) for each in _all_sensors(chosen))
        counts = Counter(plain(area.name) for area in areas if area)
        return ", ".join(f"{name} ({count})" for name, count in sorted(counts.items())) or "-"

    def _problem_with(self, chosen: dict[str, Any]) -> str | None:
        sensors = _all_sensors(chosen)
        if len(set(sensors)) < len(sensors):
            return "two_roles"
        return None

    def _finish(self, chosen: dict[str, Any]) -> ConfigFlowResult:
        self._data[CONF_SENSORS] = {
            role.value: [async_reference(self.hass, each) for each in chosen.get(role, [])]
            for role in _DOMAINS
        }
        options = {CONF_OTHERS: chosen[CONF_OTHERS]}
        if self.source == SOURCE_RECONFIGURE:
            entry = self._get_reconfigure_entry()
            return self.async_update_reload_and_abort(
                entry, data=self._data, options=entry.options | options
            )
        self._abort_if_unique_id_configured()
        return self.async_create_entry(title=self._name, data=self._data, options=options)


def _all_sensors(chosen: dict[str, Any]) -> list[str]:
    return [entity_id for role in _DOMAINS for entity_id in chosen.get(role, [])]
