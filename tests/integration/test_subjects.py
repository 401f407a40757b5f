"""Another integration declares a subject once, and gets its event, entity, wording and view."""

from dataclasses import dataclass

import pytest
from pytest_homeassistant_custom_component.common import async_mock_service

from custom_components.hbp import async_register_detector
from hbp_engine import AlertKind, Detector, NoOptions, Subject, register
from hbp_engine.findings import Concern, Level, Room

from .test_dashboard import ask


@dataclass
class State:
    pass


class InTheLarder(Detector[NoOptions, State]):
    name = "larder"
    watches = "the larder"
    consumes = (Room,)
    produces = (Concern,)

    def observe(self, event):
        yield Concern(event.time, "snacking", Level.WARNING, "Pat is at the biscuits.", ask=False)


SNACKS = Subject(
    "snacks",
    (InTheLarder,),
    alerts=(AlertKind("snacking", "{} is snacking", sensor="snack_time"),),
    view=lambda store, profile, *, update, now: {"room": update.latest(Room).value},
)


async def test_all_else_is_derived_from_the_declaration(hass, house, entry, hass_ws_client):
    told = async_mock_service(hass, "notify", "family")
    await house.configure(entry, "alerts", caregivers=["notify.family"])
    undo = async_register_detector(hass, SNACKS)
    try:
        await hass.async_block_till_done()
        await house.trip("kitchen_motion")
        assert house.state("binary_sensor.pat_snack_time") == "on"
        assert house.attribute("event.pat_alert", "event_type") == "snacking"
        assert told[0].data["title"] == "Pat is snacking"
        client = await hass_ws_client()
        assert await ask(client, "subject", entry, name="snacks") == {"room": "kitchen"}
    finally:
        undo()
        await hass.async_block_till_done()


@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        (Subject("falls", (InTheLarder,)), "a subject named 'falls'"),
        (Subject("mine", (InTheLarder,), (AlertKind("fall"),)), "a kind of alert named 'fall'"),
        (Subject("mine", (InTheLarder,), (AlertKind("ended"),)), "a kind of alert named 'ended'"),
    ],
)
def test_a_name_that_is_taken_is_refused(subject, cause):
    with pytest.raises(ValueError, match=cause):
        register(subject)
