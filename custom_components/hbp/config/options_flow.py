"""The options of a person, a page a subject."""

from collections import Counter
from typing import Any

import probatio
from homeassistant.components import webhook
from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import CONF_WEBHOOK_ID
from homeassistant.helpers import selector
from homeassistant.helpers.network import NoURLAvailableError

from ..const import CONF_CAREGIVERS, CONF_REMOTE, CONF_VIEWERS, DEFAULTS
from ..notifications.contacts import async_contact, async_contacts
from . import options_pages as pages
from .issues import async_delete_issues, plain
from .resolved import async_entity_id, async_reference

type Answers = dict[str, Any]


class HbpOptionsFlow(OptionsFlowWithReload):
    """Edits a person's options, a page at a time. Each page is saved on its own."""

    async def async_step_init(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Show the pages."""
        menu = ["alerts", "access", "motion", "rooms", "tags", "detection", "upkeep"]
        return self.async_show_menu(step_id="init", menu_options=menu)

    async def async_step_alerts(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Set who is asked and told."""
        chosen = [async_contact(self.hass, each) for each in self._settings[CONF_CAREGIVERS]]
        names = {contact.id: contact.name for contact in (*chosen, *async_contacts(self.hass))}
        options, seen = [], Counter[str]()
        for key, name in names.items():
            seen[name] += 1
            label = name if seen[name] == 1 else f"{name} ({seen[name]})"
            options.append(selector.SelectOptionDict(value=key, label=label))
        # Allowing other values makes the front end show an ordered list instead of check boxes.
        caregivers = selector.SelectSelector(
            {"options": options, "multiple": True, "custom_value": True}
        )
        errors = {}
        if user_input is not None:
            async_delete_issues(self.hass, self.config_entry, "notification_failed")
            if set(user_input.get(CONF_CAREGIVERS, ())) - names.keys():
                errors[CONF_CAREGIVERS] = "unknown_contact"
        return self._page(
            "alerts", {CONF_CAREGIVERS: caregivers, **pages.ALERTS}, user_input, errors
        )

    async def async_step_access(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Name the caregivers who may open the dashboard, and set their digest."""
        users = {
            user.id: user.name or user.id
            for user in await self.hass.auth.async_get_users()
            if not user.system_generated
        }
        # A user who has been deleted can still be taken off the list.
        users = dict.fromkeys(self._settings[CONF_VIEWERS], "A user who was removed") | users
        options = [selector.SelectOptionDict(value=key, label=name) for key, name in users.items()]
        viewers = selector.SelectSelector({"options": options, "multiple": True})
        return self._page("access", {CONF_VIEWERS: viewers, **pages.DIGEST}, user_input)

    async def async_step_motion(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Show where to send motion, and set how it is worn."""
        entry, renewed = self.config_entry, user_input and user_input.pop(pages.NEW_SECRET, False)
        if renewed:
            data = entry.data | {CONF_WEBHOOK_ID: webhook.async_generate_id()}
            self.hass.config_entries.async_update_entry(entry, data=data)
            self.hass.config_entries.async_schedule_reload(entry.entry_id)
        url = self._url()
        fields = {"qr_code": selector.QrCodeSelector({"data": url, "scale": 4}), **pages.MOTION}
        if renewed:
            return self._form("motion", fields, user_input or {}, {})
        return self._page("motion", fields, user_input)

    async def async_step_rooms(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Choose the radios that tell the room."""
        return self._page("rooms", pages.ROOMS, user_input)

    async def async_step_tags(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Assign body tags, and mark the beds and chairs."""
        return self._page("tags", pages.TAGS, user_input)

    async def async_step_detection(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Set how readily alerts are raised."""
        return self._page("detection", pages.DETECTION, user_input)

    async def async_step_upkeep(self, user_input: Answers | None = None) -> ConfigFlowResult:
        """Set the heartbeat, and how long the past is kept."""
        return self._page("upkeep", pages.UPKEEP, user_input)

    @property
    def _settings(self) -> Answers:
        return {**DEFAULTS, **self.config_entry.options}

    def _url(self) -> str:
        webhook_id, remote = self.config_entry.data[CONF_WEBHOOK_ID], self._settings[CONF_REMOTE]
        try:
            return webhook.async_generate_url(
                self.hass, webhook_id, allow_external=remote, prefer_external=remote
            )
        except NoURLAvailableError:  # With no address configured, show the default one.
            return f"http://homeassistant.local:8123{webhook.async_generate_path(webhook_id)}"

    def _page(
        self,
        step_id: str,
        fields: dict[str, Any],
        answers: Answers | None,
        errors: dict[str, str] | None = None,
    ) -> ConfigFlowResult:
        """Show a page, or save it if it has been filled in rightly."""
        hass = self.hass
        if answers is None:
            stored = {key: value for key, value in self._settings.items() if value is not None}
            for key in pages.ENTITY_LISTS:
                stored[key] = [
                    found for each in stored[key] if (found := async_entity_id(hass, each))
                ]
            return self._form(step_id, fields, stored, {})
        if errors := pages.problems(hass, answers) | (errors or {}):
            return self._form(step_id, fields, answers, errors)
        page = {key: answers.get(key, DEFAULTS[key]) for key in fields if key in DEFAULTS}
        for key in page.keys() & pages.ENTITY_LISTS:
            page[key] = [async_reference(hass, entity_id) for entity_id in page[key]]
        return self.async_create_entry(data=self.config_entry.options | page)

    def _form(
        self, step_id: str, fields: dict[str, Any], values: Answers, errors: dict[str, str]
    ) -> ConfigFlowResult:
        def marker(key: str) -> probatio.Marker:
            """What has a value by default cannot be left empty."""
            if DEFAULTS.get(key) in (None, "", []):
                return probatio.Optional(key)
            return probatio.Required(key, default=self._settings[key])

        schema = probatio.Schema({marker(key): field for key, field in fields.items()})
        return self.async_show_form(
            step_id=step_id,
            data_schema=self.add_suggested_values_to_schema(schema, values),
            description_placeholders={"name": plain(self.config_entry.title), "url": self._url()},
            errors=errors,
        )
