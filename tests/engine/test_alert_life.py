"""Asking the person, telling the caregivers, and what their answers do."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hbp_engine.findings import (
    Alert,
    AlertAcknowledged,
    AlertEnded,
    AlertEscalated,
    AllClear,
    Concern,
    Level,
    Notify,
    Status,
)
from hbp_engine.observations import (
    Acknowledge,
    AllIsWell,
    Delivery,
    FalseAlarm,
    NeedHelp,
    SetAway,
    TestAlert,
)
from hbp_engine.units import HOUR

from .home import MONDAY, Home

CARE = {"care": {"ask": True, "caregivers": ["ann", "bob"]}}


class Family(Home):
    """A home in which every message is delivered, except to those in `unreachable`."""

    unreachable = ()
    confirms = True

    def __init__(self, hour=9, **settings):
        super().__init__(MONDAY + hour * HOUR, **{"options": CARE} | settings)
        self.began = self.now
        self.command(SetAway, True)

    def feed(self, *observations):
        before = len(self.found)
        super().feed(*observations)
        calls = [
            n for n in self.found[before:] if isinstance(n, Notify) and n.value in ("ask", "tell")
        ]
        if calls and self.confirms:
            self.feed(
                *(Delivery(self.now, n.alert.id, n.to, n.to not in self.unreachable) for n in calls)
            )

    def minutes(self, count):
        for _ in range(count):
            self.wait(minutes=1)

    def fall(self):
        self.set("binary_sensor.radar_fall", "off")
        self.set("binary_sensor.radar_fall", "on")

    def warn(self, **details):
        self.feed(Concern(self.now, "routine_change", Level.WARNING, "Changed.", **details))

    @property
    def messages(self):
        return [(round((n.time - self.began) / 60), n.value, n.to) for n in self.all(Notify)]

    @property
    def alert_id(self):
        return self.all(Alert)[-1].id


def test_the_person_is_asked_and_then_the_caregivers_in_turn_until_one_acknowledges():
    home = Family()
    home.fall()
    home.minutes(8)
    home.command(Acknowledge, home.alert_id, "Bob")
    home.minutes(30)
    assert home.messages == [
        (0, "ask", "person"),
        (1, "tell", "ann"),
        (4, "tell", "bob"),
        (7, "tell", "ann"),
        *((8, "acknowledged", to) for to in ("person", "ann", "bob")),
    ]
    assert home.all(Notify)[1].note == "Pat was asked, and has not answered."
    assert home.all(AlertAcknowledged)[0].by == "Bob"
    assert home.monitor.latest(Status).reason.endswith("Bob is dealing with it.")
    home.command(AllIsWell, home.alert_id, "Bob")
    assert [n.to for n in home.all(Notify) if n.value == "ended"] == ["person", "ann", "bob"]


def test_an_answer_in_time_disturbs_nobody():
    home = Family()
    home.fall()
    home.command(AllIsWell, home.alert_id)
    home.minutes(10)
    assert home.messages == [(0, "ask", "person"), (0, "ended", "person")]


def test_asking_for_help_tells_at_once_and_outlasts_the_detector_s_all_clear():
    home = Family()
    home.feed(Concern(home.now, "inactivity", Level.WARNING, "Still."))
    home.command(NeedHelp, home.alert_id)
    home.feed(AllClear(home.now, "inactivity"))
    assert home.messages == [(0, "ask", "person"), (0, "tell", "ann")]
    assert (home.all(Notify)[1].note, home.status) == ("Pat has asked for help.", "emergency")


def test_asking_for_help_on_an_alert_that_is_over_raises_a_new_one():
    home = Family()
    home.command(NeedHelp, "fall-1")
    assert (home.alerts, home.messages) == (["help"], [(0, "tell", "ann")])


def test_a_late_answer_does_not_touch_a_newer_alert():
    home = Family()
    home.fall()
    for answer in (AllIsWell, Acknowledge, FalseAlarm):
        home.command(answer, "fall-1")
    home.minutes(1)
    assert home.messages[-1] == (1, "tell", "ann")


def test_a_help_button_skips_the_question():
    home = Family(hour=3)
    home.set("binary_sensor.sos_button", "unavailable")
    home.set("binary_sensor.sos_button", "on")
    assert home.messages == [(0, "tell", "ann")]


def test_a_second_fall_is_not_hidden_by_an_acknowledged_first():
    home = Family()
    home.fall()
    home.command(Acknowledge)
    home.wait(hours=5)
    home.fall()
    assert home.alerts == ["fall", "fall"]
    assert home.messages[-1] == (300, "ask", "person")


def test_a_call_for_help_outlasts_the_alert_that_replaces_it():
    home = Family()
    home.feed(Concern(home.now, "fall", Level.URGENT, "Fell.", "first"))
    home.command(NeedHelp, home.alert_id)
    home.command(Acknowledge)
    home.minutes(5)
    home.feed(Concern(home.now, "fall", Level.URGENT, "Fell.", "second"))
    home.feed(AllClear(home.now, "fall", "first"), AllClear(home.now, "fall", "second"))
    home.minutes(1)
    assert home.messages[-1] == (6, "tell", "ann")


def test_a_radar_that_flickers_does_not_call_again():
    home = Family()
    home.fall()
    home.command(Acknowledge)
    home.minutes(2)
    home.fall()
    assert home.alerts == ["fall"]


def test_a_radar_that_went_on_during_a_restart_is_noticed_once():
    home = Family()
    home.set("binary_sensor.radar_fall", "off")
    home.states["binary_sensor.radar_fall"] = "on"
    for _ in range(2):
        home.restart(minutes=1)
        home.command(AllIsWell)
    assert home.alerts == ["fall"]


def test_a_dead_help_button_is_reported():
    home = Home.settled()
    home.set("binary_sensor.sos_button", "unavailable")
    home.potter(1)
    assert (home.alerts, home.status) == (["sensor_offline"], "attention")


def test_asking_for_help_during_a_test_is_real():
    home = Family()
    home.command(TestAlert)
    home.command(NeedHelp, home.alert_id)
    home.minutes(20)
    assert [alert.value for alert in home.monitor.latest(Status).alerts] == ["help"]


def test_an_acknowledged_warning_calls_again_when_it_turns_urgent():
    home = Family()
    home.feed(Concern(home.now, "inactivity", Level.WARNING, "Still."))
    home.command(Acknowledge)
    home.minutes(30)
    home.feed(Concern(home.now, "inactivity", Level.URGENT, "Still."))
    assert home.messages[-1] == (30, "tell", "ann")


def test_the_end_of_a_warning_waits_for_the_morning():
    home = Family(hour=21)
    home.warn()
    home.wait(hours=5)
    home.feed(AllClear(home.now, "routine_change"))
    home.wait(hours=6)
    assert {minute for minute, news, _ in home.messages if news == "ended"} == {600}


def test_a_message_that_cannot_be_sent_goes_to_the_next_contact():
    home = Family()
    home.unreachable = ("person", "ann")
    home.fall()
    assert home.messages == [(0, "ask", "person"), (0, "tell", "ann"), (0, "tell", "bob")]


def test_with_the_internet_down_it_keeps_trying_without_spinning():
    home = Family()
    home.unreachable = ("person", "ann", "bob")
    home.fall()
    home.minutes(3)
    assert [minute for minute, _, to in home.messages if to == "bob"] == [0, 1, 2, 3]


def test_a_warning_waits_for_the_morning_and_is_told_although_the_person_is_fine():
    home = Family(hour=0)
    home.warn(lasting=True)
    home.wait(hours=7)
    home.command(AllIsWell)
    assert home.messages == [(420, "ask", "person"), (420, "tell", "ann")]
    assert home.all(Notify)[1].note == "Pat says that all is well."


def test_a_warning_that_becomes_urgent_breaks_the_quiet_hours():
    home = Family(hour=2)
    home.feed(Concern(home.now, "inactivity", Level.WARNING, "Still."))
    home.minutes(30)
    home.feed(Concern(home.now, "inactivity", Level.URGENT, "Still."))
    assert home.messages == [(30, "ask", "person")]


def test_quiet_hours_end_on_the_wall_clock_when_summer_time_begins():
    home = Family(time_zone="Europe/Berlin")
    home.now = home.profile.local(0).fromisoformat("2027-03-28T00:30+01:00").timestamp()
    home.warn()
    home.wait(hours=9)
    assert f"{home.profile.local(home.all(Notify)[0].time):%H:%M}" == "07:00"


def test_a_notice_disturbs_nobody():
    home = Family()
    home.feed(Concern(home.now, "no_data", Level.NOTICE, "A sensor is off."))
    home.wait(hours=5)
    assert home.messages == []


def test_an_ending_does_not_read_as_all_clear_while_another_alert_is_open():
    home = Family()
    home.warn()
    home.fall()
    home.feed(AllClear(home.now, "routine_change"))
    assert "But: Pat may have fallen" in home.all(Notify)[-1].note


def test_a_test_goes_round_once_and_leaves_the_status_alone():
    home = Family(hour=23)
    home.command(TestAlert)
    assert home.status == "paused"
    home.minutes(20)
    assert [m for m in home.messages if m[1] != "ended"] == [
        (0, "ask", "person"),
        (1, "tell", "ann"),
        (4, "tell", "bob"),
    ]
    assert home.monitor.latest(Status).alerts == ()


@pytest.mark.parametrize("minute", range(9))
def test_a_restart_at_any_step_resumes_it(minute):
    steady, restarted = Family(), Family()
    for home in (steady, restarted):
        home.fall()
        home.minutes(minute)
    restarted.restart()
    for home in (steady, restarted):
        home.minutes(10)
    assert restarted.messages == steady.messages


@pytest.mark.parametrize(("minute", "to"), [(0, "person"), (1, "ann")])
def test_a_message_that_a_power_cut_may_have_swallowed_is_sent_again(minute, to):
    home = Family()
    home.confirms = False
    home.fall()
    home.minutes(minute)
    home.restart()
    assert [message[2] for message in home.messages[-2:]] == [to, to]


def test_false_alarms_stretch_the_silence_limit_only_so_far():
    home = Home.settled(hour=13)
    delays = []
    for _ in range(6):
        home.command(SetAway, True)
        home.wait(hours=21.5)
        home.command(SetAway, False)
        home.move("kitchen")
        start = home.now
        home.wait(hours=2.5)
        delays.append(home.all(Alert)[-1].time - start)
        home.command(FalseAlarm)
    assert delays[1] > delays[0] * 1.09
    assert delays[-1] < delays[0] * 1.35
    assert home.all(AlertEnded)[-1].outcome == "false_alarm"


STEPS = st.sampled_from(
    [
        Family.fall,
        Family.warn,
        Family.restart,
        lambda home: home.minutes(2),
        lambda home: setattr(home, "unreachable", ("person", "ann")),
        *(
            lambda home, c=c: home.command(c)
            for c in (AllIsWell, NeedHelp, Acknowledge, FalseAlarm, TestAlert)
        ),
    ]
)


@given(st.lists(STEPS, max_size=12))
def test_whatever_came_before_an_unanswered_fall_reaches_a_caregiver(steps):
    home = Family()
    for step in steps:
        step(home)
    home.minutes(16)
    home.fall()
    fell = home.now
    home.minutes(8)
    assert not home.monitor.failures
    assert any(
        (n.value, n.to, n.alert.value) == ("tell", "bob", "fall") and n.time >= fell
        for n in home.all(Notify)
    )


@pytest.mark.parametrize(("hour", "minutes"), [(9, 45), (21.5, 30), (23, 0)])
def test_any_warning_is_urgent_when_its_concern_says_or_at_nightfall(hour, minutes):
    home = Family(hour)
    home.feed(Concern(home.now, "stove", Level.WARNING, "The stove is on.", urgent_after=45 * 60))
    home.restart()
    home.minutes(60)
    (escalated,) = home.all(AlertEscalated)
    assert escalated.time - home.began == minutes * 60
