"""Vacuums, batteries, names and units, which are picked up without being asked for."""

import pytest
from homeassistant.helpers import entity_registry as er

from hbp_engine.observations import BatteryLevel, Heard, SensorChange, VacuumState

from .test_dashboard import ask
from .test_lifecycle import repairs
from .test_rooms import add_device


async def test_a_vacuum_is_followed_as_soon_as_it_appears(house, entry, taken):
    house.add_sensor("vacuum.robbie", None, None, "cleaning")
    await house.wait(seconds=2)
    for state in ("returning", "docked", "cleaning", "unavailable"):
        await house.set("vacuum.robbie", state)
    # One that has driven out of the Wi-Fi's reach is still running.
    assert [each.running for each in taken(VacuumState)] == [True, False, True]
    await house.set("vacuum.robbie", "docked")
    assert not taken(VacuumState)[-1].running


async def test_a_device_has_one_battery_which_is_no_source(hass, house, taken, hass_ws_client):
    device = add_device(hass, None, identifiers={("test", "pir")}, name="Kitchen sensor")
    for entity_id in ("binary_sensor.kitchen_motion", "binary_sensor.fridge"):
        er.async_get(hass).async_update_entity(entity_id, device_id=device.id)
    details = {"device_id": device.id, "original_device_class": "battery"}
    house.add_sensor("binary_sensor.pir_low", None, "battery", **details)
    house.add_sensor("sensor.pir_charge", None, "battery", "16", **details)
    entry = await house.watch()
    for state in ("unavailable", "nan", "15"):
        await house.set("sensor.pir_charge", state)
    levels = taken(BatteryLevel)
    assert [(each.low, each.percent) for each in levels] == [(False, 16), (True, 15)]
    source = levels[0].source
    assert (source.name, source.room, source.device) == ("Kitchen sensor", "kitchen", "")
    assert taken(Heard) == []
    assert len((await ask(await hass_ws_client(), "coverage", entry))["sources"]) == 4

    er.async_get(hass).async_remove("sensor.pir_charge")
    await house.wait(seconds=2)
    await house.set("binary_sensor.pir_low", "on")
    assert (taken(BatteryLevel)[-1].low, taken(BatteryLevel)[-1].percent) == (True, None)
    assert "source_missing" not in repairs(hass)


async def test_a_sensor_goes_by_the_familys_name_for_it(hass, house, entry, taken):
    await house.trip("fridge")
    er.async_get(hass).async_update_entity("binary_sensor.fridge", name="Big fridge")
    await house.wait(seconds=2)
    await house.trip("fridge")
    names = [each.source.name for each in taken(SensorChange) if each.active]
    assert names == ["fridge", "Big fridge"]


@pytest.mark.parametrize(
    ("unit", "standby", "boiling"), [("kW", "0.002", "2.2"), ("mW", "900", "2200000")]
)
async def test_the_unit_of_power_is_heeded(hass, house, taken, unit, standby, boiling):
    hass.states.async_set("sensor.kettle", "0", {"unit_of_measurement": unit})
    await house.watch(appliance=["sensor.kettle"])
    for state in (standby, boiling, standby):
        await house.set("sensor.kettle", state)
    assert [each.active for each in taken(SensorChange)] == [True, False]
