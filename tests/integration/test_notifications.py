"""An alert's way to real companion-app registrations, and the answers' way back."""

from pathlib import Path
from shutil import copytree

import pytest
from aiohttp import web
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_mock_service

from .test_lifecycle import repairs


class Relay:
    """Stands in for the push service, on loopback."""

    def __init__(self):
        self.pushes, self.broken = [], set()

    async def push(self, request):
        body = await request.json()
        if body["push_token"] in self.broken:
            return web.json_response({"errorMessage": "Unregistered"}, status=500)
        self.pushes.append(body)
        return web.json_response({}, status=201)

    def to(self, name):
        return [push for push in self.pushes if push["push_token"] == name]


def button(push, title):
    return next(action for action in push["data"]["actions"] if action["title"] == title)


async def tap(phone, push, title):
    data = {"action": button(push, title)["action"]}
    await phone.post(
        "fire_event", {"event_type": "mobile_app_notification_action", "event_data": data}
    )


@pytest.fixture
def relay():
    return Relay()


@pytest.fixture
async def phones(hass, register_phone, relay, loopback, aiohttp_server):
    app = web.Application()
    app.router.add_post("/", relay.push)
    url = str((await aiohttp_server(app)).make_url("/"))
    systems = {"Phone": "Android", "Daughter": "iOS", "Son": "Android"}
    return {
        name: await register_phone(name, system, push_url=url, push_token=name)
        for name, system in systems.items()
    }


@pytest.fixture
async def entry(hass, house, phones):
    devices = {
        device.name: device.id
        for app in hass.config_entries.async_entries("mobile_app")
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), app.entry_id)
    }
    house.add_sensor("binary_sensor.fall_radar", "Bathroom", "safety")
    hass.states.async_set("event.pendant", "2026-05-01T10:00:00.000+00:00")
    step = await house.answer(await house.begin_flow(), devices=[devices["Phone"]])
    entry = (await house.answer(step, help_button=["event.pendant"]))["result"]
    await hass.async_block_till_done()
    caregivers = [devices["Daughter"], devices["Son"]]
    await house.configure(entry, "alerts", caregivers=caregivers, phone_number="+351 210 000 000")
    return entry


async def test_from_a_fall_to_its_end(hass, house, entry, phones, relay, hass_admin_user):
    assert house.state("binary_sensor.pat_fall") == "off"
    await house.trip("kitchen_motion")
    await house.trip("fall_radar")
    assert house.state("binary_sensor.pat_fall") == "on"
    (question,) = relay.pushes
    assert (question["push_token"], question["title"]) == ("Phone", "Are you OK?")

    await house.wait(seconds=61)
    (ios,) = relay.to("Daughter")
    assert ios["title"] == "Pat may have fallen"
    assert "in the Bathroom" in ios["message"]
    assert ios["data"]["push"]["sound"]["critical"] == 1
    assert button(ios, "Call")["uri"] == "tel:+351210000000"

    await hass.config_entries.async_reload(entry.entry_id)
    await house.wait(minutes=3)
    (android,) = relay.to("Son")
    assert (
        android["data"].items() >= {"ttl": 0, "priority": "high", "channel": "alarm_stream"}.items()
    )
    assert button(android, "Call")["uri"] == "deep-link://tel:+351210000000"
    assert len(android["data"]["actions"]) == 3

    await tap(phones["Son"], android, "I'm on it")
    await house.wait(minutes=30)
    _, update = relay.to("Daughter")
    assert update["message"].startswith(f"{hass_admin_user.name} is dealing with it.")
    assert update["data"]["tag"] == ios["data"]["tag"]

    await tap(phones["Son"], relay.to("Son")[-1], "All is well")
    assert house.state("binary_sensor.pat_fall") == "off"
    assert relay.to("Phone")[-1]["message"] == "clear_notification"
    assert relay.to("Daughter")[-1]["title"] == "Over: Pat may have fallen"


@pytest.mark.parametrize(("answer", "told"), [("I'm OK", 0), ("I need help", 1)])
async def test_the_person_s_answer(house, entry, phones, relay, answer, told):
    await house.trip("fall_radar")
    await tap(phones["Phone"], relay.pushes[0], answer)
    assert len(relay.to("Daughter")) == told


async def test_a_failed_push_goes_to_the_next_caregiver_and_raises_a_repair(
    hass, house, entry, relay
):
    relay.broken.add("Daughter")
    await house.set("event.pendant", "2026-06-01T09:00:00.000+00:00")
    assert [push["push_token"] for push in relay.pushes] == ["Son"]
    assert repairs(hass)["notification_failed"]["contact"] == "Daughter"
    relay.broken.clear()
    await house.wait(minutes=3)
    assert repairs(hass) == {}


async def test_two_phones_of_one_name_are_both_reached(hass, house, entry, relay):
    for app in hass.config_entries.async_entries("mobile_app"):
        hass.config_entries.async_update_entry(app, data=app.data | {"device_name": "iPhone"})
    await hass.data["mobile_app"]["notify"].async_register_services()
    await house.call("button.press", "button.pat_i_need_help")
    await house.wait(minutes=3)
    assert [push["push_token"] for push in relay.pushes] == ["Daughter", "Son"]


async def test_a_jump_of_the_clock_floods_nobody(house, entry, relay):
    await house.trip("fall_radar")
    await house.wait(hours=1)
    assert (len(relay.to("Daughter")), len(relay.to("Son"))) == (1, 1)


async def test_a_restored_press_is_no_call_for_help(house, entry, relay):
    await house.set("event.pendant", "unavailable")
    await house.set("event.pendant", "2026-05-01T10:00:00.000+00:00")
    assert relay.pushes == []


async def test_a_speaker_asks_and_another_service_is_told(hass, house):
    spoken, sent = (
        async_mock_service(hass, "tts", "speak"),
        async_mock_service(hass, "notify", "sms"),
    )
    hass.states.async_set("tts.voice", "unknown")
    hass.states.async_set("media_player.hall", "idle")
    entry = await house.watch()
    hass.config_entries.async_update_entry(entry, title="<b>Pat</b> {{ 1 }}")
    await house.configure(
        entry, "alerts", speakers=["media_player.hall"], caregivers=["notify.sms"]
    )
    await house.call("button.press", "button.pat_test_alert")
    assert "are you OK? This is only a test." in spoken[0].data["message"]
    await house.wait(seconds=61)
    assert set(sent[0].data) == {"title", "message"}
    assert "<" not in sent[0].data["message"]
    assert "{{ 1 }}" in sent[0].data["message"]
    await house.call("button.press", "button.pat_acknowledge")
    assert house.attribute("event.pat_alert", "event_type") == "ended"


@pytest.mark.parametrize(
    ("page", "field", "value", "error"),
    [
        ("alerts", "caregivers", ["notify.mistyped"], "unknown_contact"),
        ("alerts", "phone_number", "call me", "bad_number"),
        ("alerts", "speakers", ["media_player.hall"], "no_voice"),
        ("motion", "mqtt_topic", "a/#/b", "bad_topic"),
    ],
)
async def test_a_wrong_option_is_refused(house, page, field, value, error):
    step = await house.configure(await house.watch(), page, **{field: value})
    assert step["errors"] == {field: error}


async def test_the_actions(hass, house):
    entry = await house.watch()
    steps = []
    for action in ("need_help", "acknowledge", "false_alarm", "need_help", "im_ok", "test_alert"):
        await hass.services.async_call("hbp", action, {"config_entry_id": entry.entry_id}, True)
        steps.append(house.attribute("event.pat_alert", "event_type"))
    assert steps == ["help", "acknowledged", "ended", "help", "ended", "test"]
    with pytest.raises(ServiceValidationError):
        await hass.services.async_call("hbp", "im_ok", {"config_entry_id": "nobody"}, True)


async def test_the_blueprints(hass, house):
    copytree(Path(__file__).parents[2] / "blueprints", hass.config.path("blueprints"))
    entry = await house.watch()
    calls = {
        name: async_mock_service(hass, *name.split("."))
        for name in ("test.raised", "test.ended", "light.turn_on", "lock.unlock")
    }
    hass.states.async_set("event.knob", "unknown")
    alert = {"alert": "event.pat_alert"}
    inputs = {
        "on_alert": alert
        | {
            "when_raised": [{"action": "test.raised", "data": {"text": "{{ message }}"}}],
            "when_ended": [{"action": "test.ended"}],
        },
        "open_up_in_an_emergency": alert
        | {"lights": {"entity_id": "light.hall"}, "locks": {"entity_id": "lock.door"}},
        "ok_button": {"button": "event.knob", "person": entry.entry_id},
    }
    automations = [
        {"use_blueprint": {"path": f"hbp/{n}.yaml", "input": i}} for n, i in inputs.items()
    ]
    assert await async_setup_component(hass, "automation", {"automation": automations})

    await house.call("button.press", "button.pat_i_need_help")
    assert calls["test.raised"][0].data == {"text": "Pat has asked for help."}
    assert (len(calls["light.turn_on"]), len(calls["lock.unlock"])) == (1, 0)
    await house.call("button.press", "button.pat_acknowledge")
    assert len(calls["lock.unlock"]) == 1
    await house.set("event.knob", "2026-06-01T09:00:00.000+00:00")
    assert len(calls["test.ended"]) == 1
