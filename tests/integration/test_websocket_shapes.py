"""The fields and types in the websocket's answers, which cards and the panel rely on."""

import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

from pytest_homeassistant_custom_component.common import MockConfigEntry, async_mock_service

from hbp_engine.detectors import SUBJECTS
from tests.pinning import check_pinned, leaves

from .test_dashboard import VIEWS, ask, people

LEARNED = Path(__file__).parent.parent / "fixtures" / "format2-learned"
JSON_TYPES = {bool: "boolean", int: "number", float: "number", str: "string", type(None): "null"}


async def test_no_answer_loses_a_field(hass, house, hass_ws_client, tmp_path, request):
    entry = MockConfigEntry(**json.loads((LEARNED / "entry.json").read_text()))
    (tmp_path / "hbp").mkdir()
    with closing(sqlite3.connect(tmp_path / "hbp" / f"{entry.entry_id}.db")) as store:
        store.executescript((LEARNED / "store.sql").read_text())
    for entity_id in entry.data["sensors"]["motion"]:
        hass.states.async_set(entity_id, "off")
    async_mock_service(hass, "notify", "family")
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await house.wait(minutes=2)
    assert entry.runtime_data.data.failures == ()

    client = await hass_ws_client()
    views = sorted({*VIEWS, *(subject.name for subject in SUBJECTS if subject.view)})
    answers = {view: await ask(client, view, entry) for view in views}
    answers["subscribe"] = {"people": await people(client)}
    lines = [f"{view}.{key}" for view, answer in answers.items() for key in answer]
    for view, answer in answers.items():
        for path, value in leaves(answer, view):
            lines.append(f"{re.sub(r'\[\d+]', '[]', path)}: {JSON_TYPES[type(value)]}")
    check_pinned(request, "websocket_answers", lines)
