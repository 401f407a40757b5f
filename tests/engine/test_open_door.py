from hbp_engine.findings import Alert, AlertEnded
from hbp_engine.observations import AllIsWell

from .home import Home

DOOR = "binary_sensor.front_door"


def air(home, hours):
    home.set(DOOR, "on")
    home.bustle(hours)
    home.set(DOOR, "off")
    home.bustle(0.5)


def test_a_door_left_open_is_a_warning_until_it_is_closed():
    home = Home.settled(hour=10)
    air(home, 1.5)
    (alert,), (ended,) = home.all(Alert), home.all(AlertEnded)
    assert (alert.value, alert.level) == ("door_open", "warning")
    assert alert.message == (
        "The outside door (front door) has been open for 1 hour, since 10:00. "
        "It is not usually left open."
    )
    assert (ended.note, home.status) == ("The door was closed at 11:30.", "ok")


def test_at_night_it_is_urgent_and_sooner():
    home = Home.settled(hour=23)
    home.set(DOOR, "on")
    home.walk("hallway", "bedroom")
    home.wait(minutes=30)
    assert [(alert.value, alert.level) for alert in home.all(Alert)] == [("door_open", "urgent")]


def test_a_habit_of_airing_is_learned():
    home = Home.settled(hour=8)
    for _ in range(4):
        air(home, 2.5)
    assert home.alerts == ["door_open"] * 2


def test_the_wait_holds_through_a_restart_and_an_answer_ends_it():
    home = Home.settled(hour=10)
    home.set(DOOR, "on")
    home.bustle(0.5)
    home.restart(minutes=5)
    home.bustle(0.5)
    home.command(AllIsWell)
    home.bustle(3)
    assert (home.alerts, home.status) == (["door_open"], "ok")


def test_a_door_that_was_closed_during_an_outage_ends_the_alert():
    home = Home.settled(hour=10)
    home.set(DOOR, "on")
    home.bustle(1.5)
    home.states[DOOR] = "off"
    home.restart(minutes=5)
    assert home.status == "ok"


def test_walking_out_at_night_and_leaving_it_open_is_one_alert():
    home = Home.settled(hour=3)
    home.move("hallway")
    home.set(DOOR, "on")
    home.wait(hours=2)
    assert home.alerts == ["night_exit"]
