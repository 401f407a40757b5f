"""Somebody who cannot get up, or has walked out, whatever the sensors claim."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine.findings import Alert, AlertEnded, Away, Notify, Status, Whereabouts
from hbp_engine.observations import Acknowledge, AllIsWell, SetAway
from hbp_engine.simulator import Row, simulate
from hbp_engine.units import HOUR, MINUTE

from .home import MONDAY, ROOMS, Home


def minutes_to_alert(home, since):
    return (home.all(Alert)[0].time - since) / MINUTE


def down_in(room, hour=9, **settings):
    home = Home.settled(hour=hour, **settings)
    home.walk("bedroom" if room != "bedroom" else "kitchen", "hallway", room)
    return home, home.now


def in_an_emergency(room="bathroom"):
    home, _ = down_in(room)
    home.stir(room, 4)
    assert home.status == "emergency"
    return home


@pytest.mark.parametrize(
    ("room", "most"), [("bathroom", 50), ("hallway", 80), ("kitchen", 160), ("lounge", 190)]
)
def test_moving_on_the_floor_is_one_alert_that_stays_open(room, most):
    home, since = down_in(room)
    home.stir(room, 24)
    assert minutes_to_alert(home, since) <= most
    assert (home.alerts, home.all(AlertEnded), home.status) == (["inactivity"], [], "emergency")


def test_a_night_trip_that_does_not_end_passes_the_quiet_hours():
    saved = Home.settled(hour=2).monitor.save()
    home = Home(MONDAY + 2 * HOUR, saved=saved, options={"care": {"caregivers": ["kim"]}})
    home.set_all("off")
    home.walk("bedroom", "hallway", "bathroom")
    home.stir("bathroom", 0.9)
    (told, *_) = home.all(Notify)
    assert (told.to, told.alert.level) == ("kim", "urgent")
    assert told.alert.message.startswith(
        "Pat is not back from a night trip, and has been in the bathroom for 4"
    )


def test_the_bathroom_is_watched_from_the_first_day():
    home = Home()
    home.walk("bedroom", "hallway", "bathroom")
    home.stir("bathroom", 1)
    home.wait(minutes=2)
    assert home.alerts == ["inactivity"]


def test_stairs_are_a_hall_but_a_room_upstairs_is_not():
    kinds = [Home().profile.room_kind(room) for room in ("stairs", "landing", "upstairs_lounge")]
    assert kinds == ["hall", "hall", "other"]


def test_a_radar_that_stays_on_in_the_bathroom_shows_the_stay():
    home, since = down_in("bathroom")
    home.set("binary_sensor.bathroom_presence", "on")
    home.wait(hours=2)
    assert minutes_to_alert(home, since) < 50


def test_a_long_bath_is_learned_for_that_hour():
    home = Home.settled(hour=19)
    for _ in range(5):
        home.walk("lounge", "hallway", "bathroom")
        home.stir("bathroom", 0.9)
        home.bustle(23)
    assert home.alerts.count("inactivity") == 2


def test_two_night_trips_with_the_way_back_unseen_are_no_stay():
    home, _ = down_in("bathroom", hour=1)
    home.wait(minutes=50)
    home.walk("bathroom", "hallway", "bedroom")
    assert home.alerts == []


def test_not_being_up_is_told_with_the_usual_time():
    home, _ = down_in("bedroom", hour=4)
    home.stir("bedroom", 9, minutes=30)
    (alert,) = home.all(Alert)
    assert 9 < (alert.time - MONDAY) / HOUR < 11.5
    assert "has not been seen to get up" in alert.message
    assert "They are usually up by 0" in alert.message


def test_going_down_just_after_coming_in_is_noticed_sooner():
    home = Home.settled(hour=9)
    home.leave()
    home.wait(hours=2)
    home.trip("front_door")
    home.move("hallway")
    home.wait(minutes=65)
    assert home.all(Alert)[0].message.startswith("Pat came in at 11:00")


def test_two_sensors_that_see_a_doorway_are_no_walk():
    home, since = down_in("bathroom")
    for number in range(30):
        home.wait(minutes=9 + number % 4)
        for room in ("bathroom", "hallway")[:: 1 if number % 3 else -1]:
            home.set(f"binary_sensor.{room}_motion", "on")
            home.wait(seconds=3)
        home.set_all("off")
    assert minutes_to_alert(home, since) < 270
    assert home.all(AlertEnded) == []


def test_a_cat_cannot_hide_the_bathroom_floor_for_long():
    home, _ = down_in("bathroom", others=True)
    for room in ("kitchen", "lounge", "bedroom"):
        home.stir("bathroom", 0.6)
        home.move(room)
    assert (home.alerts, home.status) == (["inactivity"], "emergency")


def _drift(home):
    home.set("person.pat", "home")
    home.set("sensor.phone_battery_level", 70)
    home.set("person.pat", "not_home")


def _reconnect(home):
    home.set_all("unavailable")
    home.wait(seconds=30)
    for room in ROOMS:
        home.set(f"binary_sensor.{room}_motion", "on")
        home.wait(seconds=4)
    home.set_all("off")


def _vacuum(home):
    home.set("vacuum.robot", "cleaning")
    home.bustle(0.5)
    home.set("vacuum.robot", "unavailable")
    home.bustle(0.5)
    home.set("vacuum.robot", "docked")


def _caller(home):
    home.trip("front_door")
    home.walk("hallway", "kitchen", "lounge", "hallway")
    home.trip("front_door")
    home.wait(minutes=20)


def _voice(home):
    for state in ("idle", "listening", "idle"):
        home.set("assist_satellite.kitchen", state)


GLITCHES = {
    "a blip": lambda home: home.move("lounge"),
    "a blip of the fridge": lambda home: home.trip("fridge_door"),
    "the bathroom's door": lambda home: home.trip("bathroom_door"),
    "a voice": _voice,
    "a drift": _drift,
    "every sensor at once": lambda home: (home.set_all("on"), home.set_all("off")),
    "a reconnection": _reconnect,
    "a robot vacuum": _vacuum,
    "a caller": _caller,
    "a restart": lambda home: home.restart(minutes=3),
}


@pytest.mark.parametrize("glitch", GLITCHES)
def test_an_emergency_stays_open_through(glitch):
    home = in_an_emergency()
    GLITCHES[glitch](home)
    home.stir("bathroom", 2)
    assert (home.alerts, home.all(AlertEnded), home.status) == (["inactivity"], [], "emergency")


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(list(GLITCHES)), st.floats(0.6, 1.5)), max_size=6))
def test_no_run_of_glitches_makes_the_status_ok(glitches):
    home = in_an_emergency()
    home.found.clear()
    for glitch, hours in glitches:
        GLITCHES[glitch](home)
        home.stir("bathroom", hours)
    assert {status.value for status in home.all(Status)} <= {"emergency"}


def _fridge(home):
    home.move("kitchen")
    home.trip("fridge_door")


def _steps(home):
    for count in (100, 400):
        home.set("sensor.phone_daily_steps", count)


def _carer(home):
    home.trip("front_door")
    home.bustle(1.5)


@pytest.mark.parametrize(
    ("recover", "note"),
    [
        (_fridge, "A door or cupboard was opened in the kitchen at 13:"),
        (_steps, "Pat's phone or watch showed them on the move at 13:"),
        (Home.leave, "Pat walked to the outside door and opened it at 13:"),
        (_carer, "Somebody came in at 13:0"),
    ],
)
def test_clear_recovery_ends_it_and_says_what_was_seen(recover, note):
    home = in_an_emergency()
    recover(home)
    assert (home.status, home.all(AlertEnded)[0].note[: len(note)]) == ("ok", note)


def test_walking_out_at_night_is_one_urgent_alert_until_they_are_back():
    home = Home.settled(hour=3)
    home.walk("bedroom")
    home.leave()
    since = home.now
    home.wait(hours=2)
    home.move("lounge")
    home.wait(hours=14)
    (alert,) = home.all(Alert)
    assert (alert.value, alert.level, home.status) == ("night_exit", "urgent", "emergency")
    assert minutes_to_alert(home, since) == pytest.approx(20, abs=1)
    home.trip("front_door")
    home.walk("hallway", "bedroom")
    home.wait(minutes=6)
    assert home.status == "ok"


def _blip_in_the_hall(home):
    home.wait(minutes=5)
    home.move("hallway")
    home.wait(minutes=30)


def _door_blows_shut(home):
    home.set("binary_sensor.front_door", "on")
    home.wait(hours=1)
    home.set("binary_sensor.front_door", "off")
    home.move("hallway")


def _a_relative_looks_in(home):
    home.wait(hours=1)
    _caller(home)


@pytest.mark.parametrize("then", [_blip_in_the_hall, _door_blows_shut, _a_relative_looks_in])
def test_a_night_exit_holds_through(then):
    home = Home.settled(hour=2)
    home.leave()
    then(home)
    home.wait(hours=1)
    assert (home.alerts, home.all(AlertEnded)) == (["night_exit"], [])


def test_a_cat_does_not_hide_a_night_exit():
    home = Home.settled(hour=2, others=True)
    home.leave()
    home.wait(seconds=80)
    home.move("lounge")
    home.wait(minutes=25)
    assert home.alerts == ["night_exit"]


@pytest.mark.parametrize(
    ("room", "thing"), [("kitchen", "fridge_door"), ("lounge", "back_door"), ("lounge", "drawer")]
)
def test_one_thing_within_reach_does_not_stand_in_for_a_walk(room, thing):
    home, _ = down_in(room)
    for _ in range(8):
        home.stir(room, 0.7)
        home.trip(thing)
        home.stir(room, 0.2, minutes=6)
    assert (home.alerts, home.all(AlertEnded)) == (["inactivity"], [])


def test_three_sensors_that_see_one_spot_are_noticed_in_the_end():
    home, _ = down_in("lounge")
    random = Random(0)
    for _ in range(40):
        home.wait(minutes=random.uniform(5, 15))
        for room in random.sample(["lounge", "kitchen", "hallway"], random.randint(1, 3)):
            home.set(f"binary_sensor.{room}_motion", "on")
            home.wait(seconds=3)
        home.set_all("off")
    assert home.alerts == ["inactivity"]


def test_falling_beside_the_bed_is_noticed_with_a_bed_sensor():
    home, _ = down_in("bedroom", hour=1)
    home.set("binary_sensor.bed_occupancy", "on")
    home.wait(hours=1)
    home.set("binary_sensor.bed_occupancy", "off")
    home.stir("bedroom", 1.5)
    (alert,) = home.all(Alert)
    assert (alert.level, alert.message[:27]) == ("urgent", "Pat got out of bed at 02:01")


def test_with_pets_going_out_by_the_door_ends_the_alert():
    home, _ = down_in("lounge", others=True)
    home.wait(hours=3)
    home.leave()
    assert home.status == "ok"


LAYOUTS = {
    "no areas": {room: (f"motion_sensor_{n + 2}",) for n, room in enumerate(ROOMS)},
    "a hall only": {"hallway": ("hallway_motion",)},
    "a studio seen from the hall": {
        room: ("hallway_motion", "lounge_motion") if room != "bathroom" else ("bathroom_motion",)
        for room in ROOMS
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_ordinary_life_with_other_sensors_neither_floods_nor_sticks(layout):
    home, rows = Home(MONDAY), []
    for row in simulate(MONDAY, MONDAY + 21 * 24 * HOUR, home.profile):
        room = row.entity_id.partition(".")[2].removesuffix("_motion")
        names = LAYOUTS[layout].get(room, ("front_door",) * (room == "front_door"))
        rows += [(row.time + n, f"binary_sensor.{name}", row.state) for n, name in enumerate(names)]
    home.live(map(Row._make, sorted(rows)))
    assert len(home.alerts) <= 2
    assert home.status == "ok"


def test_letting_the_cat_out_at_night_is_no_exit():
    home = Home.settled(hour=3)
    home.leave()
    home.walk("hallway", "bedroom")
    home.wait(hours=3)
    assert home.alerts == []


def test_a_night_exit_that_is_accounted_for_is_not_raised_again():
    home = Home.settled(hour=3)
    home.leave()
    home.wait(minutes=30)
    home.command(AllIsWell)
    home.wait(hours=10)
    assert home.alerts == ["night_exit"]


@pytest.mark.parametrize(("in_hand", "status"), [(False, "emergency"), (True, "attention")])
def test_not_being_back_turns_urgent_at_night_unless_it_is_in_hand(in_hand, status):
    home = Home.settled(hour=14)
    home.leave()
    home.wait(hours=6)
    assert (home.alerts, home.status) == (["inactivity"], "attention")
    if in_hand:
        home.command(Acknowledge)
    home.wait(hours=3)
    assert home.status == status


def with_a_phone():
    home = Home.settled(hour=9)
    home.set("person.pat", "home")
    home.set("sensor.phone_battery_level", 90)
    return home


def test_a_phone_that_drifts_out_of_its_zone_hides_no_stop():
    home = with_a_phone()
    home.move("kitchen")
    home.wait(hours=1)
    home.set("person.pat", "not_home")
    home.wait(hours=2)
    assert (home.all(Whereabouts), home.status) == ([], "emergency")


def test_a_phone_on_the_home_network_is_at_home_whatever_its_position():
    home = Home()
    home.set("person.pat", "home")
    home.set("sensor.phone_wi_fi_connection", "Ours")
    home.wait(hours=7)
    home.set("person.pat", "not_home")
    home.wait(hours=1)
    assert home.all(Whereabouts) == []


def test_leaving_by_a_door_without_a_sensor_is_believed_after_a_while():
    home = with_a_phone()
    home.walk("lounge", "kitchen")
    home.set("person.pat", "not_home")
    home.wait(hours=3)
    assert (home.value(Whereabouts), home.alerts) == ("out", [])


def test_one_blip_does_not_overrule_a_phone_that_is_away():
    home = with_a_phone()
    home.leave()
    home.set("person.pat", "not_home")
    home.wait(hours=1)
    home.move("lounge")
    home.wait(hours=5)
    assert (home.value(Whereabouts), home.alerts) == ("out", [])


def test_lone_blips_do_not_end_away_mode():
    home = Home.settled(hour=9)
    home.command(SetAway, True)
    home.leave()
    for hours in (4, 3.7, 1, 1.1, 0.9, 4.2) * 6:
        home.wait(hours=hours)
        home.move("lounge")
    assert (home.value(Away), home.status) == (True, "paused")


def test_with_the_door_sensor_dead_a_silence_may_be_an_outing():
    home = Home.settled(hour=9)
    home.set("binary_sensor.front_door", "unavailable")
    home.move("lounge")
    home.wait(hours=4)
    (alert,) = (each for each in home.all(Alert) if each.value == "inactivity")
    assert "They could have gone out" in alert.message
    assert home.status == "attention"


@pytest.mark.parametrize("rooms", [("studio",), ("studio", "bathroom")])
def test_a_small_home_is_not_flooded_and_still_notices_a_stop(rooms):
    home = Home(MONDAY + 7 * HOUR)
    for _ in range(20):
        for _ in range(5):
            home.stir("studio", 2.9)
            home.walk(*rooms, "studio")
        home.wait(seconds=-(home.now - MONDAY - 7 * HOUR) % (24 * HOUR))
    assert home.alerts == []
    home.stir("studio", 2)
    home.wait(hours=3)
    assert home.alerts == ["inactivity"]
    home.potter(0.5, "studio")
    home.walk(*rooms, "studio")
    assert home.status == "ok"


def released_state(name):
    script = (Path(__file__).parents[1] / "fixtures" / name / "store.sql").read_text()
    with closing(sqlite3.connect(":memory:")) as store:
        store.executescript(script)
        saved = {key: json.loads(text) for key, text in store.execute("SELECT * FROM state")}
    del saved["care"]  # It holds an open call for help.
    return saved


@pytest.mark.parametrize("name", ["format1", "format2"])
def test_what_a_release_has_learned_watches_the_floor_at_once(name):
    saved = released_state(name)
    home = Home(saved["monitor"]["now"], saved=saved)
    home.set_all("off")
    home.walk("lounge", "hallway", "kitchen")
    home.stir("kitchen", 3.6)
    (alert,) = (each for each in home.all(Alert) if each.value == "inactivity")
    assert "has not been seen to leave the kitchen" in alert.message
    assert home.monitor.failures == ()


def test_an_alert_that_a_release_left_open_still_takes_clear_recovery():
    saved = released_state("format2")
    now = saved["monitor"]["now"]
    watch = {"raised": "inactivity", "since": now - 3 * HOUR, "told_at": now - HOUR}
    saved["silence"]["state"]["anyone"] |= watch
    home = Home(now, saved=saved)
    home.set_all("off")
    home.stir("kitchen", 1)
    assert home.status == "emergency"
    home.walk("hallway", "lounge")
    assert [end.value for end in home.all(AlertEnded)] == ["inactivity"]


def test_a_trip_to_an_en_suite_bathroom_is_recovery():
    home = Home(MONDAY + 9 * HOUR)
    home.set_all("off")
    home.move("bedroom")
    home.wait(hours=4)
    home.walk("bedroom", "bathroom")
    home.wait(minutes=2)
    home.walk("bathroom", "bedroom")
    assert [end.outcome for end in home.all(AlertEnded)] == ["cleared"]
