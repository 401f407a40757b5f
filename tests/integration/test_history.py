"""Learning from the real recorder."""

import time

import pytest
from homeassistant.components.recorder.db_schema import RecorderRuns
from homeassistant.helpers.recorder import session_scope
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.components.recorder.common import (
    async_wait_recording_done,
)

from hbp_engine import Profile
from hbp_engine.observations import SensorChange
from hbp_engine.simulator import simulate
from hbp_engine.units import DAY

from .test_dashboard import act, ask


@pytest.fixture
def mock_recorder_before_hass(async_test_recorder):
    return None


async def record(hass, days, scenario, without=(0, 0)):
    now = time.time()
    for row in simulate(now - days * DAY, now, Profile(), scenario):
        if row.entity_id.startswith("binary_sensor") and not without[0] < row.time < without[1]:
            hass.states.async_set(row.entity_id, row.state, timestamp=row.time)
    await async_wait_recording_done(hass)


async def test_the_first_day_is_not_blank(hass, recorder_mock, house):
    await record(hass, 6, "ordinary")
    await house.watch()
    assert house.attribute("sensor.pat_learning_progress", "days") == 5
    assert house.state("sensor.pat_last_active") != "unknown"
    assert house.state("event.pat_alert") == "unknown"


async def test_a_day_when_home_assistant_was_off_is_not_learned(hass, recorder_mock, house):
    await record(hass, 6, "ordinary", without=(off := time.time() - 3 * DAY, off + DAY / 3))

    def add_run():
        with session_scope(hass=hass) as session:
            session.add(RecorderRuns(end=dt_util.utc_from_timestamp(off)))

    await recorder_mock.async_add_executor_job(add_run)
    await house.watch()
    assert house.attribute("sensor.pat_learning_progress", "days") == 4


async def test_a_call_for_help_in_the_history_is_not_raised_now(hass, recorder_mock, house):
    for age, state in ((300, "off"), (200, "on"), (100, "off")):
        hass.states.async_set("binary_sensor.sos", state, timestamp=time.time() - age)
    await async_wait_recording_done(hass)
    await house.watch(help_button=["binary_sensor.sos"])
    assert house.attribute("sensor.pat_status", "alerts") == []


async def test_a_stop_in_the_history_that_still_lasts_is_announced(hass, recorder_mock, house):
    await record(hass, 2, "stops_moving")
    await house.watch()
    assert house.attribute("event.pat_alert", "event_type") == "inactivity"
    assert house.state("binary_sensor.pat_inactivity") == "on"


async def test_the_dashboard_has_the_recorded_past(hass, recorder_mock, house, hass_ws_client):
    await record(hass, 6, "ordinary")
    entry = await house.watch()
    client = await hass_ws_client()
    view = await ask(client, "day", entry, date="2026-05-31")
    assert {span[2] for span in view["day"]["tracks"]["room"]} >= {"kitchen"}
    assert view["usual_days"] == 4
    assert "2026-06-01" in (await ask(client, "routine", entry))["values"]


async def test_what_was_erased_is_not_learned_again(hass, recorder_mock, house):
    await record(hass, 6, "ordinary")
    entry = await house.watch()
    await act(hass, "erase", entry)
    await async_wait_recording_done(hass)
    assert house.state("sensor.pat_learning_progress") == "0"
    assert house.state("sensor.pat_last_active") == "unknown"
    assert [page["date"] for page in (await act(hass, "export", entry))["diary"]] == ["2026-06-01"]


async def test_the_history_gives_only_what_was_surely_done_by_hand(
    hass, recorder_mock, house, taken
):
    past = {
        "sensor.kettle": ("0", "2.2"),
        "assist_satellite.hall": ("idle", "listening"),
        "light.hall": ("off", "on"),
        "switch.toaster": ("off", "on"),
    }
    for entity_id, states in past.items():
        unit = {"unit_of_measurement": "kW"} if entity_id == "sensor.kettle" else {}
        for age, state in zip((600, 300), states, strict=True):
            hass.states.async_set(entity_id, state, unit, timestamp=time.time() - age)
    await async_wait_recording_done(hass)
    await house.watch(appliance=["sensor.kettle", "switch.toaster"])
    used = {each.source.id for each in taken(SensorChange)}
    assert used == {"sensor.kettle", "assist_satellite.hall"}
