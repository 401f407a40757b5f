"""A part of Home Assistant lets us down: it is said why, and monitoring goes on."""

from unittest.mock import patch

import pytest
from homeassistant.components import persistent_notification
from homeassistant.exceptions import HomeAssistantError, Unauthorized, UnknownUser
from pytest_homeassistant_custom_component.common import async_mock_service
from sqlalchemy.exc import OperationalError

from hbp_engine import Store, StoreError

from .test_dashboard import act, ask


@pytest.fixture
def mock_recorder_before_hass(async_test_recorder):
    return None


async def test_an_unreadable_history_only_delays_learning(hass, recorder_mock, house, caplog):
    error = OperationalError("SELECT", None, OSError("locked"))
    with patch("custom_components.hbp.inputs.history.session_scope", side_effect=error):
        await house.watch()
    assert "Learning starts today" in caplog.text
    assert house.state("sensor.pat_status") == "learning"


async def test_an_erasure_that_fails_says_so_and_monitoring_resumes(hass, house, entry):
    with (
        patch.object(Store, "erase", side_effect=PermissionError("read-only")),
        pytest.raises(HomeAssistantError, match="read-only"),
    ):
        await act(hass, "erase", entry)
    await house.trip("kitchen_motion")
    assert house.state("sensor.pat_room") == "Kitchen"


async def test_an_unreadable_diary_gives_no_export_and_no_digest(hass, house, entry, caplog):
    sent = async_mock_service(hass, "notify", "sms")
    await house.configure(entry, "alerts", caregivers=["notify.sms"])
    await house.configure(entry, "access", digest="daily", digest_time="09:01:00")
    with patch.object(Store, "pages", side_effect=StoreError("no such disk")):
        with pytest.raises(HomeAssistantError, match="no such disk"):
            await act(hass, "export", entry)
        await house.wait(seconds=61)
    assert "There is no digest" in caplog.text
    assert sent == []


@pytest.mark.parametrize("speaker", ["unavailable", "idle"])
async def test_the_family_is_told_at_once_when_the_speaker_fails(hass, house, entry, speaker):
    async_mock_service(hass, "tts", "speak", raise_exception=OSError("unplugged"))
    sent = async_mock_service(hass, "notify", "sms")
    hass.states.async_set("tts.voice", "unknown")
    hass.states.async_set("media_player.hall", speaker)
    await house.configure(
        entry, "alerts", speakers=["media_player.hall"], caregivers=["notify.sms"]
    )
    await house.call("button.press", "button.pat_test_alert")
    assert len(sent) == 1


async def test_a_caregiver_who_cannot_be_reached_is_not_shown_as_tested(
    hass, house, entry, hass_ws_client
):
    async_mock_service(hass, "notify", "sms", raise_exception=OSError("no credit"))
    await house.configure(entry, "alerts", caregivers=["notify.sms"])
    await act(hass, "test_alert", entry)
    await act(hass, "acknowledge", entry)
    view = await ask(await hass_ws_client(), "coverage", entry)
    assert {"key": "family", "state": "partly"} in view["watched"]


async def test_a_lesson_in_which_nothing_is_heard_says_so(hass, house, entry):
    await act(hass, "teach_room", entry, area="kitchen")
    await house.wait(minutes=10)
    (note,) = persistent_notification._async_get_or_create_notifications(hass).values()
    assert note["message"].startswith("Nothing was heard from Kitchen.")


async def test_a_deactivated_or_deleted_viewer_is_refused(hass, house, entry):
    user = await hass.auth.async_create_user("Relative", group_ids=["system-users"])
    await house.configure(entry, "access", viewers=[user.id])
    await hass.auth.async_deactivate_user(user)
    with pytest.raises(Unauthorized):
        await act(hass, "set_away", entry, user, away=True)
    await hass.auth.async_remove_user(user)
    with pytest.raises(UnknownUser):
        await act(hass, "set_away", entry, user, away=True)
    assert house.state("switch.pat_away") == "off"


async def test_asking_for_an_update_keeps_the_state(hass, house, entry):
    await house.trip("kitchen_motion")
    await entry.runtime_data.async_refresh()
    assert house.state("sensor.pat_room") == "Kitchen"


async def test_without_a_known_address_the_usual_one_is_shown(hass, house, entry):
    hass.config.internal_url = hass.config.external_url = hass.config.api = None
    step = await house.open_options(entry, "motion")
    assert step["description_placeholders"]["url"].startswith("http://homeassistant.local:8123/")
