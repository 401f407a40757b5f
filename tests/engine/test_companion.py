"""What the companion apps send, with their quirks."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine import InputError
from hbp_engine.findings import Activity, Coverage, DayFeature, SignOfLife, Sleep, Steps
from hbp_engine.observations import Role, Source
from hbp_engine.sources.naming import guess_source
from hbp_engine.sources.signals import reader_for
from hbp_engine.units import HOUR

from .home import MONDAY, Home


@pytest.mark.parametrize(
    ("state", "activity"),
    [
        ("on_foot", "walking"),
        ("on_bicycle", "cycling"),
        ("in_vehicle", "vehicle"),
        ("Stationary", "still"),
        ("Running", "running"),
        ("tilting", "unknown"),
        ("Unknown", "unknown"),
        ("unknown", "unknown"),
    ],
)
def test_activities_of_both_platforms(state, activity):
    home = Home()
    home.set("sensor.phone_activity", "Walking")
    home.set("sensor.phone_activity", state)
    assert home.value(Activity) == activity


@pytest.mark.parametrize(
    ("sensor", "readings", "today"),
    [
        pytest.param("steps_sensor", [(9, 5000), (10, 5300)], 300, id="since boot"),
        pytest.param("steps_sensor", [(9, 5000), (10, 5300), (11, 40)], 340, id="reboot"),
        pytest.param("steps_sensor", [(9, 10), (20, 900), (33, 950)], 50, id="over midnight"),
        pytest.param("daily_steps", [(9, 700), (24.1, 0), (33, 80)], 80, id="midnight reset"),
        pytest.param("steps", [(9, 700), (35, 900)], 900, id="iOS reset is never seen"),
        pytest.param("steps", [(9, 700), (24.1, 720), (24.2, 730), (33, 80)], 80, id="late reset"),
        pytest.param("daily_steps", [(9, 700), (10, 0), (11, 750)], 750, id="no data is zero"),
    ],
)
def test_steps_with_each_kind_of_reset(sensor, readings, today):
    home = Home()
    for hour, count in readings:
        home.now = MONDAY + hour * HOUR
        home.set(f"sensor.phone_{sensor}", count)
    assert home.value(Steps) == today


def test_a_phone_and_a_watch_do_not_count_the_same_steps_twice():
    home = Home()
    home.set("sensor.phone_daily_steps", 900)
    home.set("sensor.watch_daily_steps", 1000)
    home.wait(hours=16)
    assert [(f.feature.key, f.value) for f in home.all(DayFeature)][:1] == [("steps", 1000)]
    assert home.value(Steps) == 0


def test_steps_that_arrive_hours_late_do_not_end_an_alert():
    home = Home.settled()
    home.set("sensor.phone_steps", 100)
    home.move("kitchen")
    home.wait(hours=3)
    home.set("sensor.phone_steps", 400)
    assert home.status == "emergency"


@pytest.mark.parametrize(("seconds", "signs"), [(10, 0), (45, 0), (120, 1)])
def test_a_notification_that_lights_the_screen_is_no_sign_of_life(seconds, signs):
    home = Home()
    home.set("binary_sensor.phone_interactive", "off")
    home.set("binary_sensor.phone_interactive", "on")
    home.wait(seconds=seconds)
    home.set("binary_sensor.phone_interactive", "off")
    home.wait(minutes=5)
    assert len(home.all(SignOfLife)) == signs


@pytest.mark.parametrize(
    ("states", "signs"),
    [
        (["discharging", "charging", "not_charging", "charging", "full"], 1),
        (["Not Charging", "Charging", "Full", "Not Charging"], 2),
    ],
)
def test_only_plugging_and_unplugging_count(states, signs):
    home = Home()
    for state in states:
        home.set("sensor.phone_battery_state", state)
    assert len(home.all(SignOfLife)) == signs


@pytest.mark.parametrize(
    ("attributes", "worn"),
    [
        ({"accuracy": "high"}, True),
        ({"accuracy": "no_contact"}, False),
        ({"date": "2026-06-01T08:55:00Z"}, True),
        ({"date": "2026-05-20T08:55:00Z"}, False),
    ],
)
def test_only_a_fresh_pulse_shows_a_watch_to_be_worn(attributes, worn):
    home = Home()
    home.set("sensor.watch_heart_rate", 70, **attributes)
    assert home.monitor.latest(Coverage).worn is worn


def test_sleep_and_resting_pulse_become_day_features():
    home = Home()
    home.set("sensor.phone_sleep_segment", 7 * 3_600_000, status="successful")
    for bpm in range(60, 81):
        home.set("sensor.watch_heart_rate", bpm)
        home.wait(minutes=15)
    home.wait(hours=12)
    features = {found.feature.key: found.value for found in home.all(DayFeature)}
    assert (features["sleep"], features["resting_pulse"]) == (420, 62)


@pytest.mark.parametrize(
    ("sensor", "asleep", "awake"),
    [("phone_sleep_confidence", 92, 20), ("watch_activity_state", "asleep", "passive")],
)
def test_sleep(sensor, asleep, awake):
    home = Home()
    home.set(f"sensor.{sensor}", asleep)
    home.set(f"sensor.{sensor}", awake)
    assert [sleep.value for sleep in home.all(Sleep)] == [True, False]


@pytest.mark.parametrize(
    ("entity_id", "first", "then"),
    [
        ("sensor.phone_detected_activity", "still", "walking"),
        ("binary_sensor.phone_is_charging", "off", "on"),
        ("binary_sensor.watch_on_body_sensor", "off", "on"),
        ("sensor.phone_steps_sensor", "10", "500"),
    ],
)
def test_returning_from_unavailable_or_a_restart_is_no_sign_of_life(entity_id, first, then):
    home = Home()
    home.set(entity_id, first)
    home.set(entity_id, "unavailable")
    home.set(entity_id, then)
    home.set(entity_id, then, changed="attribute")
    home.restart()
    assert home.all(SignOfLife) == []


@pytest.mark.parametrize("role", Role)
@settings(max_examples=15)
@given(st.lists(st.text(max_size=8) | st.floats().map(str), max_size=5))
def test_any_state_is_either_read_or_refused_with_a_reason(role, states):
    with suppress(InputError):
        reader = reader_for(Source("id", role))
        for state in states:
            with suppress(InputError):
                assert all(observation.time == 1.0 for observation in reader.read(1.0, state))


@pytest.mark.parametrize(
    ("entity_id", "meaning"),
    [
        ("binary_sensor.motion_sensor_living_room", ("motion", "living_room")),
        ("binary_sensor.bedroom_2_motion", ("motion", "bedroom_2")),
        ("binary_sensor.bedroom_occupancy", ("presence", "bedroom")),
        ("binary_sensor.bed_occupancy", ("bed", "bedroom")),
        ("binary_sensor.front_door", ("entrance", None)),
        ("binary_sensor.fridge_door", ("door", "kitchen")),
        ("binary_sensor.bathroom_door", ("door", "bathroom")),
        ("sensor.kettle_power", ("appliance", "kitchen")),
        ("sensor.fridge_power", None),
        ("binary_sensor.driveway_motion", None),
        ("binary_sensor.kitchen_motion_battery", ("battery", "kitchen")),
        ("binary_sensor.kitchen_window_contact", None),
        ("sensor.kitchen_motion_battery_level", ("battery", "kitchen")),
        ("sensor.car_battery", None),
        ("vacuum.robbie", ("vacuum", None)),
        ("assist_satellite.living_room_voice_0a1b", ("control", "living_room")),
        ("event.hall_wall_switch_action", ("control", "hall")),
        ("event.sos_remote", None),
        ("event.front_doorbell", None),
        ("light.kitchen", None),
        ("media_player.tv", None),
        ("sensor.hall_sensor_battery_state", None),
        ("sun.sun", None),
    ],
)
def test_role_and_room_are_read_from_the_id(entity_id, meaning):
    source = guess_source(entity_id)
    assert (source and (source.role, source.room)) == meaning
