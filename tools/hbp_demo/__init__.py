"""The demo's simulated household, as an integration that only the demo installs."""

import asyncio
import time
from itertools import batched
from pathlib import Path

import probatio
from aiohttp import web
from homeassistant.components.recorder import history
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.aiohttp_client import async_get_clientsession
from homeassistant.helpers.http import KEY_HASS, HomeAssistantView
from homeassistant.helpers.recorder import get_instance
from homeassistant.helpers.typing import ConfigType
from homeassistant.util import slugify

from hbp_engine import Profile, Store
from hbp_engine.simulator import SCENARIOS, Row, household, simulate
from hbp_engine.simulator.motion import MOTION_SCENARIOS
from hbp_engine.simulator.sender import scenario_batches, send
from hbp_engine.simulator.stories import STORIES
from hbp_engine.units import DAY

from .stories import async_tell

DOMAIN = "hbp_demo"
CONFIG_SCHEMA = cv.empty_config_schema(DOMAIN)

_SENSORS = {
    **{household.motion(room): (room, "motion") for room in household.ROOMS},
    household.FRONT_DOOR: ("hallway", "door"),
    household.FRIDGE: ("kitchen", "door"),
    household.KETTLE: ("kitchen", "power"),
}
_ENTITIES = [*_SENSORS, household.STEPS, household.ACTIVITY]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Furnish the home, and offer the scenarios as an action."""
    areas, registry = ar.async_get(hass), er.async_get(hass)
    for entity_id, (room, _) in _SENSORS.items():
        domain, _, name = entity_id.partition(".")
        registry.async_get_or_create(domain, DOMAIN, name, suggested_object_id=name)
        registry.async_update_entity(entity_id, area_id=areas.async_get_or_create(room.title()).id)
    schema = probatio.Schema({probatio.Required("scenario"): probatio.In([*SCENARIOS, *STORIES])})
    hass.services.async_register(DOMAIN, "play", _Household(hass).play, schema)
    schema = probatio.Schema({probatio.Required("scenario"): probatio.In(MOTION_SCENARIOS)})
    hass.services.async_register(DOMAIN, "move", _move, schema)
    hass.http.register_view(_PushView())
    return True


async def _move(call: ServiceCall) -> None:
    """Post simulated motion to the resident's webhook, as their phone would."""
    hass = call.hass
    assert hass.config.api is not None
    webhook_id = hass.config_entries.async_entries("hbp")[0].data["webhook_id"]
    url = f"http://127.0.0.1:{hass.config.api.port}/api/webhook/{webhook_id}"
    batches = await hass.async_add_executor_job(scenario_batches, call.data["scenario"])
    hass.async_create_background_task(send(async_get_clientsession(hass), url, batches), DOMAIN)


class _PushView(HomeAssistantView):
    """Stands in for the push service, and shows what each simulated phone has received."""

    url = "/api/hbp_demo/push"
    name = "api:hbp_demo:push"
    requires_auth = False

    async def post(self, request: web.Request) -> web.Response:
        push = await request.json()
        shown = {} if push["message"] == "clear_notification" else push
        attributes = {key: shown.get(key, "") for key in ("title", "message")}
        entity_id = f"sensor.screen_of_{slugify(push['push_token'])}"
        request.app[KEY_HASS].states.async_set(entity_id, attributes["title"] or "-", attributes)
        return self.json({}, 201)


class _Household:
    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._lock = asyncio.Lock()
        self._living: asyncio.Task[None] | None = None

    async def play(self, call: ServiceCall) -> None:
        """Put the scenario's past into the recorder, and have the integration start from it."""
        hass, name = self._hass, call.data["scenario"]
        scenario = name if name in SCENARIOS else "ordinary"
        async with self._lock:
            if self._living:
                self._living.cancel()
            entries = hass.config_entries.async_entries("hbp")
            for entry in entries:
                await hass.config_entries.async_unload(entry.entry_id)
                store = Store(Path(hass.config.path("hbp", f"{entry.entry_id}.db")))
                await hass.async_add_executor_job(store.erase)
            await self._forget()

            now, profile = time.time(), Profile(time_zone=hass.config.time_zone)
            onset = SCENARIOS[scenario].onset(now, profile)
            story = simulate(now - 42 * DAY, now + 30 * DAY, profile, scenario, onset=onset)
            rows = await hass.async_add_executor_job(list, story)
            past = [row for row in rows if row.time <= now]
            if name in STORIES:
                for entry in entries:
                    await async_tell(hass, entry, name, past, now)
                past = list({row.entity_id: row for row in past}.values())
            # The recorder's time for a commit grows with the square of the rows in it.
            for batch in batched(past, 100, strict=False):
                for row in batch:
                    self._report(row)
                await get_instance(hass).async_block_till_done()
            future = [row for row in rows if row.time > now]
            self._living = hass.async_create_background_task(self._live(future), DOMAIN)
            for entry in entries:
                await hass.config_entries.async_setup(entry.entry_id)

    async def _forget(self) -> None:
        hass, recorder = self._hass, get_instance(self._hass)
        await hass.services.async_call("recorder", "purge_entities", {"entity_id": _ENTITIES}, True)

        def remembered() -> bool:
            found = (history.get_last_state_changes(hass, 1, each) for each in _ENTITIES)
            return any(any(states.values()) for states in found)

        await recorder.async_block_till_done()
        while await recorder.async_add_executor_job(remembered):
            await recorder.async_block_till_done()

    async def _live(self, rows: list[Row]) -> None:
        for row in rows:
            await asyncio.sleep(row.time - time.time())
            self._report(row)

    def _report(self, row: Row) -> None:
        attributes = {"friendly_name": row.entity_id.partition(".")[2].replace("_", " ").title()}
        if row.entity_id in _SENSORS:
            attributes["device_class"] = _SENSORS[row.entity_id][1]
        self._hass.states.async_set(row.entity_id, row.state, attributes, timestamp=row.time)
