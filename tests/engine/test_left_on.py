from hbp_engine.findings import Alert, AlertEnded, Status

from .home import Home


def run(home, appliance, hours, then=0):
    home.set(f"sensor.{appliance}_power", 1500)
    home.bustle(hours)
    home.set(f"sensor.{appliance}_power", then)
    home.bustle(0.5)


def test_a_hob_left_on_is_a_notice_until_it_is_off():
    home = Home.settled(hour=10)
    run(home, "hob", 4)
    (alert,), (ended,) = home.all(Alert), home.all(AlertEnded)
    assert (alert.value, alert.level) == ("appliance_left_on", "notice")
    assert alert.message == "A kitchen appliance (hob power) has been on for 3 hours."
    assert ended.note == "It stopped reporting as on at 14:00."


def test_cooking_television_and_switching_off_at_the_wall_raise_nothing():
    home = Home.settled(hour=8)
    run(home, "oven", 2, then="unavailable")
    run(home, "kitchen_tv", 5)
    assert home.alerts == []


def test_a_slow_cooker_is_learned():
    home = Home.settled(hour=7)
    for _ in range(3):
        run(home, "slow_cooker", 4)
    assert home.alerts == ["appliance_left_on"] * 2


def test_one_that_is_switched_off_during_an_outage_raises_and_teaches_nothing():
    home = Home.settled(hour=7)
    for _ in range(2):
        home.set("sensor.hob_power", 1500)
        home.bustle(0.5)
        home.states["sensor.hob_power"] = "0"
        home.restart(hours=4)
        home.bustle(0.5)
    assert home.alerts == []
    run(home, "hob", 3.2)
    assert home.alerts == ["appliance_left_on"]


def test_the_notice_outlasts_a_dropout_and_ends_when_the_appliance_is_removed():
    home = Home.settled(hour=10)
    home.set("sensor.hob_power", 1500)
    home.bustle(3.5)
    home.set("sensor.hob_power", "unavailable")
    home.wait(seconds=20)
    home.set("sensor.hob_power", 1500)
    home.bustle(0.5)
    assert (home.alerts, home.all(AlertEnded)) == (["appliance_left_on"], [])
    del home.states["sensor.hob_power"]
    home.restart()
    home.bustle(0.5)
    assert [ended.value for ended in home.all(AlertEnded)] == ["appliance_left_on"]


def test_the_notice_names_the_one_that_is_still_on():
    home = Home.settled(hour=10)
    home.set("sensor.hob_power", 1500)
    home.bustle(0.5)
    run(home, "oven", 3.5)
    (alert,) = home.monitor.latest(Status).alerts
    assert "hob power" in alert.message
