"""The options of a person: who is told, where motion comes from, and how readily to alert."""

import re
from typing import Any, get_args

import probatio
from homeassistant.components import webhook
from homeassistant.components.mqtt import valid_subscribe_topic
from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import CONF_WEBHOOK_ID, PERCENTAGE, UnitOfTime
from homeassistant.helpers import selector
from homeassistant.helpers.network import NoURLAvailableError

from hbp_engine.profile import Placement

from . import const
from .const import DEFAULTS
from .issues import async_delete_issues, plain
from .notifications.contacts import async_contact, async_contacts
from .plan import async_entity_id, async_reference

_QR_CODE = "qr_code"
_NEW_SECRET = "new_secret"


def _number(least: int, most: int, step: int, unit: str) -> selector.NumberSelector:
    config = selector.NumberSelectorConfig(min=least, max=most, step=step, unit_of_measurement=unit)
    return selector.NumberSelector(config)


def _choice(key: str, *choices: str) -> selector.SelectSelector:
    return selector.SelectSelector({"options": list(choices), "translation_key": key})


_DETECTION: dict[str, Any] = {
    const.CONF_OTHERS: selector.BooleanSelector(),
    const.CONF_PATIENCE: _number(50, 200, 10, PERCENTAGE),
    const.CONF_RESTING_AREAS: selector.AreaSelector({"multiple": True}),
    const.CONF_ROUTINE_METHOD: _choice(const.CONF_ROUTINE_METHOD, "default", "published"),
}
_ALERTS: dict[str, Any] = {
    const.CONF_PHONE_NUMBER: selector.TextSelector({"type": selector.TextSelectorType.TEL}),
    const.CONF_ASK: selector.BooleanSelector(),
    const.CONF_SPEAKERS: selector.EntitySelector({"domain": "media_player", "multiple": True}),
    const.CONF_ANSWER_SECONDS: _number(10, 300, 5, UnitOfTime.SECONDS),
    const.CONF_TURN_MINUTES: _number(1, 15, 1, UnitOfTime.MINUTES),
    const.CONF_QUIET_FROM: selector.TimeSelector(),
    const.CONF_QUIET_UNTIL: selector.TimeSelector(),
}
_MOTION: dict[str, Any] = {
    const.CONF_PLACEMENT: _choice(const.CONF_PLACEMENT, *get_args(Placement)),
    const.CONF_REMOTE: selector.BooleanSelector(),
    const.CONF_MQTT_TOPIC: selector.TextSelector(),
    _NEW_SECRET: selector.BooleanSelector(),
}


class HbpOptionsFlow(OptionsFlowWithReload):
    """Three pages, each saved on its own."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show the pages."""
        return self.async_show_menu(step_id="init", menu_options=["alerts", "motion", "detection"])

    async def async_step_detection(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Set how readily alerts are raised."""
        if user_input is not None:
            return self._save(_DETECTION, user_input)
        return self._form("detection", _DETECTION, self._settings)

    async def async_step_alerts(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Set who is asked and told."""
        hass, settings, errors = self.hass, self._settings, {}
        chosen = [async_contact(hass, each) for each in settings[const.CONF_CAREGIVERS]]
        contacts = [
            selector.SelectOptionDict(value=contact.id, label=contact.name)
            for contact in dict.fromkeys([*chosen, *async_contacts(hass)])
        ]
        # Allowing other values makes the front end show an ordered list instead of check boxes.
        caregivers = selector.SelectSelector(
            {"options": contacts, "multiple": True, "custom_value": True}
        )
        fields = {const.CONF_CAREGIVERS: caregivers, **_ALERTS}
        if user_input is None:
            speakers = (async_entity_id(hass, each) for each in settings[const.CONF_SPEAKERS])
            user_input = settings | {const.CONF_SPEAKERS: list(filter(None, speakers))}
        elif set(user_input.get(const.CONF_CAREGIVERS, ())) - {each["value"] for each in contacts}:
            errors[const.CONF_CAREGIVERS] = "unknown_contact"
        elif not re.fullmatch(
            r"(\+?[\d ()./-]{3,30})?", user_input.get(const.CONF_PHONE_NUMBER, "")
        ):
            errors[const.CONF_PHONE_NUMBER] = "bad_number"
        elif user_input.get(const.CONF_SPEAKERS) and not hass.states.async_entity_ids("tts"):
            errors[const.CONF_SPEAKERS] = "no_voice"
        else:
            async_delete_issues(hass, self.config_entry, "notification_failed")
            references = [async_reference(hass, s) for s in user_input.get(const.CONF_SPEAKERS, ())]
            return self._save(fields, user_input | {const.CONF_SPEAKERS: references})
        return self._form("alerts", fields, user_input, errors)

    async def async_step_motion(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show where to send motion, and set how it is worn."""
        entry, errors = self.config_entry, {}
        if user_input is not None:
            if not _is_topic(user_input.get(const.CONF_MQTT_TOPIC)):
                errors[const.CONF_MQTT_TOPIC] = "bad_topic"
            elif not user_input.get(_NEW_SECRET):
                return self._save(_MOTION, user_input)
            else:
                data = entry.data | {CONF_WEBHOOK_ID: webhook.async_generate_id()}
                self.hass.config_entries.async_update_entry(entry, data=data)
                self.hass.config_entries.async_schedule_reload(entry.entry_id)
                user_input = user_input | {_NEW_SECRET: False}
        url = self._url()
        fields = {_QR_CODE: selector.QrCodeSelector({"data": url, "scale": 4}), **_MOTION}
        return self._form("motion", fields, user_input or self._settings, errors, url=url)

    @property
    def _settings(self) -> dict[str, Any]:
        return {**DEFAULTS, **self.config_entry.options}

    def _url(self) -> str:
        webhook_id, remote = (
            self.config_entry.data[CONF_WEBHOOK_ID],
            self._settings[const.CONF_REMOTE],
        )
        try:
            return webhook.async_generate_url(
                self.hass, webhook_id, allow_external=remote, prefer_external=remote
            )
        except NoURLAvailableError:
            return f"http://homeassistant.local:8123{webhook.async_generate_path(webhook_id)}"

    def _form(
        self,
        step_id: str,
        fields: dict[str, Any],
        values: dict[str, Any],
        errors: dict[str, str] | None = None,
        **placeholders: str,
    ) -> ConfigFlowResult:
        # What has a value by default cannot be left empty.
        schema = probatio.Schema(
            {
                probatio.Required(key, default=self._settings[key])
                if DEFAULTS.get(key, "") not in ("", [])
                else probatio.Optional(key): field
                for key, field in fields.items()
            }
        )
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, values),
            description_placeholders={"name": plain(self.config_entry.title), **placeholders},
            errors=errors,
        )

    def _save(self, fields: dict[str, Any], user_input: dict[str, Any]) -> ConfigFlowResult:
        page = {key: user_input.get(key, DEFAULTS[key]) for key in fields if key in DEFAULTS}
        return self.async_create_entry(data=self.config_entry.options | page)


def _is_topic(topic: str | None) -> bool:
    try:
        return not topic or bool(valid_subscribe_topic(topic))
    except probatio.Invalid:
        return False
