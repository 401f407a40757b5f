"""Motion over the webhook and over a real MQTT broker."""

import asyncio
import json
from unittest.mock import patch

import pytest
from homeassistant.components import mqtt
from pytest_homeassistant_custom_component.common import MockConfigEntry

from hbp_engine.simulator.motion import MOTION_SCENARIOS
from hbp_engine.sources.push import MOST_BYTES

from .test_lifecycle import repairs

ACCEPTED = (200, '{"success": true, "message": "accepted"}')


def tag(scenario, scale=1.0):
    values = MOTION_SCENARIOS[scenario]() * scale
    return {"time": 0, "rate": 50, "placement": "waist", "acceleration": values.tolist()}


@pytest.fixture
async def post(hass, entry, hass_client_no_auth):
    client = await hass_client_no_auth()

    async def post(body, webhook_id=None):
        data = body if isinstance(body, bytes) else json.dumps(body)
        path = f"/api/webhook/{webhook_id or entry.data['webhook_id']}"
        response = await client.post(path, data=data)
        await hass.async_block_till_done()
        return response.status, await response.text()

    return post


async def test_a_walk_shows_and_falls_are_watched_only_while_it_streams(house, post):
    assert house.state("binary_sensor.pat_fall") == "unknown"
    assert await post(tag("walk")) == ACCEPTED
    assert house.state("sensor.pat_activity") == "walking"
    assert house.state("binary_sensor.pat_fall") == "off"
    await house.wait(minutes=5)
    assert house.state("binary_sensor.pat_fall") == "unknown"
    assert "Nothing is watching for falls" in house.attribute("sensor.pat_status", "reason")


async def test_a_fall_is_an_emergency_even_in_away_mode(house, post):
    await house.call("switch.turn_on", "switch.pat_away")
    await post(tag("fall"))
    assert house.state("binary_sensor.pat_fall") == "on"
    assert house.state("sensor.pat_status") == "emergency"


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"{", 400, "not JSON"),
        (b" " * (MOST_BYTES + 1), 413, "over 4 MiB"),
        (
            {"payload": [{"name": "accelerometer", "time": 1, "values": dict.fromkeys("xyz", 0)}]},
            499,
            "turn on Gravity",
        ),
    ],
    ids=["malformed", "oversized", "no gravity"],
)
@pytest.mark.filterwarnings("ignore:Sending a large body")
async def test_a_bad_push_is_refused_and_disturbs_nobody(house, post, body, status, cause):
    other = await house.watch("person.sam")
    await house.wait(seconds=2)
    answer = await post(body)
    assert answer[0] == status
    assert cause in answer[1]
    await post(tag("walk"), other.data["webhook_id"])
    assert (house.state("sensor.sam_activity"), house.state("sensor.pat_activity")) == (
        "walking",
        "unknown",
    )


async def test_wrong_units_raise_a_repair_until_they_are_put_right(hass, house, post):
    await post(tag("fall", 1 / 9.81))
    assert repairs(hass)["implausible_motion"]["streams"] == "tag (1.0)"
    assert house.state("sensor.pat_activity") == "unknown"
    await post(tag("walk") | {"time": 100})
    assert repairs(hass) == {}


async def test_the_address_is_shown_with_a_qr_code_and_can_be_replaced(hass, house, entry, post):
    old = entry.data["webhook_id"]
    step = await house.configure(entry, "motion", new_secret=True)
    url = step["description_placeholders"]["url"]
    assert url.endswith(entry.data["webhook_id"])
    assert step["data_schema"].schema["qr_code"].config["data"] == url
    assert await post({"event": "help"}, old) == (200, "")
    assert house.state("sensor.pat_status") == "learning"
    await post({"event": "help"})
    assert house.state("sensor.pat_status") == "emergency"


async def test_it_is_for_the_home_network_unless_the_family_says_otherwise(house, entry, post):
    with patch("homeassistant.components.webhook.is_cloud_connection", return_value=True):
        assert await post(tag("walk")) == (200, "")
        await house.configure(entry, "motion", remote=True)
        assert await post(tag("walk")) == ACCEPTED


@pytest.mark.parametrize("clock", [None])
@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_motion_over_mqtt(hass, house, entry, broker, tmp_path):
    async def until(probe):
        async with asyncio.timeout(20):
            while not await probe():  # noqa: ASYNC110
                await asyncio.sleep(0.2)

    await house.configure(entry, "motion", mqtt_topic="care/pat")
    assert "mqtt_unavailable" in repairs(hass)

    (tmp_path / "configuration.yaml").touch()
    data = {"broker": "127.0.0.1", "port": broker, "protocol": "5"}
    client = MockConfigEntry(domain="mqtt", data=data, version=2, minor_version=1)
    client.add_to_hass(hass)
    await hass.config_entries.async_setup(client.entry_id)
    await mqtt.async_publish(hass, "care/pat", '{"event": "help"}', retain=True)

    async def refused():
        await mqtt.async_publish(hass, "care/pat", "nonsense")
        return hasattr(entry, "runtime_data") and entry.runtime_data.intake.refused

    async def fell():
        return house.state("binary_sensor.pat_fall") == "on"

    await until(refused)
    await mqtt.async_publish(hass, "care/pat", json.dumps(tag("fall")))
    await until(fell)
    assert (repairs(hass), house.attribute("sensor.pat_status", "alerts")) == ({}, ["fall"])
