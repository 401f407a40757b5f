from homeassistant.config_entries import SOURCE_USER
from homeassistant.const import EntityCategory
from homeassistant.helpers import device_registry as dr

from .conftest import suggestions


async def test_the_defaults_give_a_working_person(house):
    entry = await house.watch()
    await house.trip("lounge_motion")
    assert entry.title == "Pat"
    assert house.state("sensor.pat_status") == "learning"
    assert house.state("sensor.pat_room") == "Living room"


async def test_sensors_are_proposed_by_role_and_area(house):
    house.add_sensor("binary_sensor.bed", "Bedroom", "occupancy")
    house.add_sensor("binary_sensor.radar", "Bathroom", "occupancy")
    house.add_sensor("sensor.kettle", "Kitchen", "power", "0")
    house.add_sensor("sensor.heater", "Kitchen", "power", "0")
    house.add_sensor("binary_sensor.camera", "Garden", "motion")
    house.add_sensor("binary_sensor.kitchen_window", "Kitchen", "opening")
    house.add_sensor("binary_sensor.x", "Hall", "motion", entity_category=EntityCategory.DIAGNOSTIC)
    step = await house.answer(await house.begin_flow())
    assert suggestions(step) == {
        "motion": ["binary_sensor.kitchen_motion", "binary_sensor.lounge_motion"],
        "presence": ["binary_sensor.radar"],
        "entrance": ["binary_sensor.front_door"],
        "door": ["binary_sensor.fridge"],
        "bed": ["binary_sensor.bed"],
        "appliance": ["sensor.kettle"],
        "others": False,
    }
    assert "Hall (1), Kitchen (3)" in step["description_placeholders"]["areas"]


async def test_the_phone_and_watch_are_found_from_the_person(hass, house, register_phone):
    await register_phone("Phone")
    await register_phone("Watch", "Wear OS")
    devices = suggestions(await house.begin_flow())["devices"]
    assert [dr.async_get(hass).async_get(device).name for device in devices] == ["Phone", "Watch"]
    assert suggestions(await house.begin_flow("person.sam"))["devices"] == []


async def test_a_wrong_choice_can_be_corrected(hass, house):
    proposed = await house.answer(await house.begin_flow())
    refused = await house.answer(proposed, bed=["binary_sensor.fridge"])
    assert refused["errors"] == {"base": "two_roles"}
    assert (await house.answer(proposed))["type"] == "create_entry"


async def test_a_person_is_added_once(house, entry):
    assert (await house.begin_flow())["reason"] == "already_configured"
    assert (await house.begin_flow("person.nobody"))["errors"] == {"person": "not_found"}


async def test_without_people_it_says_where_to_add_one(hass, enable_custom_integrations):
    step = await hass.config_entries.flow.async_init("hbp", context={"source": SOURCE_USER})
    assert step["reason"] == "no_people"


async def test_reconfiguring_changes_the_sources_and_keeps_the_state(hass, house, entry):
    await house.trip("kitchen_motion")
    house.add_sensor("binary_sensor.study_motion", "Study", "motion")
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    step = await house.answer(await hass.config_entries.flow.async_init("hbp", context=context))
    motion = [*suggestions(step)["motion"], "binary_sensor.study_motion"]
    assert (await house.answer(step, motion=motion))["reason"] == "reconfigure_successful"
    await hass.async_block_till_done()
    assert house.state("sensor.pat_room") == "Kitchen"
    await house.trip("study_motion")
    assert house.state("sensor.pat_room") == "Study"


async def test_options_reach_the_engine(hass, house, entry):
    await house.configure(entry, "detection", patience=50)
    await house.trip("kitchen_motion")
    await house.wait(minutes=95)
    assert house.state("binary_sensor.pat_inactivity") == "on"
