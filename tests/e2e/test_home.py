"""A home's weeks, played live into a real Home Assistant that has only the release zip."""

import csv
import gzip
import subprocess
import time
from datetime import datetime
from itertools import batched

import pytest

from hbp_engine import Profile
from hbp_engine.simulator import simulate
from hbp_engine.units import DAY, HOUR, MINUTE
from tools.home_assistant import wait_for

pytestmark = pytest.mark.e2e

DAYS = 26


@pytest.fixture(params=["simulated", "real"])
def rows(request):
    """Rows that begin after now, and end with a movement in the kitchen in the daytime."""
    if request.param == "real":
        with gzip.open(request.getfixturevalue("data") / "homes/tihm/home18.csv.gz", "rt") as file:
            table = list(csv.reader(file))[1:]
        rows = sorted((datetime.fromisoformat(t).timestamp(), e, s) for e, s, t in table)
    else:
        rows = [row for row in simulate(0, DAYS * DAY, Profile()) if "phone" not in row.entity_id]
    end = rows[0][0] // DAY * DAY + (DAYS - 1) * DAY + 13 * HOUR
    stop = max(t for t, entity, _ in rows if t < end and entity.endswith("kitchen_motion"))
    shift = ((time.time() - rows[0][0]) // (7 * DAY) + 1) * 7 * DAY
    return [(t + shift, entity, state) for t, entity, state in rows if t <= stop]


def pulses(start, *rooms):
    states = ((0, "on"), (10, "off"))
    return [
        (start + 20 * number + lag, f"binary_sensor.{room}_motion", state)
        for number, room in enumerate(rooms)
        for lag, state in states
    ]


def play(home, rows):
    home.call("player.play", rows=rows)
    home.log_in()
    home.call("homeassistant.update_entity", entity_id="sensor.pat_status")


def test_the_routine_is_learned_and_a_stop_raises_an_alert_across_a_power_cut(home, rows):
    def shows(entity_id, state):
        wait_for(lambda: home.state(entity_id)["state"] == state, f"{entity_id} = {state}", 45)

    def idle(hours):
        play(home, [(rows[-1][0] + hours * HOUR, "sun.sun", "above_horizon")])

    def restart(*, kill):
        home.stop(kill=kill)
        home.start()
        home.call("player.play", rows=at_rest)

    at_rest = [(0, entity, "off") for entity in {row[1] for row in rows} if "binary" in entity]
    home.call("player.play", rows=at_rest)
    home.add_person("person.pat")
    restart(kill=False)  # Home Assistant itself saves the login and the entry only after a delay.
    for batch in batched(rows, 2000, strict=False):
        play(home, batch)
    shows("sensor.pat_status", "ok")
    shows("sensor.pat_room", "Kitchen")
    assert home.state("sensor.pat_activity")["state"] in ("walking", "still")
    assert 0 <= int(home.state("sensor.pat_routine_deviation")["state"]) <= 100

    idle(1)
    restart(kill=True)
    shows("sensor.pat_status", "ok")
    assert home.state("sensor.pat_learning_progress")["state"] == "100"
    idle(5)
    shows("sensor.pat_status", "emergency")
    alert = home.state("event.pat_alert")["attributes"]
    assert alert["kind"] == "inactivity"
    assert "in the Kitchen" in alert["message"]

    restart(kill=True)
    shows("binary_sensor.pat_inactivity", "on")
    play(home, pulses(rows[-1][0] + 6 * HOUR, "kitchen", "hallway", "lounge"))
    shows("sensor.pat_status", "ok")


def test_a_night_trip_that_ends_on_the_floor_reaches_a_caregiver_and_stays_open(home, rows, relay):
    night = rows[-1][0] // DAY * DAY + 2 * HOUR
    at_rest = [(0, entity, "off") for entity in {row[1] for row in rows} if "binary" in entity]
    home.call("player.play", rows=at_rest)
    entry = home.add_person("person.pat")
    home.register_phone("Caregiver", {}, relay.url)
    home.configure(entry, "alerts", caregivers=[home.device_id("Caregiver")])
    home.settle()
    home.call("player.play", rows=at_rest)
    for batch in batched((row for row in rows if row[0] < night - 60), 2000, strict=False):
        play(home, batch)
    play(home, [(night - 30, entity, state) for _, entity, state in at_rest])
    assert home.state("sensor.pat_status")["state"] == "ok"
    relay.pushes.clear()

    play(home, pulses(night, "bedroom", "hallway", "bathroom"))
    for minutes in (9, 22, 30, 44):
        play(home, pulses(night + minutes * MINUTE, "bathroom"))
    play(home, [(night + 55 * MINUTE, "sun.sun", "below_horizon")])
    push = wait_for(lambda: relay.to("Caregiver"), "the caregiver's push", 45)[0]
    assert "is not back from a night trip" in push["message"]
    assert push["data"]["channel"] == "alarm_stream"

    play(home, pulses(night + 70 * MINUTE, "lounge"))
    home.stop(kill=True)
    home.start()
    home.call("player.play", rows=at_rest)
    play(home, pulses(night + 80 * MINUTE, "bathroom") + pulses(night + 2 * HOUR, "kitchen"))
    wait_for(lambda: home.state("sensor.pat_status")["state"] != "unavailable", "the status", 45)
    assert home.state("sensor.pat_status")["state"] == "emergency"
    assert home.state("binary_sensor.pat_inactivity")["state"] == "on"


def test_that_home_assistant_has_neither_the_checkout_nor_the_lab(environment):
    for module in ("hbp_engine", "sklearn", "hmmlearn"):
        command = [environment / "bin" / "python", "-I", "-c", f"import {module}"]
        assert (
            b"No module named" in subprocess.run(command, capture_output=True, check=False).stderr
        )
