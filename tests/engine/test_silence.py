import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine.detectors.silence.limits import Bounds, Silences
from hbp_engine.findings import Alert, AlertEnded, AlertEscalated, Status
from hbp_engine.observations import AllIsWell, SetAway
from hbp_engine.simulator import simulate
from hbp_engine.units import DAY, HOUR, MINUTE

from .home import MONDAY, Home


def hours_to_alert(home, room):
    home.move(room)
    start = home.now
    home.wait(hours=13)
    return (home.all(Alert)[0].time - start) / HOUR


def test_an_ordinary_fortnight_raises_nothing():
    home = Home.settled()
    home.live(simulate(home.now, home.now + 14 * DAY, home.profile))
    assert home.alerts == []
    assert home.status == "ok"


def test_the_nights_are_still_known_after_months_away():
    home = Home.settled()
    home.command(SetAway, True)
    home.wait(hours=140 * 24)
    home.command(SetAway, False)
    home.live(simulate(home.now, home.now + 5 * DAY, home.profile))
    assert home.alerts == []


def test_a_stop_by_day_is_one_alert_that_becomes_urgent():
    home = Home.settled()
    assert hours_to_alert(home, "kitchen") < 2
    (alert,), (escalation,) = home.all(Alert), home.all(AlertEscalated)
    assert (alert.value, alert.level, escalation.level) == ("inactivity", "warning", "urgent")
    assert escalation.time - alert.time == 30 * MINUTE
    assert alert.message == (
        "Pat has not been seen to move for 1 hour 35 minutes, since 15:00 in the kitchen. "
        "At that time of day, a quiet spell usually ends within 45 minutes."
    )
    assert home.status == "emergency"
    assert "for 13 hours" in home.monitor.latest(Status).reason


def test_a_stop_on_a_night_trip_does_not_wait_as_long_as_sleep():
    in_bathroom = hours_to_alert(Home.settled(hour=1), "bathroom")
    in_bed = hours_to_alert(Home.settled(hour=1), "bedroom")
    assert in_bathroom < 6 < in_bed < 10


def test_a_habit_of_napping_is_learned_for_that_hour_alone():
    home = Home(MONDAY + 7 * HOUR)
    for _ in range(21):
        home.bustle(6)
        home.move("lounge")
        home.wait(hours=2.5)
        home.bustle(7)
        home.move("bedroom")
        home.wait(hours=8.5, seconds=-20)
    assert home.alerts == []
    home.bustle(2)
    assert hours_to_alert(home, "kitchen") < 2


@pytest.mark.parametrize(("hour", "least", "most"), [(10, 2.9, 3.1), (22, 9, 11.6)])
def test_the_first_day_has_a_safe_limit(hour, least, most):
    assert least < hours_to_alert(Home(MONDAY + hour * HOUR), "bedroom") < most


def test_patience_scales_the_limit():
    home = Home(options={"silence": {"patience": 0.5}})
    assert hours_to_alert(home, "kitchen") == pytest.approx(1.5, abs=0.05)


def test_movement_on_the_spot_does_not_end_the_alert_but_a_walk_does():
    home = Home.settled(hour=8)
    home.move("kitchen")
    home.wait(hours=3)
    home.potter(2, "kitchen")
    assert (home.alerts, home.status) == (["inactivity"], "emergency")
    assert "Something moved in the kitchen at 12:" in home.monitor.latest(Status).reason
    home.walk("hallway", "lounge")
    (ended,) = home.all(AlertEnded)
    assert (ended.outcome, home.status) == ("cleared", "ok")
    assert ended.note == (
        "Pat has been seen to walk from room to room, and was in the lounge at 13:00."
    )


def test_somebody_opening_the_door_does_not_end_the_alert():
    home = Home.settled()
    hours_to_alert(home, "bedroom")
    home.trip("front_door")
    home.move("hallway")
    assert home.status == "emergency"


def test_a_bad_day_does_not_loosen_the_limit():
    home = Home.settled(hour=9)
    usual = hours_to_alert(home, "kitchen")
    home.move("bedroom")
    home.wait(hours=9)
    home.bustle(2)
    home.found.clear()
    assert hours_to_alert(home, "kitchen") == pytest.approx(usual, abs=0.3)


def test_checking_on_the_person_ends_the_alert_and_starts_a_new_wait():
    home = Home.settled(hour=9)
    home.move("kitchen")
    home.wait(hours=3)
    home.command(AllIsWell)
    assert (home.status, home.all(AlertEnded)[0].outcome) == ("ok", "checked")
    home.wait(hours=3)
    assert home.alerts == ["inactivity", "inactivity"]


def test_an_empty_home_raises_nothing_until_they_are_long_overdue():
    home = Home.settled(hour=9)
    home.leave()
    home.wait(hours=5)
    assert home.alerts == []
    home.wait(hours=1)
    assert home.alerts == ["inactivity"]
    assert "seems to have gone out at 09:00" in home.all(Alert)[0].message
    assert home.status == "attention"


def test_a_carer_leaving_does_not_hide_a_stop_in_the_bathroom():
    home = Home.settled()
    home.leave()
    assert hours_to_alert(home, "bathroom") < 2


def test_a_stop_soon_after_coming_home_is_not_taken_for_another_outing():
    home = Home.settled(hour=12)
    home.leave()
    home.wait(hours=2)
    home.trip("front_door")
    home.move("hallway")
    assert hours_to_alert(home, "kitchen") < 2


def test_a_phone_that_stays_at_home_shortens_the_wait_after_the_door():
    home = Home.settled(hour=9)
    home.set("person.pat", "home")
    home.set("sensor.phone_battery_level", 80)
    home.leave()
    home.wait(hours=4.5)
    assert home.alerts == ["inactivity"]


def test_a_bed_sensor_allows_a_nap():
    home = Home.settled()
    home.move("bedroom")
    home.set("binary_sensor.bed_occupancy", "on")
    home.wait(hours=2.8)
    assert home.alerts == []
    home.wait(hours=1)
    assert home.alerts == ["inactivity"]


def test_a_presence_sensor_that_stays_on_is_no_sign_of_life():
    home = Home.settled()
    home.set("binary_sensor.lounge_presence", "on")
    home.wait(hours=2)
    assert home.alerts == ["inactivity"]


def test_an_appliance_on_its_thermostat_is_no_sign_of_life():
    home = Home.settled()
    home.move("kitchen")
    for _ in range(12):
        home.set("sensor.oven_power", 2000)
        home.wait(minutes=5)
        home.set("sensor.oven_power", 1)
        home.wait(minutes=5)
    assert home.alerts == ["inactivity"]


def test_with_pets_motion_does_not_end_an_alert_but_the_fridge_does():
    home = Home.settled(others=True)
    hours_to_alert(home, "kitchen")
    home.potter(2)
    assert home.status == "emergency"
    home.trip("fridge_door")
    assert home.status == "ok"


def test_a_restless_cat_cannot_hide_a_stop():
    home = Home.settled(hour=8, others=True)
    home.trip("fridge_door")
    home.potter(15)
    assert home.alerts == ["inactivity"]
    assert "nothing has shown it to be Pat" in home.all(Alert)[0].message


def test_shared_sensors_are_credited_to_nobody_but_their_silence_counts():
    home = Home(shared=True)
    home.potter(2)
    assert home.status == "no_data"
    assert "shared with someone else" in home.monitor.latest(Status).reason
    home.wait(hours=4)
    assert home.alerts == ["inactivity"]
    home.walk("kitchen", "hallway", "bathroom")
    assert home.status == "no_data"


def test_a_couple_going_out_together_is_an_outing():
    home = Home(shared=True)
    home.leave()
    home.wait(hours=6)
    assert home.alerts == []


def test_with_pets_and_motion_sensors_alone_the_status_admits_it():
    home = Home(others=True)
    home.potter(1)
    assert home.status == "no_data"
    assert "motion alone cannot show" in home.monitor.latest(Status).reason


def test_with_pets_the_wait_for_a_sure_sign_runs_from_the_start():
    home = Home(others=True)
    home.set("binary_sensor.fridge_door", "off")
    home.potter(12)
    assert (home.alerts, home.status) == (["inactivity"], "emergency")


def test_a_motion_sensor_held_on_counts_as_movement_on_the_spot():
    home = Home.settled(hour=9)
    home.walk("lounge", "hallway")
    home.set("binary_sensor.kitchen_motion", "on")
    home.wait(hours=2.2)
    assert home.alerts == []
    home.wait(hours=1)
    assert home.alerts == ["inactivity"]


def test_a_stop_after_answering_the_door_is_noticed_like_any_other():
    home = Home.settled()
    home.leave()
    home.wait(minutes=2)
    assert hours_to_alert(home, "kitchen") < 2


def test_one_dead_sensor_does_not_hide_the_loss_of_all():
    home = Home.settled(hour=9)
    home.set("binary_sensor.guest_room_motion", "unavailable")
    home.bustle(25)
    assert home.status == "attention"
    home.set("sensor.phone_battery_level", 50)
    home.set_all("unavailable")
    home.wait(minutes=5)
    home.set_all("off")
    assert home.alerts == ["sensor_offline"] * 2
    home.set_all("unavailable")
    home.wait(minutes=40)
    home.command(AllIsWell)
    assert (home.alerts[2:], home.status) == (["no_data"], "no_data")


@pytest.mark.parametrize("outage", ["restart", "router"])
def test_the_deadline_holds_through_a_short_outage(outage):
    undisturbed = hours_to_alert(Home.settled(), "kitchen")
    home = Home.settled()
    home.move("kitchen")
    start = home.now
    home.wait(hours=1)
    if outage == "restart":
        home.restart(minutes=4)
    else:
        home.set_all("unavailable")
        home.wait(minutes=4)
        home.set_all("off")
    home.wait(hours=1)
    assert home.alerts == ["inactivity"]
    assert (home.all(Alert)[0].time - start) / HOUR == pytest.approx(undisturbed)


def test_a_long_power_cut_is_missing_data_until_stillness_has_been_seen():
    home = Home.settled(hour=9)
    home.move("kitchen")
    home.restart(hours=5)
    assert home.alerts == []
    home.wait(minutes=6)
    assert (home.alerts, home.status) == (["no_data"], "no_data")
    home.wait(hours=2)
    assert (home.alerts, home.status) == (["no_data", "inactivity"], "emergency")


def test_an_open_alert_survives_a_restart_without_being_raised_again():
    home = Home.settled()
    hours_to_alert(home, "kitchen")
    home.restart(minutes=1)
    home.wait(hours=1)
    assert (home.alerts, home.status) == (["inactivity"], "emergency")


def test_dead_sensors_are_missing_data_not_stillness():
    home = Home.settled()
    home.move("kitchen")
    home.set_all("unavailable")
    assert home.status == "no_data"
    home.wait(hours=20)
    assert home.alerts == ["no_data"]
    home.set_all("off")
    home.move("kitchen")
    assert home.status == "ok"


def test_stillness_in_a_room_whose_sensor_is_dead_is_missing_data():
    home = Home.settled()
    home.move("kitchen")
    home.set("binary_sensor.kitchen_motion", "unavailable")
    home.wait(hours=3)
    assert home.alerts == ["sensor_offline", "no_data"]
    assert home.status == "no_data"


def test_a_phone_on_a_table_is_not_inactivity():
    home = Home()
    home.set("sensor.phone_detected_activity", "walking")
    home.set("sensor.phone_detected_activity", "still")
    for level in range(90, 80, -1):
        home.wait(hours=1)
        home.set("sensor.phone_battery_level", level)
    assert (home.alerts, home.status) == (["no_data"], "no_data")


def test_a_worn_watch_with_no_movement_is_inactivity():
    home = Home()
    home.set("binary_sensor.watch_on_body_sensor", "on")
    for number in range(20):
        home.set("sensor.watch_heart_rate", 60 + number)
        home.wait(minutes=15)
    assert home.alerts == ["inactivity"]


def test_away_mode_pauses_and_ends_an_alert():
    home = Home.settled()
    hours_to_alert(home, "kitchen")
    home.command(SetAway, True)
    home.wait(hours=100)
    assert (home.alerts, home.status) == (["inactivity"], "paused")
    home.command(SetAway, False)
    home.wait(hours=12)
    assert home.alerts == ["inactivity", "inactivity"]


@given(
    st.lists(st.tuples(st.floats(0, DAY - 1), st.floats(HOUR, 30 * DAY), st.sampled_from("ab"))),
    st.floats(0, DAY - 1),
    st.floats(0, 100 * DAY),
)
def test_no_history_takes_a_limit_out_of_its_bounds(past, clock, watched):
    silences = Silences([(0, *silence) for silence in past], watched)
    limit = silences.limit(clock, "a", Bounds(HOUR, 3 * HOUR, 12 * HOUR))
    assert HOUR - 1 < limit.seconds <= 12 * HOUR
    assert limit.usual is None or limit.usual < limit.seconds
