"""Floods, and messages and requests that are past their limits."""

import asyncio
import gzip
import json
from unittest.mock import AsyncMock, Mock, patch

import probatio
import pytest
from homeassistant.components import webhook
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util.aiohttp import MockRequest
from pytest_homeassistant_custom_component.common import async_fire_mqtt_message

from custom_components.hbp.dashboard.subscription import MOST_SUBSCRIPTIONS
from custom_components.hbp.inputs import backlog
from custom_components.hbp.inputs.limits import MOST_READS
from custom_components.hbp.inputs.pushes import Pushes
from hbp_engine.observations import Motion, ReceiverHealth
from hbp_engine.runner import Update
from hbp_engine.sources.messages import MOST_BYTES, MOST_READING_BYTES

from .test_dashboard import act, people
from .test_push import ACCEPTED, post  # noqa: F401 - a fixture


def batch(second, samples=50, **more):
    message = {"time": second, "rate": 1000, "acceleration": [[0, 0, 9.8]] * samples}
    return json.dumps(message | more).encode()


@pytest.fixture
def queued(entry):
    """What reaches an engine that never gets round to it."""
    found = []
    with patch.object(entry.runtime_data.runner, "submit", lambda new: found.extend(new) or True):
        yield found


async def test_pushes_reach_the_engine_in_the_order_of_their_arrival(entry, queued):
    pushes = Pushes(entry.runtime_data.intake)
    await asyncio.gather(*(pushes.async_take(batch(n, 5 if n % 2 else 5000)) for n in range(20)))
    assert [each.acceleration.times[0] for each in queued] == list(range(20))


async def test_what_waits_is_bounded_in_bytes_and_leaves_room_for_a_call(entry, queued, post):
    intake = entry.runtime_data.intake
    (large,) = intake.reader.read(batch(0, 50_000), 0)
    for _ in range(50):
        intake.async_submit([large, *[ReceiverHealth(0, "hall", True)] * 100])
    assert sum(isinstance(each, Motion) for each in queued) == backlog.MOST_BYTES // (50_000 * 32)
    assert len(queued) <= backlog.MOST_READINGS + 10
    for _ in range(20):
        intake.async_submit(intake.reader.read('{"event": "fall"}', 0))
    assert await post(batch(1, 50_000, event="help")) == (429, "the monitor is behind: send less")
    assert queued[-1].source.role == "help_button"


def test_only_a_finished_step_makes_room_again():
    waiting, reading = backlog.Backlog(), ReceiverHealth(0, "hall", True)
    waiting.admit([reading] * backlog.MOST_READINGS)
    waiting.clear(Update(stalled=True))
    assert waiting.admit([reading]) == []
    waiting.clear(Update())
    assert waiting.admit([reading]) == [reading]


async def test_a_flood_is_refused_and_the_call_for_help_in_it_is_not(hass, house, entry):
    pushes = Pushes(entry.runtime_data.intake)
    async with entry.runtime_data.intake.reading:
        flood = [*map(pushes.async_take, [b" " * MOST_BYTES] * 5 + [batch(0, event="help")])]
    refusals = await asyncio.gather(*flood)
    assert ["send less" in str(each) for each in refusals] == [False] * 2 + [True] * 4
    await hass.async_block_till_done()
    assert house.state("sensor.pat_status") == "emergency"

    for _ in range(18):
        await pushes.async_take(b"[" * MOST_BYTES)
    assert "8 MiB a second" in str(await pushes.async_take(batch(1)))
    await house.wait(seconds=1)
    assert await pushes.async_take(batch(2)) is None


async def test_a_bomb_and_a_broken_body_are_refused(house, entry, hass_client_no_auth):
    client, url = await hass_client_no_auth(), f"/api/webhook/{entry.data['webhook_id']}"
    bomb = gzip.compress(b" " * 5 * MOST_BYTES, 1)
    assert (await client.post(url, data=bomb, headers={"Content-Encoding": "gzip"})).status == 413
    assert (await client.post(url, data=b'{"event": "fall", "acceleration": [[0,')).status == 400
    await house.wait(seconds=1)
    assert house.attribute("sensor.pat_status", "alerts") == ["fall"]


@pytest.mark.parametrize(
    ("fault", "cause"), [(TimeoutError, "took over 60 seconds"), (ConnectionError, "cut short")]
)
async def test_a_call_for_help_is_taken_from_a_push_that_never_ends(
    hass, house, entry, fault, cause
):
    await house.configure(entry, "motion", remote=True)
    content = Mock(read=AsyncMock(side_effect=[b'{"event": "help", "accel', fault]))
    request = MockRequest(b"", "test", "POST")
    with patch.object(MockRequest, "content", content):
        answer = await webhook.async_handle_webhook(hass, entry.data["webhook_id"], request)
    assert (answer.status, cause in answer.text) == (400, True)
    await house.wait(seconds=1)
    assert house.attribute("sensor.pat_status", "alerts") == ["help"]


async def test_a_push_relayed_by_the_cloud_or_the_websocket_is_read_once(hass, house, entry):
    await house.configure(entry, "motion", remote=True)
    request = MockRequest(batch(0), "cloud", method="POST")
    answer = await webhook.async_handle_webhook(hass, entry.data["webhook_id"], request)
    assert (answer.status, answer.text) == ACCEPTED


@pytest.mark.parametrize("expected_lingering_timers", [True])
async def test_each_topic_has_its_own_limits(hass, house, entry, mqtt_mock, caplog):
    await house.configure(entry, "rooms", espresense=["phone"])
    await house.configure(entry, "motion", mqtt_topic="care/pat")
    intake, topic = entry.runtime_data.intake, "espresense/devices/phone/hall"
    async_fire_mqtt_message(hass, topic, b" " * (MOST_READING_BYTES + 1))
    async_fire_mqtt_message(hass, "espresense/rooms/" + "x" * 255 + "/status", "online")
    assert (intake.refused, "over 256 KiB" in caplog.text) == (2, True)
    for _ in range(90):
        async_fire_mqtt_message(hass, topic, b'{"rssi": -60}'.ljust(MOST_READING_BYTES))
    assert intake.refused == 12
    async_fire_mqtt_message(hass, "care/pat", batch(0))
    await hass.async_block_till_done()
    assert intake.accepted == 1


async def test_a_runaway_automation_is_refused_and_alerts_can_still_be_answered(hass, house, entry):
    with pytest.raises(probatio.Invalid, match="at most 255"):
        await act(hass, "im_ok", entry, alert_id="x" * 256)
    data = {"config_entry_id": entry.entry_id, "away": False}
    calls = (hass.services.async_call("hbp", "set_away", data, True) for _ in range(201))
    *taken, refusal = await asyncio.gather(*calls, return_exceptions=True)
    assert (set(taken), refusal.translation_key) == ({None}, "too_many_requests")
    await act(hass, "need_help", entry)
    assert house.state("sensor.pat_status") == "emergency"
    await act(hass, "false_alarm", entry)
    assert house.state("sensor.pat_status") != "emergency"


async def test_a_user_has_only_so_many_reads_and_subscriptions(hass, entry, hass_ws_client):
    async def slow_read(_):
        await asyncio.sleep(0)
        return {}

    data = {"config_entry_id": entry.entry_id, "format": "csv"}
    calls = (
        hass.services.async_call("hbp", "export", data, True, return_response=True)
        for _ in range(MOST_READS + 3)
    )
    with patch.object(entry.runtime_data, "async_read", slow_read):
        answers = await asyncio.gather(*calls, return_exceptions=True)
    assert sum(isinstance(each, ServiceValidationError) for each in answers) == 3
    client = await hass_ws_client()
    for _ in range(MOST_SUBSCRIPTIONS):
        await people(client)
    await client.send_json_auto_id({"type": "hbp/subscribe"})
    assert (await client.receive_json())["error"]["translation_key"] == "too_many_requests"
