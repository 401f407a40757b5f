from datetime import timedelta

import pytest
from homeassistant.config_entries import SOURCE_USER
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_fire_time_changed
from pytest_homeassistant_custom_component.syrupy import HomeAssistantSnapshotExtension

import custom_components.hbp  # noqa: F401 - found before the test package of that name
from hbp_engine import Monitor

SENSORS = {
    "binary_sensor.kitchen_motion": ("Kitchen", "motion"),
    "binary_sensor.lounge_motion": ("Living room", "motion"),
    "binary_sensor.front_door": ("Hall", "door"),
    "binary_sensor.fridge": ("Kitchen", "door"),
}


def suggestions(step):
    return {
        key.schema: key.description["suggested_value"]
        for key in step["data_schema"].schema
        if key.description and "suggested_value" in key.description
    }


class House:
    """A Home Assistant with people, areas and sensors, on a clock that the test moves."""

    def __init__(self, hass, freezer):
        self.hass, self.freezer = hass, freezer

    def add_sensor(self, entity_id, area, device_class, state="off", **details):
        domain, name = entity_id.split(".")
        registry = er.async_get(self.hass)
        registry.async_get_or_create(domain, "test", name, suggested_object_id=name, **details)
        if area:
            area_id = ar.async_get(self.hass).async_get_or_create(area).id
            registry.async_update_entity(entity_id, area_id=area_id)
        self.hass.states.async_set(entity_id, state, {"device_class": device_class})

    async def begin_flow(self, person="person.pat"):
        flows = self.hass.config_entries.flow
        step = await flows.async_init("hbp", context={"source": SOURCE_USER})
        return await flows.async_configure(step["flow_id"], {"person": person})

    async def answer(self, step, **changes):
        flows = self.hass.config_entries.flow
        return await flows.async_configure(step["flow_id"], suggestions(step) | changes)

    async def watch(self, person="person.pat", **changes):
        """Add a person through the config flow, accepting what it proposes."""
        step = await self.answer(await self.answer(await self.begin_flow(person)), **changes)
        await self.hass.async_block_till_done()
        return step["result"]

    async def open_options(self, entry, page):
        flows = self.hass.config_entries.options
        menu = await flows.async_init(entry.entry_id)
        return await flows.async_configure(menu["flow_id"], {"next_step_id": page})

    async def configure(self, entry, page, **changes):
        step = await self.open_options(entry, page)
        flows = self.hass.config_entries.options
        step = await flows.async_configure(step["flow_id"], suggestions(step) | changes)
        await self.hass.async_block_till_done()
        return step

    async def set(self, entity_id, state):
        old = self.hass.states.get(entity_id)
        self.hass.states.async_set(entity_id, state, old and old.attributes)
        await self.hass.async_block_till_done()

    async def trip(self, name):
        await self.set(f"binary_sensor.{name}", "on")
        await self.set(f"binary_sensor.{name}", "off")

    async def wait(self, **length):
        await self.hass.async_block_till_done()
        self.freezer.tick(timedelta(**length))
        async_fire_time_changed(self.hass)
        await self.hass.async_block_till_done()

    async def call(self, action, entity_id):
        await self.hass.services.async_call(*action.split("."), {"entity_id": entity_id}, True)
        await self.hass.async_block_till_done()

    def state(self, entity_id):
        return self.hass.states.get(entity_id).state

    def attribute(self, entity_id, name):
        return self.hass.states.get(entity_id).attributes[name]


class Phone:
    """A companion app, which talks to the real `mobile_app` webhook."""

    def __init__(self, hass, client, webhook_id):
        self.hass, self.client, self.webhook_id = hass, client, webhook_id
        self._types = {}

    async def post(self, kind, data):
        body = {"type": kind, "data": data}
        response = await self.client.post(f"/api/webhook/{self.webhook_id}", json=body)
        assert response.ok
        await self.hass.async_block_till_done()

    async def add(self, **sensors):
        for unique_id, state in sensors.items():
            self._types[unique_id] = "binary_sensor" if isinstance(state, bool) else "sensor"
            # The names are not the English ones: only the ids can be relied on.
            name = f"Messwert {len(self._types)}"
            await self.post("register_sensor", self._reading(unique_id, state) | {"name": name})

    async def send(self, attributes=None, **sensors):
        readings = [self._reading(*sensor, attributes) for sensor in sensors.items()]
        await self.post("update_sensor_states", readings)

    def _reading(self, unique_id, state, attributes=None):
        reading = {"unique_id": unique_id, "type": self._types[unique_id], "state": state}
        return reading | {"attributes": attributes or {}}


@pytest.fixture
def taken(monkeypatch):
    """Everything that reaches an engine, which still takes it."""

    seen, feed = [], Monitor.feed
    monkeypatch.setattr(
        Monitor, "feed", lambda self, batch: seen.extend(batch) or feed(self, batch)
    )
    return lambda cls: [each for each in seen if isinstance(each, cls)]


@pytest.fixture
def snapshot(snapshot):
    return snapshot.use_extension(HomeAssistantSnapshotExtension)


@pytest.fixture
def hass_config_dir(tmp_path):
    return str(tmp_path)


@pytest.fixture
def clock(freezer):
    freezer.move_to("2026-06-01T09:00:00Z")
    return freezer


@pytest.fixture(autouse=True)
def clock_outlives_home_assistant(clock):
    return None


@pytest.fixture
async def house(clock, hass, enable_custom_integrations, hass_admin_user):
    await hass.config.async_set_time_zone("UTC")
    people = [
        {"id": "pat", "name": "Pat", "user_id": hass_admin_user.id},
        {"id": "sam", "name": "Sam"},
    ]
    people[0]["device_trackers"] = ["device_tracker.phone"]
    assert await async_setup_component(hass, "person", {"person": people})
    house = House(hass, clock)
    for entity_id, details in SENSORS.items():
        house.add_sensor(entity_id, *details)
    return house


@pytest.fixture
async def entry(house):
    return await house.watch()


@pytest.fixture
async def register_phone(house, hass, hass_client):
    for domain in ("notify", "mobile_app"):
        assert await async_setup_component(hass, domain, {})
    await hass.async_block_till_done(wait_background_tasks=True)
    client = await hass_client()

    async def register(name="Phone", os_name="Android", **app_data):
        app = dict.fromkeys(("app_id", "app_name", "app_version", "manufacturer", "model"), "1")
        app |= {"device_id": name, "device_name": name, "os_name": os_name, "os_version": "1"}
        app |= {"supports_encryption": False, "app_data": app_data}
        response = await client.post("/api/mobile_app/registrations", json=app)
        await hass.async_block_till_done()
        return Phone(hass, client, (await response.json())["webhook_id"])

    return register
