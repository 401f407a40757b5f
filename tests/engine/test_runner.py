"""The async front and its store."""

import asyncio
import sqlite3
import threading
import time
from contextlib import closing

import pytest

from hbp_engine import Profile, Runner, Store, StoreError, register
from hbp_engine.errors import CorruptStoreError, NewerStoreError
from hbp_engine.findings import Alert, Away, BackgroundJob, Concern, Level, Room, Status, Steps
from hbp_engine.observations import JobResult, Role, SensorChange, SetAway, Source
from hbp_engine.testing import simulated_observations
from hbp_engine.units import DAY

from .test_monitor import Counter


def motion(room):
    return [SensorChange(time.time(), Source(room, Role.MOTION, room), True)]


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "person.db")


@pytest.fixture
def plug_in(request):
    return lambda detector: request.addfinalizer(register(detector))


async def test_what_was_queued_at_the_stop_is_there_at_the_next_start(store):
    runner = Runner(Profile(), store)
    await runner.start()
    runner.submit(motion("kitchen"))
    await runner.stop()

    runner = Runner(Profile(), Store(store.path))
    await runner.start()
    assert runner.update.latest(Room).value == "kitchen"
    await runner.stop()


async def test_a_deadline_wakes_the_runner_and_the_alert_is_saved_before_it_is_told(store, plug_in):
    class Waits(Counter):
        def observe(self, event):
            self.deadline = event.time + 0.05
            return ()

        def advance(self, now):
            yield Concern(now, "late", Level.URGENT, "Late")

    plug_in(Waits)
    runner, saved = Runner(Profile(), store), asyncio.get_running_loop().create_future()
    runner.subscribe(
        lambda update: (
            any(isinstance(finding, Alert) for finding in update.findings)
            and saved.set_result(store.journal("alert"))
        )
    )
    await runner.start()
    runner.submit(motion("kitchen"))
    assert [alert["value"] for alert in await asyncio.wait_for(saved, 20)] == ["late"]
    await runner.stop()


async def test_a_slow_job_holds_nothing_up(store, plug_in):
    release = threading.Event()

    class HasSlowJob(Counter):
        def observe(self, event):
            if isinstance(event, JobResult):
                yield Steps(event.time, event.result)
            elif event.room == "kitchen":
                yield BackgroundJob(event.time, self.name, lambda: release.wait(20) and 7)

    plug_in(HasSlowJob)
    runner = Runner(Profile(), store)
    await runner.start()
    for room in ("kitchen", "lounge"):
        runner.submit(motion(room))
        await runner.flush()
    assert (runner.update.latest(Room).value, runner.update.latest(Steps)) == ("lounge", None)
    release.set()
    await runner.stop()
    assert runner.update.latest(Steps).value == 7


async def test_a_flood_is_refused_and_counted_but_a_command_gets_through(store):
    runner = Runner(Profile(), store)
    await runner.start()
    assert runner.submit(motion("kitchen") * 5000)
    assert not runner.submit(motion("lounge"))
    assert runner.submit([SetAway(time.time(), True)])
    await runner.stop()
    assert (runner.dropped, runner.update.latest(Away).value) == (1, True)


async def test_only_the_alerts_of_a_history_that_are_still_open_are_announced(store):
    async def history():
        past = simulated_observations(days=2, start=time.time() - 6 * DAY)
        return past + simulated_observations(days=2, start=time.time() - 2 * DAY)

    runner, found = Runner(Profile(), store), []
    runner.subscribe(lambda update: found.extend(update.findings))
    await runner.load(history)
    await runner.start()
    await runner.stop()
    assert [finding.value for finding in found if isinstance(finding, Alert)] == ["inactivity"]


async def test_monitoring_goes_on_while_the_store_cannot_be_written(store):
    runner = Runner(Profile(), store)
    await runner.start()
    kept = store.path.rename(store.path.with_name("kept"))
    store.path.mkdir()
    runner.submit([SetAway(time.time(), True)])
    await runner.flush()
    assert isinstance(runner.update.store_error, StoreError)
    assert runner.update.latest(Status).value == "paused"

    store.path.rmdir()
    kept.rename(store.path)
    await runner.stop()
    assert runner.update.store_error is None
    assert Store(store.path).load()["away"]["state"]["away"] is True


def test_the_state_of_a_detector_that_is_absent_is_kept(store):
    store.write({"plugin": [1], "other": [1]})
    store.write({"other": [2]})
    assert Store(store.path).load() == {"plugin": [1], "other": [2]}


def test_a_damaged_store_is_set_aside_and_never_overwritten(store):
    for content in (b"first" * 100, b"second" * 100):
        store.path.write_bytes(content)
        with pytest.raises(CorruptStoreError):
            store.load()
        assert store.set_aside().read_bytes() == content
    assert store.load() == {}
    assert len(list(store.path.parent.iterdir())) == 3
    store.erase()
    assert list(store.path.parent.iterdir()) == []


def test_a_store_from_a_later_release_is_refused_untouched(store):
    with closing(sqlite3.connect(store.path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = store.path.read_bytes()
    with pytest.raises(NewerStoreError, match="format 99"):
        store.load()
    assert store.path.read_bytes() == before
