"""What the home's sensors are taken to show, and which of them are trusted."""

from random import Random

import pytest

from hbp_engine import Profile
from hbp_engine.findings import Evidence, HomeLayout, SignOfLife
from hbp_engine.observations import Role, SensorChange, Source
from hbp_engine.simulator import Row, simulate
from hbp_engine.units import DAY, HOUR, MINUTE

from .home import MONDAY, Home

LAMP = Source("lamp", Role.CONTROL, "lounge")


def shown(home):
    return [sign.shows for sign in home.all(SignOfLife)]


def pulses(entity_id, times):
    return [
        Row(at + lag, entity_id, state) for at in times for lag, state in ((0, "on"), (9, "off"))
    ]


def live_with(extra, days=7):
    home = Home(MONDAY)
    rows = [r for r in simulate(MONDAY, MONDAY + days * DAY, Profile()) if "phone" not in r[1]]
    home.live(sorted(rows + extra))
    return home


def test_evidence_grows_from_movement_to_a_walk_to_being_up():
    home = Home()
    home.walk("bedroom", "bedroom", "hallway", "kitchen")
    assert shown(home) == [Evidence.MOVED, Evidence.MOVED, Evidence.WALKED, Evidence.UP]


def test_a_lone_trigger_elsewhere_is_no_walk_until_a_second_bears_it_out():
    home = Home.settled()
    home.walk("hallway", "kitchen")
    home.found.clear()
    for _ in range(2):
        home.wait(minutes=25)
        home.move("lounge")
    assert [(sign.shows, sign.place) for sign in home.all(SignOfLife)] == [
        (Evidence.MOVED, "kitchen"),
        (Evidence.WALKED, "lounge"),
    ]


def test_rooms_that_have_never_adjoined_are_no_walk():
    home = Home.settled()
    home.walk("hallway", "bathroom")
    home.wait(minutes=25)
    home.found.clear()
    home.walk("bathroom", "kitchen")
    assert shown(home) == [Evidence.MOVED, Evidence.MOVED]


def test_two_sensors_that_always_fire_together_are_one_place():
    lounge = [r for r in simulate(MONDAY, MONDAY + 2 * DAY, Profile()) if "lounge" in r.entity_id]
    twin = [Row(r.time + 3, "binary_sensor.dining_motion", r.state) for r in lounge]
    assert live_with(twin, days=2).monitor.latest(HomeLayout).places == 5


def random_times(gap, days=7):
    random, now = Random(1), MONDAY
    while (now := now + 30 + random.expovariate(1 / gap)) < MONDAY + days * DAY:
        yield now


@pytest.mark.parametrize(
    ("room", "times"),
    [
        ("spare_room", [MONDAY + hour * HOUR + 600 for hour in range(0, 7 * 24, 2)]),
        ("spare_room", list(random_times(HOUR))),
        ("kitchen", list(random_times(HOUR))),
        ("bathroom", list(random_times(HOUR))),
    ],
)
def test_a_sensor_that_fires_by_itself_is_named_and_then_disturbs_nobody(room, times):
    name = f"binary_sensor.{room}_motion"
    home = live_with(pulses(name, times))
    assert home.monitor.latest(HomeLayout).noisy == (name,)
    assert home.alerts[home.alerts.index("sensor_fault") :] == ["sensor_fault"]


def test_a_sensor_that_has_been_mended_is_trusted_again():
    home = live_with(pulses("binary_sensor.kitchen_motion", random_times(HOUR)), days=35)
    assert [bool(each.noisy) for each in home.all(HomeLayout)].count(True)
    assert home.monitor.latest(HomeLayout).noisy == ()


def test_no_sound_sensor_is_distrusted():
    assert not any(each.noisy for each in live_with([], days=21).all(HomeLayout))


def test_a_radar_finding_the_same_person_again_is_no_sign():
    home = Home()
    for state in ("on", "off", "on"):
        home.set("binary_sensor.lounge_presence", state)
        home.wait(seconds=20)
    assert len(shown(home)) == 1


def test_a_state_that_settles_back_after_a_reconnection_is_no_sign():
    home = Home()
    for state in ("on", "unavailable", "off", "on"):
        home.set("binary_sensor.front_door", state)
        home.wait(seconds=5)
    assert len(shown(home)) == 1


def test_a_sensor_that_wakes_with_news_is_a_sign():
    home = Home()
    for state in ("off", "unavailable", "on"):
        home.set("binary_sensor.kitchen_motion", state)
        home.wait(minutes=30)
    assert shown(home)[0] is Evidence.MOVED


def test_a_robot_without_an_entity_is_known_by_its_timetable():
    home = Home(MONDAY + 10 * HOUR)
    for _ in range(6):
        home.found.clear()
        home.walk("hallway", "kitchen", "lounge")
        home.wait(hours=24, seconds=-60)
    assert max(shown(home)) is Evidence.WALKED


def test_a_light_switched_by_hand_carries_the_watch_with_a_pet():
    home = Home.settled(hour=8, others=True)
    home.trip("fridge_door")
    for hours in (3, 2.5, 3.2, 2.8):
        home.stir("lounge", hours)
        home.feed(SensorChange(home.now + 5, LAMP, active=True))
    assert home.alerts == []


def test_a_light_that_follows_the_motion_sensor_or_a_timer_is_no_hand():
    home = Home(others=True)
    home.set("binary_sensor.lounge_motion", "on")
    home.feed(SensorChange(home.now + 0.4, LAMP, active=True))
    home.set("binary_sensor.lounge_motion", "off")
    home.wait(minutes=10)
    for _ in range(8):
        home.feed(SensorChange(home.now, LAMP, active=True))
        home.wait(hours=24)
    lit = [sign.time for sign in home.all(SignOfLife) if sign.role is Role.CONTROL]
    assert lit == [MONDAY + 9 * HOUR + 10 * MINUTE + day * DAY for day in range(5)]
