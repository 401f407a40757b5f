"""A simulated walker's phone, through the person entity, to a caregiver's map."""

import time
from math import inf
from unittest.mock import patch

import pytest
from homeassistant.exceptions import ServiceValidationError

from custom_components.hbp.dashboard.now import async_person
from hbp_engine import Monitor
from hbp_engine.detectors.outdoors.routes.detector import RouteDetector
from hbp_engine.detectors.outdoors.routes.state import Options
from hbp_engine.simulator.stories import STORIES
from hbp_engine.units import HOUR

from .test_dashboard import act, ask, people
from .test_notifications import entry, phones, relay  # noqa: F401


async def learned(hass, entry, story, until):
    """Give the entry a story's past up to a time, and return the rest of the story."""
    coordinator = entry.runtime_data
    events = STORIES[story].tell(coordinator.config.profile, until + HOUR)
    monitor = Monitor(coordinator.config.profile)
    found = monitor.feed(each for each in events if each.time < until) + monitor.advance(until)
    await hass.config_entries.async_unload(entry.entry_id)
    coordinator.store.erase()
    coordinator.store.write(monitor.save(), [each for each in found if each.kind == "walk"])
    await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()
    return [each for each in events if each.time >= until]


def commands(relay):
    return [p["data"]["command"] for p in relay.to("Phone") if "command_" in p["message"]]


async def report(house, latitude, longitude, accuracy):
    position = {"latitude": latitude, "longitude": longitude, "gps_accuracy": accuracy}
    house.hass.states.async_set(
        "device_tracker.phone", "not_home", position | {"source_type": "gps"}
    )
    await house.hass.async_block_till_done()


async def test_a_lost_walk_reaches_a_caregiver_with_a_map(
    hass, house, entry, relay, hass_ws_client
):
    client = await hass_ws_client()
    rest = await learned(hass, entry, "gets_lost", time.time())
    view = await ask(client, "outdoors", entry)
    assert view["walks"]
    for fix in rest:
        await house.wait(seconds=fix.time - time.time())
        await report(house, fix.latitude, fix.longitude, fix.accuracy)
    await house.wait(minutes=11)
    assert house.state("binary_sensor.pat_lost") == "on"
    assert "Map: https://www.openstreetmap.org/?mlat=" in relay.to("Daughter")[0]["message"]

    await hass.config_entries.async_reload(entry.entry_id)
    await hass.async_block_till_done()
    assert commands(relay)[-2:] == ["turn_off", "turn_on"]
    await act(hass, "false_alarm", entry)
    for _ in range(8):
        await house.wait(minutes=30)
    assert commands(relay)[-1] == "turn_off"
    asked = len(relay.to("Phone"))
    await house.wait(minutes=10)
    assert all("location" not in push["message"] for push in relay.to("Phone")[asked:])
    ours = [state for state in hass.states.async_all() if ".pat_" in state.entity_id]
    assert not any(f"{fix.latitude:.2f}"[:4] in str(state.attributes) for state in ours)


async def test_coverage_says_when_walks_vary_too_much_to_judge(hass, house, entry, hass_ws_client):
    with patch.object(RouteDetector, "_limits", dict.fromkeys(Options().tightest, inf)):
        await learned(hass, entry, "usual_walks", time.time())
        client = await hass_ws_client()
        view = await ask(client, "coverage", entry)
        assert (await ask(client, "outdoors", entry))["watch"] == "none"
    assert {"key": "outdoors", "state": "partly"} in view["watched"]
    assert "routes_none" in view["limits"]


async def test_the_family_names_a_place(hass, house, entry, hass_ws_client):
    await learned(hass, entry, "usual_walks", time.time())
    client = await hass_ws_client()
    place = next(p for p in (await ask(client, "outdoors", entry))["places"] if not p["home"])
    await act(hass, "name_place", entry, place=place["id"], name=" Bakery ")
    assert "Bakery" in [p["name"] for p in (await ask(client, "outdoors", entry))["places"]]
    for degrees in (0.004, 0.002, 0):
        await house.wait(minutes=10)
        await report(house, place["latitude"] + degrees, place["longitude"], 10)
    assert async_person(hass, entry)["out"]["place"] == "Bakery"
    with pytest.raises(ServiceValidationError, match="no known place"):
        await act(hass, "name_place", entry, place="Moon", name="x")


async def test_a_slowing_shows_in_the_entities(hass, house, entry, hass_ws_client):
    assert house.state("binary_sensor.pat_gait_change") == "unknown"
    await learned(hass, entry, "walks_slower", time.time())
    assert house.state("binary_sensor.pat_gait_change") == "on"
    assert 0.3 < float(house.state("sensor.pat_walking_speed")) < 1.5
    assert house.attribute("sensor.pat_sit_to_stand_time", "state_class") == "measurement"
    assert "gait_change" in [a["kind"] for a in (await people(await hass_ws_client()))[0]["alerts"]]


async def test_owntracks_gets_the_answer_that_it_expects(entry, hass_client_no_auth):
    client, url = await hass_client_no_auth(), f"/api/webhook/{entry.data['webhook_id']}"
    fix = {"_type": "location", "lat": 0, "lon": 0, "tst": time.time()}
    assert await (await client.post(url, json=fix)).json() == []
    assert await (await client.post(url, headers={"X-Limit-U": "pat"})).json() == []
    assert entry.runtime_data.intake.reader.fixes.dropped == {"at (0, 0)": 1}
