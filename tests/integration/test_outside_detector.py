"""The example under `examples/`, installed in both of the ways that the guide gives."""

import shutil
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

import pytest
from homeassistant import loader
from homeassistant.setup import async_setup_component

import custom_components
from custom_components.hbp import async_register_detector
from hbp_engine import Detector, NoOptions, registry
from hbp_engine.findings import Finding, Room
from hbp_engine.testing import check_detector, simulated_observations

EXAMPLE = Path(__file__).parents[2] / "examples" / "pacing"


@pytest.fixture(autouse=True)
def fresh_start(monkeypatch):
    """Look for packages anew, as after a restart, and leave none of them behind."""
    monkeypatch.setattr(registry, "_registered", dict(registry._registered))
    registry._load_entry_points.cache_clear()
    yield
    registry._load_entry_points.cache_clear()
    for name in [name for name in sys.modules if "hbp_pacing" in name]:
        del sys.modules[name]


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Lay the package out as an installer does, with the entry points that it declares."""
    project = tomllib.loads((EXAMPLE / "pyproject.toml").read_text())["project"]
    shutil.copytree(EXAMPLE / "hbp_pacing", tmp_path / "site" / "hbp_pacing")
    (metadata := tmp_path / "site" / "hbp_pacing-1.dist-info").mkdir()
    (metadata / "METADATA").write_text(f"Name: {project['name']}\nVersion: 1\n")
    lines = [
        f"[{group}]\n{name} = {target}\n"
        for group, points in project["entry-points"].items()
        for name, target in points.items()
    ]
    (metadata / "entry_points.txt").write_text("".join(lines))
    monkeypatch.syspath_prepend(tmp_path / "site")


async def pace(house):
    for _ in range(11):
        for room in ("kitchen", "lounge"):
            await house.trip(f"{room}_motion")
            await house.wait(seconds=20)


def test_the_example_keeps_the_contract(package):
    (pacing,) = (each for each in registry.registered() if each.name == "pacing")
    check_detector(pacing, simulated_observations(days=2))


async def test_an_installed_package_reaches_an_entity_and_an_alert(hass, package, house, entry):
    assert house.state("sensor.pat_room_changes") == "unknown"
    await pace(house)
    assert house.state("sensor.pat_room_changes") == "21"
    assert house.attribute("event.pat_alert", "kind") == "pacing"
    assert "20 changes of room in 15 minutes" in house.attribute("event.pat_alert", "message")

    await hass.config_entries.async_reload(entry.entry_id)
    await house.wait(seconds=1)
    assert house.state("sensor.pat_room_changes") == "21"
    assert house.attribute("sensor.pat_status", "alerts") == ["pacing"]

    await house.wait(minutes=16)
    assert house.state("sensor.pat_room_changes") == "0"
    assert house.attribute("sensor.pat_status", "alerts") == []


async def test_the_same_folder_works_in_custom_components(
    hass, house, entry, tmp_path, monkeypatch
):
    folder = tmp_path / "custom_components"
    shutil.copytree(EXAMPLE / "hbp_pacing", folder / "hbp_pacing")
    monkeypatch.setattr(custom_components, "__path__", [*custom_components.__path__, str(folder)])
    hass.data.pop(loader.DATA_CUSTOM_COMPONENTS)
    assert await async_setup_component(hass, "hbp_pacing", {"hbp_pacing": None})
    await hass.async_block_till_done()
    await pace(house)
    assert house.state("sensor.pat_room_changes") == "21"
    assert house.attribute("sensor.pat_status", "alerts") == ["pacing"]


@dataclass(frozen=True)
class Guess(Finding):
    kind = "guess"
    standing = True

    value: object
    room: str


@dataclass(frozen=True)
class Amount(Guess):
    kind = "amount"
    unit = "cups"


async def test_any_value_gives_a_valid_state_until_the_detector_fails(hass, house):
    cases = [
        (True, "on", "unknown"),
        (1.5, "1.5", "1.5"),
        ("x" * 300, "x" * 255, "unknown"),
        (float("inf"), "unknown", "unknown"),
        ((1, 2), "unknown", "unknown"),
    ]
    values = [value for value, *_ in cases]

    class Guesser(Detector[NoOptions, NoOptions]):
        name = watches = "guesses"
        consumes = (Room,)
        produces = (Guess, Amount, Room)

        def observe(self, event):
            value = values.pop(0)
            return [cls(event.time, value, event.value) for cls in (Guess, Amount)]

    async_register_detector(hass, Guesser)
    await house.watch()
    assert hass.states.get("sensor.pat_room_2") is None
    for number, (_, *states) in enumerate([*cases, (None, "unavailable", "unavailable")]):
        await house.trip(("kitchen_motion", "lounge_motion")[number % 2])
        await house.wait(minutes=2)
        assert [house.state("sensor.pat_guess"), house.state("sensor.pat_amount")] == states
        if number == 0:
            assert house.attribute("sensor.pat_guess", "room") == "kitchen"
