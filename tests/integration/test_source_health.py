"""How each source is doing, and what the family is advised to do next."""

import pytest
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from .test_dashboard import ask
from .test_lifecycle import repairs
from .test_rooms import add_device


@pytest.fixture
def coverage(hass, hass_ws_client, hass_access_token):
    login = hass.auth.async_validate_access_token(hass_access_token)

    async def view(entry):
        client = await hass_ws_client(hass, hass.auth.async_create_access_token(login))
        answer = await ask(client, "coverage", entry)
        return {each["name"]: each for each in answer["sources"]}, answer["next_step"]

    return view


async def test_a_low_battery_is_the_next_step_and_nonsense_is_no_battery(
    hass, house, entry, coverage
):
    device = add_device(hass, None, identifiers={("test", "pir")})
    er.async_get(hass).async_update_entity("binary_sensor.kitchen_motion", device_id=device.id)
    details = {"device_id": device.id, "original_device_class": "battery"}
    house.add_sensor("sensor.pir_battery", None, "battery", "7.4", **details)
    hass.services.async_register("notify", "sms", lambda _: None)
    await house.configure(entry, "alerts", caregivers=["notify.sms"])
    sources, step = await coverage(entry)
    assert sources["kitchen motion"]["battery"] == 7
    assert step == {"key": "charge_battery", "name": "kitchen motion"}
    for state in ("unavailable", "nan"):
        await house.set("sensor.pir_battery", state)
        assert (await coverage(entry))[0]["kitchen motion"]["battery"] is None


async def test_a_phone_is_listed_and_its_removal_is_a_repair(hass, house, register_phone, coverage):
    phone = await register_phone()
    await phone.add(battery_level=80)
    entry = await house.watch(motion=[], entrance=[], door=[])
    await phone.send(battery_level=79)
    assert (await coverage(entry))[0]["Phone"]["state"] == "ok"

    dr.async_get(hass).async_remove_device(entry.data["devices"][0])
    await house.wait(seconds=2)
    assert (await coverage(entry))[0]["A device that was removed"]["state"] == "unknown"
    assert repairs(hass)["source_missing"]["sources"] == "a phone or watch"
    await house.wait(hours=3)
    assert house.state("sensor.pat_status") == "no_data"


async def test_a_tag_that_only_tells_of_movement_is_listed_until_it_is_removed(
    hass, house, entry, coverage
):
    device = add_device(hass, None, identifiers={("test", "tag")}, name="Pendant")
    details = {"device_id": device.id, "original_device_class": "moving"}
    house.add_sensor("binary_sensor.pendant_moving", None, "moving", **details)
    await house.configure(entry, "tags", slow_tags=[device.id])
    await house.set("binary_sensor.pendant_moving", "off")
    assert (await coverage(entry))[0]["Pendant"]["state"] == "unknown"
    await house.trip("pendant_moving")
    assert (await coverage(entry))[0]["Pendant"]["state"] == "ok"

    er.async_get(hass).async_remove("binary_sensor.pendant_moving")
    await house.wait(seconds=2)
    assert repairs(hass)["source_missing"]["sources"] == "a slow tag's sensors"


async def test_a_sleeping_sensor_is_not_offline(house, entry, coverage):
    for _ in range(2):
        await house.trip("kitchen_motion")
        await house.wait(minutes=15)
        await house.set("binary_sensor.kitchen_motion", "unavailable")
        await house.wait(minutes=5)
    sources, step = await coverage(entry)
    assert sources["kitchen motion"]["state"] == "asleep"
    assert step["key"] != "fix_source"


async def test_a_stuck_sensor_is_shown_and_is_the_next_step(house, entry, coverage):
    await house.set("binary_sensor.kitchen_motion", "on")
    for _ in range(8):
        await house.trip("lounge_motion")
        await house.trip("front_door")
        await house.wait(minutes=61)
    sources, step = await coverage(entry)
    assert sources["kitchen motion"]["state"] == "stuck"
    assert step == {"key": "reset_source", "name": "kitchen motion"}
