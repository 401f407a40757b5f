"""What somebody without the secret, or without access, can learn or change."""

import asyncio
import json
import logging
import time
from unittest.mock import patch

import probatio
import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er

from custom_components.hbp.diagnostics import async_get_config_entry_diagnostics

from .test_dashboard import act, answer_to, log_in, people, relative  # noqa: F401 - fixtures
from .test_push import ACCEPTED, post, tag  # noqa: F401 - a fixture

FIELDS = {"away": True, "date": "2026-06-01"}
"""Values for the required fields that are not plain text."""
OPERATIONS = {
    "binary_sensor": (),
    "event": (),
    "sensor": (),
    "button": ("press",),
    "switch": ("turn_on", "turn_off"),
    "select": ("select_last",),
}


async def test_every_action_command_and_entity_refuses_a_user_without_access(
    hass, entry, relative, log_in
):
    context, client = Context(user_id=relative.id), await log_in(relative)
    with patch.object(entry.runtime_data.runner, "submit") as submit:
        for name, action in hass.services.async_services_for_domain("hbp").items():
            required = (k.schema for k in action.schema.schema if isinstance(k, probatio.Required))
            data = {key: FIELDS.get(key, "x") for key in required}
            answers = action.supports_response == "only"
            for entry_id in (entry.entry_id, "nobody") if name != "need_help" else ():
                data["config_entry_id"] = entry_id
                with pytest.raises(Unauthorized):
                    await hass.services.async_call("hbp", name, data, True, context, None, answers)

        views = {name[4:] for name in hass.data["websocket_api"] if name.startswith("hbp/")}
        assert {"day", "subscribe"} < views
        for view in views - {"subscribe"}:
            fields = {"name": "outdoors"} if view == "subject" else {}
            refusal = (await answer_to(client, view, entry.entry_id, **fields))["error"]
            assert refusal["code"] == "unauthorized"
            assert (await answer_to(client, view, "nobody", **fields))["error"] == refusal
        assert await people(client) == []

        for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
            if entity.disabled or entity.translation_key == "need_help":
                continue
            for name in OPERATIONS[entity.domain]:
                target = {"entity_id": entity.entity_id}
                with pytest.raises(Unauthorized):
                    await hass.services.async_call(entity.domain, name, target, True, context)
    submit.assert_not_called()


async def test_a_wrong_secret_gets_one_answer_whatever_it_sends(entry, post):
    wrong = entry.data["webhook_id"][:-1]
    with patch.object(entry.runtime_data.runner, "submit") as submit:
        for body in ({"event": "help"}, b"{", {"_type": "location"}, tag("fall")):
            assert await post(body, wrong) == (200, "")
    submit.assert_not_called()
    assert entry.runtime_data.intake.refused == 0


@pytest.mark.parametrize(
    ("change", "status"), [({"new_secret": True}, 200), ({"placement": "wrist"}, 503)]
)
async def test_a_push_under_way_is_not_accepted_past_a_new_secret_or_a_restart(
    house, entry, hass_client_no_auth, change, status
):
    client, changed = await hass_client_no_auth(), asyncio.Event()

    async def slowly():
        yield b'{"event": '
        await changed.wait()
        yield b'"help"}'

    url = f"/api/webhook/{entry.data['webhook_id']}"
    answer = asyncio.ensure_future(client.post(url, data=slowly()))
    await client.post(url, json=tag("walk"))
    await house.configure(entry, "motion", **change)
    changed.set()
    assert (await answer).status == status
    assert "accepted" not in await (await answer).text()
    assert house.state("sensor.pat_status") != "emergency"


async def test_logs_and_diagnostics_hold_no_secret_and_no_coordinates(
    hass, house, entry, post, caplog
):
    ours = ("custom_components.hbp", "hbp_engine", "homeassistant.components.webhook")
    for name in ours:
        caplog.set_level(logging.DEBUG, name)
    options = entry.options | {"heartbeat_url": "http://127.0.0.1/c0ffee-5ecret"}
    secret, north, east = entry.data["webhook_id"], 51.98765, 4.12345
    fix = {"_type": "location", "lat": north, "lon": east, "tst": time.time(), "acc": 5}
    await post(json.dumps(fix).encode()[:-1])
    await post(fix)
    position = {"latitude": north, "longitude": east, "gps_accuracy": 5, "source_type": "gps"}
    hass.states.async_set("device_tracker.phone", "not_home", position)
    assert await post(tag("fall")) == ACCEPTED
    with patch("homeassistant.components.webhook.is_cloud_connection", return_value=True):
        await post(fix)
    with patch.object(entry.runtime_data.intake.reader, "read", side_effect=RuntimeError):
        assert (await post(fix))[0] == 500
    await house.wait(minutes=10)
    await act(hass, "export", entry)
    await act(hass, "false_alarm", entry)
    hass.config_entries.async_update_entry(entry, options=options)
    diagnostics = await async_get_config_entry_diagnostics(hass, entry)
    await hass.config_entries.async_unload(entry.entry_id)
    await post(tag("walk"))

    records = (each for each in caplog.records if each.name.startswith(ours))
    told = "\n".join(map(logging.Formatter().format, records)) + str(diagnostics)
    assert "remote request for local webhook **REDACTED**" in told
    assert [each for each in (secret, "5ecret", "51.98", "4.123") if each in told] == []
