"""Tasks, taught through the actions from simulated motion that comes over the webhook."""

import time

import numpy as np
import pytest
from homeassistant.exceptions import ServiceValidationError, Unauthorized

from hbp_engine import Monitor
from hbp_engine.cli.taught import Taught
from hbp_engine.findings import Clusters
from hbp_engine.observations import Samples
from hbp_engine.runtime.playback import play
from hbp_engine.simulator.motion import stand, walk
from hbp_engine.simulator.tasks import perform
from hbp_engine.sources.batching import motion_recording
from hbp_engine.store.codec import decode

from .test_dashboard import act, ask, latest, people

TEETH = "brushing teeth"


@pytest.fixture
async def wear(house, entry, hass_client_no_auth):
    client = await hass_client_no_auth()

    async def wear(samples):
        for batch in np.split(samples, len(samples) // 250):
            body = {"time": time.time(), "rate": 50, "placement": "wrist"}
            await house.wait(seconds=5)
            path = f"/api/webhook/{entry.data['webhook_id']}"
            assert (await client.post(path, json=body | {"acceleration": batch.tolist()})).ok
            await house.hass.async_block_till_done()

    return wear


@pytest.fixture
async def taught(hass, entry, wear):
    for seed, name in enumerate(("Teeth", " teeth ")):
        await act(hass, "record_take", entry, task=name, seconds=20)
        await wear(perform(TEETH, 25, seed=seed))


async def test_a_taught_task_shows_while_it_is_done_and_is_counted(
    house, entry, taught, wear, hass_ws_client
):
    await wear(perform("washing up", 40))
    assert house.state("sensor.pat_task") == "none"
    await wear(perform(TEETH, 30, seed=5))
    assert house.state("sensor.pat_task") == "Teeth"
    assert (await people(await hass_ws_client()))[0]["task"] == "Teeth"

    await wear(perform("washing up", 90))
    client = await hass_ws_client()
    view = await ask(client, "tasks", entry)
    assert [(task["name"], len(task["takes"])) for task in view["tasks"]] == [("Teeth", 2)]
    assert [done["task"] for done in view["today"]] == ["Teeth"]
    assert [day["counts"] for day in view["week"]] == [[]] * 6 + [[["Teeth", 1]]]
    assert {"key": "tasks", "state": "on"} in (await ask(client, "coverage", entry))["watched"]

    await house.wait(minutes=15)
    assert house.state("sensor.pat_task") == "unknown"
    assert house.state("binary_sensor.pat_prolonged_sitting") == "unknown"
    assert (await ask(await hass_ws_client(), "tasks", entry))["stream"] == "stopped"


async def test_a_task_is_set_up_and_its_takes_are_deleted(hass, entry, taught, hass_ws_client):
    client = await hass_ws_client()
    await act(hass, "set_task", entry, task="teeth", areas=["kitchen"])
    await act(hass, "set_task", entry, task="teeth", expected=True)
    (task,) = (await ask(client, "tasks", entry))["tasks"]
    assert (task["rooms"], task["expected"]) == (["kitchen"], True)
    with pytest.raises(ServiceValidationError, match="no area with the ID moon"):
        await act(hass, "set_task", entry, task="Teeth", areas=["moon"])
    with pytest.raises(ServiceValidationError, match="no take with the ID 0"):
        await act(hass, "delete_take", entry, task="Teeth", take="0")
    await act(hass, "delete_take", entry, task="Teeth", take=task["takes"][0]["id"])
    assert (await ask(client, "tasks", entry))["tasks"][0]["takes"] == task["takes"][1:]
    await act(hass, "delete_take", entry, task="Teeth")
    assert (await ask(client, "tasks", entry))["tasks"] == []


async def test_a_delayed_take_waits_and_can_be_called_off(hass, house, entry, hass_ws_client):
    async def stage():
        return (await latest(client))["people"][0]["take"]

    client = await hass_ws_client()
    await people(client)
    await act(hass, "record_take", entry, task="Pills", delay=10)
    assert (await stage())["stage"] == "waiting"
    with pytest.raises(ServiceValidationError, match="Another take"):
        await act(hass, "record_take", entry, task="Tea")
    await act(hass, "end_take", entry)
    await house.wait(seconds=16)
    assert await stage() is None

    await act(hass, "record_take", entry, task="Pills", delay=10, seconds=20)
    await house.wait(seconds=10)
    take = await stage()
    assert (take["stage"], take["ends"]) == ("recording", time.time() + 20)
    for _ in range(2):
        await house.wait(seconds=21)
    take = await stage()
    assert take["stage"] == "refused"
    assert "No motion arrived" in take["reason"]


async def test_a_walk_is_active_time_and_can_be_corrected(hass, house, entry, wear, hass_ws_client):
    await wear(walk(130))
    await act(hass, "correct_activity", entry, activity="stairs_up", seconds=20)
    assert house.state("binary_sensor.pat_prolonged_sitting") == "off"
    await house.wait(minutes=3)
    view = await ask(await hass_ws_client(), "tasks", entry)
    assert view["corrections"] == 1
    assert view["minutes"]["active"] == int(house.state("sensor.pat_active_time")) > 0
    assert house.state("sensor.pat_sedentary_time") == "0"


async def test_a_discovered_movement_is_named_by_its_id_or_its_name(hass, house, entry):
    coordinator = entry.runtime_data
    monitor = Monitor(coordinator.config.profile, options={"discovery": {"first_minutes": 1}})
    values = np.concatenate([walk(120), stand(120), walk(120)])
    samples = Samples(time.time() - 400 + np.arange(len(values)) / 50, values)
    found = play(monitor, [motion_recording("phone", "waist", samples)])
    *_, (cluster, *_) = (each.value for each in found if isinstance(each, Clusters))
    await hass.config_entries.async_unload(entry.entry_id)
    coordinator.store.write(monitor.save())
    await hass.config_entries.async_setup(entry.entry_id)
    await hass.async_block_till_done()
    for wanted, name in ((cluster.id, "Strolling"), ("Strolling", "Pottering")):
        await act(hass, "name_cluster", entry, cluster=wanted, name=name)
        assert name in [each.name for each in entry.runtime_data.data.latest(Clusters).value]


async def test_a_take_can_be_ended_early_and_thrown_away(hass, house, entry, wear):
    await act(hass, "record_take", entry, task="Teeth", seconds=60)
    await wear(perform(TEETH, 25))
    await act(hass, "end_take", entry, keep=False)
    with pytest.raises(ServiceValidationError, match="no task named Teeth"):
        await act(hass, "set_task", entry, task="Teeth")


async def test_bad_requests_are_refused_with_the_cause(hass, entry):
    for action, data, cause in (
        ("record_take", {"task": "  "}, "needs a name"),
        ("record_take", {"task": "Unknown"}, "is reserved"),
        ("record_take", {"task": "x" * 61}, "at most 60"),
        ("end_take", {}, "No take is being recorded"),
        ("delete_take", {"task": "Tea"}, "no task named Tea"),
        ("set_task", {"task": "Tea"}, "no task named Tea"),
        ("correct_activity", {"activity": "flying"}, "flying is not an activity"),
        ("correct_activity", {"activity": "sitting"}, "correction was not taken"),
        ("name_cluster", {"cluster": "9", "name": "Tea"}, "no discovered movement 9"),
        ("import_tasks", {"model": "{"}, "not a model"),
        ("import_tasks", {"model": {"tasks": 1}}, "model"),
    ):
        with pytest.raises(ServiceValidationError, match=cause):
            await act(hass, action, entry, **data)


async def test_only_an_administrator_imports_a_model(
    hass, house, entry, taught, tmp_path, hass_ws_client
):
    await house.wait(seconds=31)
    path = tmp_path / "model.json"
    saved = entry.runtime_data.store.states()["tasks"]["state"]["syllabus"]
    decode(Taught, {"tasks": saved}).write(str(path))
    await act(hass, "delete_take", entry, task="Teeth")
    relative = await hass.auth.async_create_user("Relative", group_ids=["system-users"])
    with pytest.raises(Unauthorized):
        await act(hass, "record_take", entry, relative, task="Tea", delay=5)
    await house.configure(entry, "access", viewers=[relative.id])
    await act(hass, "correct_activity", entry, relative)
    with pytest.raises(Unauthorized):
        await act(hass, "import_tasks", entry, relative, model=path.read_text())
    await act(hass, "import_tasks", entry, model=path.read_text())
    (task,) = (await ask(await hass_ws_client(), "tasks", entry))["tasks"]
    assert (task["name"], len(task["takes"])) == ("Teeth", 2)
