"""Positioning systems that publish over MQTT, each on its own topics."""

import json

import pytest
from pytest_homeassistant_custom_component.common import async_fire_mqtt_message

from hbp_engine.observations import ReceiverHealth, SignalStrength, TagPosition


@pytest.fixture
def expected_lingering_timers():
    """The MQTT client of the test harness leaves its own behind."""
    return True


async def publish(hass, topic, message, *, retain=False):
    body = message if isinstance(message, str) else json.dumps(message)
    async_fire_mqtt_message(hass, topic, body, retain=retain)
    await hass.async_block_till_done()


async def test_espresense_is_heard_but_not_what_the_broker_kept(
    hass, house, mqtt_mock, entry, taken
):
    await house.configure(entry, "rooms", espresense=["watch"])
    await publish(hass, "espresense/rooms/kitchen/status", "online", retain=True)
    await publish(hass, "espresense/devices/watch/hall", {"rssi": -50}, retain=True)
    await publish(hass, "espresense/devices/watch/kitchen", "nonsense")
    await publish(hass, "espresense/devices/watch/kitchen", {"rssi": -60})
    assert [each.available for each in taken(ReceiverHealth)] == [True]
    assert [each.room for each in taken(SignalStrength)] == ["kitchen"]
    assert entry.runtime_data.intake.refused == 1


@pytest.mark.parametrize(
    ("system", "topic", "message"),
    [
        ("dwm1001", "dwm/node/1234/uplink/location", {"position": {"x": 1, "y": 2, "z": 1}}),
        (
            "pozyx",
            "tags",
            [
                {
                    "tagId": "1234",
                    "success": True,
                    "timestamp": 1_780_304_400,
                    "data": {"coordinates": {"x": 1000, "y": 2000, "z": 1000}},
                }
            ],
        ),
    ],
)
async def test_a_body_tag_s_position_arrives_in_metres(
    hass, house, mqtt_mock, entry, taken, system, topic, message
):
    tags = [{"id": "1234", "place": "chest"}]
    await house.configure(entry, "tags", tag_system=system, body_tags=tags)
    await publish(hass, topic, message)
    assert [(each.x, each.y, each.z) for each in taken(TagPosition)] == [(1, 2, 1)]
