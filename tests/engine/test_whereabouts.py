"""Rooms, outings, activity, away mode, and which days count."""

from datetime import date

import pytest

from hbp_engine.findings import Activity, Away, DayEnded, Room, Whereabouts
from hbp_engine.observations import SetAway
from hbp_engine.simulator import simulate
from hbp_engine.units import DAY, HOUR

from .home import Home


def test_the_room_follows_the_sensors_and_is_reported_on_change():
    home = Home()
    for name in ("kitchen_motion", "fridge_door", "living_room_motion", "living_room_occupancy"):
        home.trip(name)
    assert [room.value for room in home.all(Room)] == ["kitchen", "living_room"]


def test_the_room_outlasts_a_reboot_but_not_the_loss_of_its_sensor():
    home = Home()
    home.move("kitchen")
    home.set("binary_sensor.kitchen_motion", "unavailable")
    home.wait(minutes=5)
    assert home.value(Room) == "kitchen"
    home.wait(minutes=10)
    assert (home.value(Room), home.value(Activity)) == ("unknown", "unknown")


def test_the_door_and_then_quiet_is_an_outing_dated_from_the_door():
    home = Home()
    home.leave()
    left = home.now - 10
    home.wait(hours=1)
    assert (home.all(Whereabouts)[0].since, home.value(Room)) == (left, "unknown")
    home.trip("front_door")
    home.move("hallway")
    assert (home.value(Whereabouts), home.value(Room)) == ("home", "hallway")


def test_answering_the_door_is_no_outing():
    home = Home()
    home.leave()
    home.potter(1)
    assert home.all(Whereabouts) == []


def test_coming_home_with_a_dead_phone_counts_as_home():
    home = Home()
    home.set("person.pat", "not_home")
    assert home.value(Whereabouts) == "out"
    home.wait(hours=2)
    home.trip("front_door")
    home.walk("hallway", "kitchen")
    home.restart(minutes=1)
    assert (home.value(Whereabouts), home.value(Room)) == ("home", "kitchen")


def test_a_cat_does_not_bring_the_person_home():
    home = Home(others=True)
    home.set("person.pat", "home")
    home.set("person.pat", "not_home")
    home.potter(1)
    assert home.value(Whereabouts) == "out"


def test_the_home_network_is_learned_and_overrules_a_drifting_position():
    home = Home()
    home.set("person.pat", "home")
    home.set("sensor.phone_wi_fi_connection", "Ours")
    home.wait(hours=9)
    home.set("sensor.phone_wi_fi_connection", "<not connected>")
    home.set("person.pat", "not_home")
    home.set("sensor.phone_wi_fi_connection", "Cafe")
    assert home.value(Whereabouts) == "out"
    home.set("sensor.phone_wi_fi_connection", "Ours")
    assert home.value(Whereabouts) == "home"
    home.set("person.pat", "home")
    home.set("person.pat", "not_home")
    assert home.value(Whereabouts) == "home"


def test_the_home_shows_walking_although_the_phone_lies_still():
    home = Home()
    home.set("sensor.phone_detected_activity", "still")
    home.move("kitchen")
    home.wait(minutes=10)
    home.set("binary_sensor.bed_occupancy", "on")
    assert [activity.value for activity in home.all(Activity)][:3] == ["still", "walking", "still"]
    assert home.value(Activity) == "lying"


def test_a_dead_phone_does_not_keep_its_activity():
    home = Home()
    home.set("sensor.phone_activity", "Automotive")
    assert home.value(Activity) == "vehicle"
    home.wait(hours=3)
    assert home.value(Activity) == "unknown"


def test_away_mode_outlasts_an_errand_and_ends_when_the_phone_returns():
    home = Home()
    home.set("person.pat", "home")
    home.command(SetAway, True)
    for hours, away in ((1, True), (72, False)):
        home.set("person.pat", "not_home")
        home.wait(hours=hours)
        home.set("person.pat", "home")
        assert home.value(Away) is away


def test_away_mode_outlasts_a_neighbour_and_ends_when_somebody_stays():
    home = Home()
    home.command(SetAway, True)
    home.leave()
    for hours, away in ((0.3, True), (3, False)):
        home.wait(hours=48)
        home.trip("front_door")
        home.potter(hours)
        assert home.value(Away) is away
        home.leave()


def test_partial_days_outages_holidays_and_emergencies_are_not_learned():
    home = Home()

    def live(days):
        home.live(simulate(home.now + 1, home.now // DAY * DAY + days * DAY + 100, home.profile))

    live(2)
    home.restart(hours=5)
    live(1)
    home.command(SetAway, True)
    live(1)
    home.command(SetAway, False)
    home.wait(hours=13)
    live(2)
    verdicts = [(day.usable, day.learnable) for day in home.all(DayEnded)]
    partial = outage = holiday = (False, False)
    assert verdicts == [partial, (True, True), outage, holiday, (True, False), (True, True)]


@pytest.mark.parametrize(("day", "hours"), [(date(2026, 3, 29), 23), (date(2026, 10, 25), 25)])
def test_days_follow_the_clock_change(day, hours):
    home = Home(Home(time_zone="Europe/Berlin").profile.midnight(day), time_zone="Europe/Berlin")
    home.move("kitchen")
    home.wait(hours=30)
    (ended,) = home.all(DayEnded)
    assert (ended.date, ended.end - ended.start) == (day.isoformat(), hours * HOUR)


def test_away_mode_ends_although_the_door_opens_before_the_phone_is_home():
    home = Home()
    home.command(SetAway, True)
    home.set("person.pat", "not_home")
    home.wait(hours=72)
    home.trip("front_door")
    home.set("person.pat", "home")
    assert home.value(Away) is False


def test_away_mode_ends_when_the_trip_is_called_off():
    home = Home()
    home.command(SetAway, True)
    home.live(simulate(home.now, home.now + 1.3 * DAY, home.profile, seed=3))
    assert home.value(Away) is False


def test_a_watch_left_on_the_home_network_does_not_bring_the_person_home():
    home = Home()
    for network in ("Ours", "<not connected>"):
        for device in ("phone", "watch"):
            home.set(f"sensor.{device}_wi_fi_connection", network)
        home.wait(hours=9)
    home.set("person.pat", "not_home")
    home.set("sensor.watch_wi_fi_connection", "Ours")
    assert home.value(Whereabouts) == "out"
