"""What counts as the work of a hand, with Home Assistant's own automations and scripts."""

import pytest
from homeassistant.const import EVENT_HOMEASSISTANT_STARTED, EntityCategory
from homeassistant.core import Context, CoreState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_mock_service

from hbp_engine.observations import SensorChange

from .conftest import suggestions
from .test_rooms import add_device

LIGHT, TV, KETTLE = "light.hall", "media_player.tv", "switch.kettle"
VOICE, REMOTE = "assist_satellite.kitchen", "event.hall_dimmer"
TURN_ON = {"action": "light.turn_on", "target": {"entity_id": LIGHT}}


@pytest.fixture
async def uses(hass, house, taken):
    """Watch a home whose light obeys at once, and give the uses that reach the engine."""
    for entity_id, state in {LIGHT: "off", TV: "off", VOICE: "idle", REMOTE: "unknown"}.items():
        house.add_sensor(entity_id, "Hall", None, state)
    house.add_sensor(KETTLE, "Kitchen", None)
    await house.watch(appliance=[KETTLE])

    async def obey(call):
        state = call.service.removeprefix("turn_")
        hass.states.async_set(call.data["entity_id"][0], state, context=call.context)

    for domain in ("light", "switch"):
        for action in ("turn_on", "turn_off"):
            hass.services.async_register(domain, action, obey)
    return lambda: [(each.source.name, each.active) for each in taken(SensorChange)]


async def call(hass, action, context=None, **data):
    await hass.services.async_call(*action.split("."), data, True, context)
    await hass.async_block_till_done()


async def test_what_a_hand_does_is_reported(hass, house, uses):
    await house.set(LIGHT, "on")
    hass.states.async_set(LIGHT, "on", {"brightness": 3})
    await house.set(LIGHT, "off")
    for state in ("playing", "idle", "playing"):
        await house.set(TV, state)
    for _ in range(2):
        await house.wait(seconds=1)
        await house.set(REMOTE, dt_util.utcnow().isoformat())
    await house.set(VOICE, "listening")
    await house.set(KETTLE, "on")
    names = ("tv", "hall dimmer", "hall dimmer", "kitchen", "kettle")
    assert uses() == [("hall", True), ("hall", False), *((name, True) for name in names)]


async def test_a_timed_automation_is_no_hand(hass, house, uses):
    kettle = {"action": "switch.turn_on", "target": {"entity_id": KETTLE}}
    timed = {"triggers": {"trigger": "time", "at": "09:10:00"}, "actions": [TURN_ON, kettle]}
    assert await async_setup_component(hass, "automation", {"automation": timed})
    await house.wait(minutes=10)
    assert (house.state(LIGHT), house.state(KETTLE), uses()) == ("on", "on", [])
    await call(hass, "automation.turn_off", entity_id="all")


@pytest.mark.parametrize(
    "target", [{"entity_id": LIGHT}, {"area_id": "hall"}, {"entity_id": "all"}]
)
async def test_a_device_that_obeys_late_is_no_hand(hass, house, uses, target):
    async_mock_service(hass, "light", "turn_on")
    await call(hass, "light.turn_on", **target)
    await house.wait(seconds=40)
    await house.set(LIGHT, "on")
    assert uses() == []
    await house.wait(minutes=2)
    await house.set(LIGHT, "off")
    await house.set(LIGHT, "on")
    assert uses() == [("hall", False), ("hall", True)]


async def test_turning_a_light_back_on_after_an_automation_is_a_hand(hass, house, uses):
    await call(hass, "light.turn_off", entity_id=[LIGHT])
    await house.wait(seconds=8)
    await house.set(LIGHT, "on")
    assert uses() == [("hall", True)]


async def test_a_hubs_scene_is_no_hand(hass, house, uses):
    async_mock_service(hass, "scene", "turn_on")
    await call(hass, "scene.turn_on", entity_id="scene.evening")
    await house.wait(seconds=2)
    await house.set(LIGHT, "on")
    assert uses() == []


async def test_a_tv_that_its_remote_entity_turned_on_is_no_hand(hass, house, uses):
    device = add_device(hass, None, identifiers={("test", "tv")})
    house.add_sensor("remote.tv", None, None, device_id=device.id)
    er.async_get(hass).async_update_entity(TV, device_id=device.id)
    await house.wait(seconds=2)
    async_mock_service(hass, "remote", "turn_on")
    await call(hass, "remote.turn_on", entity_id="remote.tv")
    await house.wait(seconds=45)
    await house.set(TV, "on")
    assert uses() == []


async def test_only_the_residents_own_app_at_home_is_a_hand(hass, house, uses, hass_admin_user):
    await call(hass, "light.turn_on", Context(user_id="relative"), entity_id=[LIGHT])
    assert uses() == []
    await call(hass, "light.turn_off", Context(user_id=hass_admin_user.id), entity_id=[LIGHT])
    await house.set("person.pat", "not_home")
    await call(hass, "light.turn_on", Context(user_id=hass_admin_user.id), entity_id=[LIGHT])
    assert uses() == [("hall", False)]


async def test_a_script_that_the_resident_started_is_no_hand(hass, house, uses, hass_admin_user):
    script = {"later": {"sequence": [TURN_ON]}}
    assert await async_setup_component(hass, "script", {"script": script})
    await call(hass, "script.later", Context(user_id=hass_admin_user.id))
    assert (house.state(LIGHT), uses()) == ("on", [])


@pytest.mark.parametrize("entity_id", [LIGHT, KETTLE])
@pytest.mark.parametrize("lost", ["unavailable", "unknown"])
async def test_a_power_cut_is_no_hand(house, uses, entity_id, lost):
    for state in (lost, "on", lost, "off", "on"):
        await house.wait(seconds=5)
        await house.set(entity_id, state)
    assert uses() == []


async def test_a_restored_state_that_is_corrected_is_no_hand(hass, house, taken):
    house.add_sensor(LIGHT, "Hall", None)
    hass.set_state(CoreState.starting)
    await house.watch()
    hass.set_state(CoreState.running)
    hass.bus.async_fire(EVENT_HOMEASSISTANT_STARTED)
    await house.wait(seconds=5)
    await house.set(LIGHT, "on")
    await house.wait(minutes=1)
    await house.set(LIGHT, "off")
    assert [each.active for each in taken(SensorChange)] == [False]


async def test_a_conversation_that_an_automation_started_is_no_hand(hass, house, uses):
    async_mock_service(hass, "assist_satellite", "start_conversation")
    await call(hass, "assist_satellite.start_conversation", entity_id=VOICE)
    for state in ("responding", "idle", "listening"):
        await house.wait(seconds=15)
        await house.set(VOICE, state)
    assert uses() == []


async def test_indoor_controls_are_proposed(hass, house):
    wanted = [VOICE, REMOTE, LIGHT, TV, "switch.hall_light"]
    for entity_id in (*wanted, "switch.boiler", "media_player.speaker", "event.sos_remote"):
        house.add_sensor(entity_id, "Hall", None)
    house.add_sensor("event.gong_switch", "Hall", "doorbell")
    house.add_sensor("light.lantern", "Garden", None)
    house.add_sensor("light.router", "Hall", None, entity_category=EntityCategory.CONFIG)
    hass.states.async_set("light.downstairs", "off", {"entity_id": [LIGHT]})
    assert suggestions(await house.answer(await house.begin_flow()))["control"] == wanted


async def test_an_older_entry_is_offered_controls_once(hass, house):
    house.add_sensor(LIGHT, "Hall", None)
    house.add_sensor("switch.lamp", "Hall", None)
    entry = await house.watch(control=[], appliance=["switch.lamp"])
    older = {role: each for role, each in entry.data["sensors"].items() if role != "control"}
    hass.config_entries.async_update_entry(entry, data=entry.data | {"sensors": older})
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    for offered in ([LIGHT], []):
        step = await house.answer(await hass.config_entries.flow.async_init("hbp", context=context))
        assert suggestions(step)["control"] == offered
        await house.answer(step, control=[])
        await hass.async_block_till_done()
