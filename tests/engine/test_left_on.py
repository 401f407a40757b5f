from hbp_engine.findings import Alert, AlertEnded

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
