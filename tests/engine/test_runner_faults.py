"""The runner when a plugin hangs, the clock jumps or the store is damaged."""

import threading
import time
from dataclasses import dataclass
from datetime import date

import pytest

from hbp_engine import Profile, Runner, Store, StoreError
from hbp_engine import runner as runner_module
from hbp_engine.findings import Alert, Away, Condition, Coverage, Level, Room, Status
from hbp_engine.observations import (
    AllIsWell,
    Availability,
    NeedHelp,
    Role,
    SensorChange,
    SetAway,
    Signal,
    Source,
)
from hbp_engine.runtime import clock as clock_module
from hbp_engine.units import DAY, HOUR

from .home import MONDAY
from .test_monitor import Counter
from .test_runner import plug_in, store  # noqa: F401

KITCHEN = Source("kitchen", Role.MOTION, "kitchen")


@dataclass
class Clocks:
    wall: float = MONDAY + 9 * HOUR
    steady: float = 0.0

    def time(self):
        return self.wall

    def monotonic(self):
        return self.steady

    async def wait(self, runner, seconds):
        for _ in range(10):
            self.wall, self.steady = self.wall + seconds / 10, self.steady + seconds / 10
            await runner.flush()


@pytest.fixture
def clocks(monkeypatch):
    clocks = Clocks()
    for module in (clock_module, runner_module):
        monkeypatch.setattr(module, "time", clocks)
    return clocks


@pytest.fixture
async def start(store, clocks):
    runners = []

    async def begin(shared=None, **settings):
        runners.append(runner := Runner(Profile(), shared or Store(store.path), **settings))
        now = clocks.wall
        runner.submit([Availability(now, KITCHEN, True), SensorChange(now, KITCHEN, True)])
        runner.submit([SensorChange(now, KITCHEN, False)])
        await runner.start()
        return runner

    yield begin
    for runner in runners:
        await runner.stop()


def alerts(runner):
    return [alert.value for alert in runner.update.latest(Status).alerts]


@pytest.mark.parametrize("blocked", [False, True])
async def test_a_plugin_that_hangs_is_left_out_and_help_still_comes(
    start, clocks, plug_in, monkeypatch, blocked
):
    released, freed = threading.Event(), threading.Event()

    class Hangs(Counter):
        consumes = (SetAway,)

        def observe(self, event):
            try:
                while not released.wait(None if blocked else 0.001):
                    pass
            finally:
                freed.set()
            return ()

    monkeypatch.setattr(runner_module, "_HANG", 1)
    plug_in(Hangs)
    runner = await start()
    runner.submit([SetAway(clocks.wall, False), NeedHelp(clocks.wall)])
    await runner.flush()
    assert freed.wait(0 if blocked else 5) is not blocked
    released.set()
    assert alerts(runner) == ["help", "monitoring_fault"]
    assert runner.update.latest(Coverage).home
    assert "did not answer" in runner.update.failures[0].error


async def test_a_disk_that_does_not_answer_is_no_data(start, clocks, monkeypatch):
    runner, seen, write = await start(), [], Store.write
    monkeypatch.setattr(runner_module, "_HANG", 1)
    monkeypatch.setattr(Store, "write", lambda *given: time.sleep(2.5) or write(*given))
    runner.subscribe(lambda update: seen.append(update.latest(Status).value))
    runner.submit([SetAway(clocks.wall, False)])
    await runner.flush()
    monkeypatch.setattr(Store, "write", write)
    assert (seen[0], seen[-1]) == (Condition.NO_DATA, Condition.LEARNING)


@pytest.mark.parametrize("restart", [False, True])
async def test_a_silence_is_still_noticed_with_the_clock_years_behind(start, clocks, restart):
    runner = await start()
    clocks.wall -= 2000 * DAY
    if restart:
        await runner.stop()
        runner = await start()
    await clocks.wait(runner, 4 * HOUR)
    assert alerts(runner) == ["inactivity"]
    assert runner.update.clock_behind > 1999 * DAY
    clocks.wall += 2000 * DAY
    await runner.flush()
    assert runner.update.clock_behind == 0


@pytest.mark.parametrize("leap", [5 * HOUR, 400 * DAY])
async def test_a_jump_ahead_that_is_put_right_is_undone(start, clocks, store, leap):
    runner = await start(keep_days=30)
    clocks.wall += leap
    await clocks.wait(runner, 600)
    assert leap < DAY or "inactivity" not in alerts(runner)
    runner.submit([AllIsWell(clocks.wall)])
    clocks.wall -= leap
    await clocks.wait(runner, 600)
    assert (alerts(runner), runner.update.clock_behind) == ([], 0)
    await clocks.wait(runner, 4 * HOUR)
    assert alerts(runner) == ["inactivity"]
    assert [page.date for page in store.pages()] == ["2026-06-01"]
    assert all(alert.time <= clocks.wall for alert in store.findings(Alert))


@pytest.mark.parametrize("damage", [b"not a database" * 99, None])
async def test_a_store_that_is_damaged_or_deleted_in_use_is_written_anew(
    start, clocks, store, damage
):
    runner = await start()
    store.path.write_bytes(damage) if damage else store.path.unlink()
    runner.submit([SetAway(clocks.wall, True)])
    await runner.stop()
    aside = runner.update.set_aside
    assert (aside and aside.read_bytes(), runner.update.store_error) == (damage, None)
    assert runner.update.store_vanished == (damage is None)
    assert {"silence", "calendar", "routine"} <= store.load().keys()
    update = (await start()).update
    assert (update.latest(Away).value, update.latest(Room).value) == (True, "kitchen")


@pytest.mark.parametrize("found_by", ["a read", "the next day", "the last save"])
async def test_damage_that_no_write_meets_costs_nothing_learned(start, clocks, store, found_by):
    runner = await start(store)
    old = [Alert(n, "fall", f"old-{n}", Level.URGENT, "far back " * 40) for n in range(300)]
    store.write({}, old)
    runner.submit([NeedHelp(clocks.wall)])
    await runner.flush()
    content = bytearray(store.path.read_bytes())
    page = content.index(b'"old-100"') // 4096 * 4096
    content[page : page + 4096] = b"x" * 4096
    store.path.write_bytes(content)
    if found_by == "a read":
        with pytest.raises(StoreError):
            store.findings(Alert)
    if found_by == "the last save":
        await runner.stop()
    else:
        await clocks.wait(runner, 60 if found_by == "a read" else DAY + HOUR)
    assert runner.update.set_aside.exists()
    assert "silence" in Store(store.path).load()
    assert [each.value for each in store.findings(Alert)].count("help") == 1


async def test_a_radar_that_went_off_just_before_a_power_cut_can_raise_the_next_fall(start, clocks):
    radar, runner = Source("radar", Role.FALL_SIGNAL), await start()
    for step in (Signal(clocks.wall, radar, "on"), AllIsWell(clocks.wall)):
        runner.submit([step])
        await runner.flush()
    runner.submit([Signal(clocks.wall, radar, "off", active=False)])
    await runner.flush()
    after_the_cut = await start()
    after_the_cut.submit([Signal(clocks.wall, radar, "on", news=False)])
    await after_the_cut.flush()
    assert alerts(after_the_cut) == ["fall"]


def test_retention_also_deletes_old_damaged_stores(store):
    store.write({"learned": 1})
    aside = store.set_aside()
    store.forget_before(aside.stat().st_mtime - 1, date.min)
    assert aside.exists()
    store.forget_before(aside.stat().st_mtime + 1, date.min)
    assert not aside.exists()


def test_the_spare_stands_in_for_a_store_that_a_backup_tore(store):
    store.write({"learned": 1})
    store.make_spare()
    store.path.write_bytes(store.path.read_bytes()[:5000])
    store.set_aside()
    assert store.load() == {"learned": 1}


@pytest.mark.parametrize(("keep_days", "kept"), [(None, 1), (30, 0)])
async def test_the_past_is_kept_as_long_as_the_family_says(start, clocks, store, keep_days, kept):
    runner = await start(keep_days=keep_days)
    runner.submit([NeedHelp(clocks.wall), AllIsWell(clocks.wall), SetAway(clocks.wall, True)])
    await clocks.wait(runner, 40 * DAY)
    assert len(store.findings(Alert)) == kept
    assert (str(store.first_day()) == "2026-06-01") == bool(kept)
