import json
from pathlib import Path

from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import async_capture_events

import hbp_engine

FOLDER = Path(__file__).parents[2] / "custom_components" / "hbp"


def alert_events(changes):
    states = [e.data["new_state"] for e in changes if e.data["entity_id"] == "event.pat_alert"]
    return [(s.attributes["event_type"], s.attributes["level"]) for s in states if s]


async def test_the_entities(hass, house, entry, snapshot):
    await house.trip("kitchen_motion")
    entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
    assert len({entity.device_id for entity in entities}) == 1
    assert {entity.entity_id: hass.states.get(entity.entity_id) for entity in entities} == snapshot


async def test_every_entity_has_a_name_and_an_icon(hass, entry):
    names = json.loads((FOLDER / "translations" / "en.json").read_text())["entity"]
    icons = json.loads((FOLDER / "icons.json").read_text())["entity"]
    for entity in er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id):
        text = names[entity.domain][entity.translation_key]
        assert text["name"]
        assert entity.original_device_class or icons[entity.domain][entity.translation_key]
        if entity.domain == "sensor":
            assert set((entity.capabilities or {}).get("options", ())) == set(text.get("state", ()))
        if types := (entity.capabilities or {}).get("event_types"):
            assert set(types) == set(text["state_attributes"]["event_type"]["state"])


def test_the_manifest_has_the_engine_s_version():
    assert json.loads((FOLDER / "manifest.json").read_text())["version"] == hbp_engine.__version__


async def test_a_stop_raises_escalates_and_ends_one_alert(hass, house, entry):
    changes = async_capture_events(hass, "state_changed")
    await house.trip("kitchen_motion")
    await house.wait(hours=3, minutes=1)
    assert house.state("sensor.pat_status") == "attention"
    assert "since 09:00 in the Kitchen" in house.attribute("sensor.pat_status", "reason")
    assert house.state("binary_sensor.pat_inactivity") == "on"
    await house.wait(minutes=30)
    assert house.state("sensor.pat_status") == "emergency"
    await house.trip("lounge_motion")
    assert house.state("binary_sensor.pat_inactivity") == "on"
    await house.trip("kitchen_motion")
    await house.trip("fridge")
    assert house.state("binary_sensor.pat_inactivity") == "off"
    assert house.attribute("event.pat_alert", "note") == (
        "A door or cupboard was opened in the Kitchen at 12:31."
    )
    assert house.state("sensor.pat_last_active") == "2026-06-01T12:31:00+00:00"
    assert alert_events(changes) == [
        ("inactivity", "warning"),
        ("escalated", "urgent"),
        ("ended", "urgent"),
    ]


async def test_the_button_ends_an_alert(house, entry):
    await house.wait(hours=4)
    await house.call("button.press", "button.pat_i_m_ok")
    assert house.state("sensor.pat_status") == "learning"
    assert house.attribute("event.pat_alert", "outcome") == "checked"


async def test_away_mode_shows_as_paused_and_survives_a_reload(hass, house, entry):
    await house.call("switch.turn_on", "switch.pat_away")
    await hass.config_entries.async_reload(entry.entry_id)
    await house.wait(days=3)
    assert (house.state("sensor.pat_status"), house.state("switch.pat_away")) == ("paused", "on")
    assert house.state("binary_sensor.pat_inactivity") == "unknown"
    await house.call("switch.turn_off", "switch.pat_away")
    assert house.state("sensor.pat_status") == "learning"


async def test_without_sensors_nothing_reads_as_fine(house, entry):
    await house.set("binary_sensor.kitchen_motion", "unavailable")
    await house.set("binary_sensor.lounge_motion", "unavailable")
    assert house.state("sensor.pat_status") == "no_data"
    assert house.state("binary_sensor.pat_inactivity") == "unknown"


async def test_a_bad_state_is_skipped_and_counted(house, entry, caplog):
    for state in ("banana", "mango", "on"):
        await house.set("binary_sensor.kitchen_motion", state)
    assert entry.runtime_data.bridge.skipped == {"binary_sensor.kitchen_motion": 2}
    assert caplog.text.count("Skipping states of binary_sensor.kitchen_motion") == 1
    assert house.state("sensor.pat_room") == "Kitchen"


async def test_a_housemate_s_movement_is_credited_to_neither(house, entry):
    house.add_sensor("binary_sensor.study_motion", "Study", "motion")
    await house.watch("person.sam")
    await house.wait(seconds=2)
    await house.trip("kitchen_motion")
    assert house.state("sensor.pat_last_active") == "unknown"
    assert house.state("sensor.sam_last_active") == "unknown"
    await house.trip("study_motion")
    assert (house.state("sensor.sam_room"), house.state("sensor.pat_room")) == ("Study", "unknown")
    assert house.state("sensor.pat_status") == "no_data"
