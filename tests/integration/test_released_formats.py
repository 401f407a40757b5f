"""What a released version stored opens whole. The fixtures are never rewritten."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_mock_service

from .test_dashboard import ask, people

FORMATS = sorted((Path(__file__).parent.parent / "fixtures").glob("format?"))


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
async def test_a_released_store_and_entry_open_whole(hass, house, hass_ws_client, tmp_path, folder):
    entry = MockConfigEntry(**json.loads((folder / "entry.json").read_text()))
    (tmp_path / "hbp").mkdir()
    with closing(sqlite3.connect(tmp_path / "hbp" / f"{entry.entry_id}.db")) as store:
        store.executescript((folder / "store.sql").read_text())
        journal = store.execute("SELECT * FROM journal").fetchall()
        for entity_id in entry.data["sensors"]["motion"]:
            hass.states.async_set(entity_id, "off")
        told = async_mock_service(hass, "notify", "family")
        entry.add_to_hass(hass)
        assert await hass.config_entries.async_setup(entry.entry_id)
        await house.wait(minutes=2)
        assert store.execute("SELECT * FROM journal").fetchall()[: len(journal)] == journal

    assert entry.runtime_data.data.failures == ()
    assert house.attribute("sensor.pat_status", "alerts") == ["help", "routine_change"]
    assert house.state("sensor.pat_learning_progress") == "100"
    assert told[-1].data["title"] == "Pat needs help"
    client = await hass_ws_client()
    routine = await ask(client, "routine", entry)
    assert sum(day["score"] is not None for day in routine["days"]) == 20
    assert any(each["key"] == "night_trips" and each["high"] < 3 for each in routine["features"])
    assert len((await ask(client, "history", entry))["alerts"]) == 2
    assert (await people(client))[0]["alerts"][0]["told"][0]["reached"]
