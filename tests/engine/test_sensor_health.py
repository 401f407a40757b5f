"""Sensors that sleep, die, stick or run flat: named once, and never blamed on the person."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hbp_engine.detectors.coverage import CoverageDetector
from hbp_engine.detectors.coverage.calendar import CalendarDetector
from hbp_engine.detectors.falls.signals import SignalsDetector
from hbp_engine.findings import (
    Alert,
    Away,
    Coverage,
    DayEnded,
    HomeLayout,
    Notify,
    SensorHealth,
    SignOfLife,
    Status,
)
from hbp_engine.observations import Availability, BatteryLevel, Role, Source

from .home import ROOMS, Home

TOUR = ("bedroom", "hallway", "bathroom", "hallway", "kitchen", "hallway", "lounge", "hallway")
DOOR, BUTTON = "binary_sensor.front_door", "binary_sensor.sos_button"


class Flat(Home):
    """Rooms round a hall, watched only for the sensors' health."""

    def __init__(self, **settings):
        super().__init__(
            detectors=[CoverageDetector, SignalsDetector, CalendarDetector], **settings
        )
        self.set_all("off")
        self.set(DOOR, "off")

    def tour(self, hours, rooms=TOUR, dead=()):
        """Go round once an hour, staying a while in each room but the hall."""
        for _ in range(hours):
            end = self.now + 3600
            for room in rooms:
                if room not in dead:
                    self.trip(room if room.endswith("door") else f"{room}_motion")
                self.wait(minutes=0.2 if room == "hallway" else 5)
            self.feed(SignOfLife(self.now, None, Role.MOTION, True))
            self.wait(seconds=end - self.now)

    def nap(self, room):
        self.move(room)
        self.wait(minutes=20)
        self.set(f"binary_sensor.{room}_motion", "unavailable")

    @property
    def coverage(self):
        return self.monitor.latest(Coverage)

    @property
    def told(self):
        return [(alert.value, alert.level) for alert in self.all(Alert)]

    @property
    def open(self):
        return [(alert.value, alert.level) for alert in self.monitor.latest(Status).alerts]

    @property
    def message(self):
        return self.monitor.latest(Status).alerts[0].message


def sleepy():
    home = Flat()
    home.wait(minutes=20)
    home.set_all("unavailable")
    home.wait(minutes=10)
    for room in ROOMS:
        home.nap(room)
    return home


def test_sleeping_sensors_work_through_the_night_and_a_restart():
    home = sleepy()
    home.wait(hours=10)
    home.restart(minutes=2)
    home.wait(hours=2)
    assert (home.told, home.coverage.home, home.coverage.dark_rooms) == ([], True, ())
    assert len(home.monitor.latest(SensorHealth).asleep) == len(ROOMS)


def test_a_sleeping_sensor_that_never_wakes_is_named():
    home = sleepy()
    for _ in range(40):
        for room in ROOMS[1:4]:
            home.nap(room)
    assert home.coverage.dark_rooms == ("bedroom", "lounge")
    assert home.open == [("sensor_offline", "warning")]


def test_sleeping_sensors_that_lose_their_bridge_are_no_data():
    home = sleepy()
    home.move("kitchen")
    home.move("hallway")
    home.wait(minutes=3)
    home.set_all("unavailable")
    home.wait(hours=1)
    assert (home.alerts, home.status) == (["no_data"], "no_data")


def test_one_return_with_a_trigger_does_not_excuse_a_sensor_for_good():
    home = Flat()
    home.nap("kitchen")
    home.wait(minutes=5)
    home.tour(3)
    home.nap("kitchen")
    assert home.coverage.dark_rooms == ("kitchen",)


def test_a_dead_front_door_is_named_once_and_outings_are_not_seen():
    home = Flat()
    assert home.coverage.exits
    home.set(DOOR, "unavailable")
    home.tour(12)
    home.restart(minutes=5)
    home.tour(12)
    assert home.told == [("sensor_offline", "warning")]
    assert "front door" in home.message.casefold()
    assert not home.coverage.exits
    assert "outings can't be seen" in home.coverage.reason
    home.set(DOOR, "off")
    home.tour(1)
    assert (home.open, home.coverage.exits) == ([], True)


def test_a_second_fault_reaches_a_family_that_knows_of_the_first():
    home = Flat()
    home.set(DOOR, "unavailable")
    home.wait(hours=3)
    home.set(BUTTON, "unavailable")
    home.wait(hours=1)
    assert home.told == [("sensor_offline", "warning")] * 2
    assert "would not call" in home.message
    assert "front door" in home.message.casefold()


def test_a_fault_that_stays_for_weeks_stops_calling_and_stays_shown():
    home = Flat(options={"care": {"caregivers": ["ann"]}})
    home.set(DOOR, "unavailable")
    home.wait(hours=4 * 24)
    sent = len(home.all(Notify))
    home.wait(hours=20 * 24)
    assert 0 < sent == len(home.all(Notify))
    assert home.open == [("sensor_offline", "notice")]


def test_a_door_that_drops_out_every_night_does_not_call_every_night():
    home = Flat()
    for _ in range(10):
        home.set(DOOR, "unavailable")
        home.wait(hours=5)
        home.set(DOOR, "off")
        home.wait(hours=19)
    assert [level for _, level in home.told].count("warning") == 2


@pytest.mark.parametrize("room", ["hallway", "lounge"])
def test_a_sensor_that_dies_silently_is_named_until_it_fires(room):
    home = Flat()
    home.tour(72)
    home.tour(30, dead=[room])
    assert home.told == [("sensor_offline", "warning")]
    assert room in home.message.casefold()
    assert "Pat" not in home.message
    assert home.coverage.dark_rooms == (room,)
    home.tour(1)
    assert (home.open, home.coverage.dark_rooms) == ([], ())


def test_a_fridge_that_opens_in_an_empty_kitchen_names_the_sensor():
    rooms = ("lounge", "hallway", "kitchen", "fridge_door", "kitchen", "hallway")
    home = Flat()
    home.tour(72, rooms)
    home.tour(24, rooms, dead=["kitchen", "fridge_door"])
    assert home.told == []
    home.tour(8, rooms, dead=["kitchen"])
    assert home.coverage.dark_rooms == ("kitchen",)


@pytest.mark.parametrize("rooms", [(), ("bathroom",) * 5], ids=["still", "on the floor"])
def test_somebody_who_has_stopped_is_no_dead_sensor(rooms):
    home = Flat()
    home.tour(72)
    home.tour(72, rooms)
    assert (home.told, home.coverage.dark_rooms) == ([], ())


def test_a_guest_room_may_go_unused():
    home = Flat()
    for _ in range(3):
        home.tour(1, (*TOUR, "guest_room", "hallway"))
        home.tour(23)
    home.tour(7 * 24)
    assert home.told == []


def test_days_count_again_when_a_room_stays_dark():
    home = Flat()
    home.tour(39)
    home.set("binary_sensor.kitchen_motion", "unavailable")
    home.tour(5 * 24 + 1, dead=["kitchen"])
    days = home.all(DayEnded)[1:]
    assert [day.learnable for day in days] == [True, False, False, False, True, True]
    assert days[-1].dark_rooms == ("kitchen",)


@pytest.mark.parametrize("name", ["lounge_motion", "lounge_presence", "bed_occupancy"])
def test_a_sensor_that_stays_on_is_stuck_only_if_the_person_is_seen_elsewhere(name):
    home = Flat()
    home.set(f"binary_sensor.{name}", "on")
    home.tour(20, ["kitchen"])
    assert home.told == []
    home.tour(6, ["kitchen", "hallway", "bathroom"])
    assert home.told == [("sensor_fault", "notice" if "presence" in name else "warning")]
    assert home.coverage.dark_rooms == (("lounge",) if "motion" in name else ())
    home.set(f"binary_sensor.{name}", "off")
    home.wait(hours=1)
    assert home.open == []


def test_a_cat_does_not_make_a_radar_over_somebody_seem_stuck():
    home = Flat(others=True)
    home.set("binary_sensor.lounge_presence", "on")
    home.tour(48, ["kitchen", "hallway"])
    assert home.told == []


def test_a_help_button_that_stays_on_is_stuck():
    home = Flat()
    home.set(BUTTON, "off")
    home.set(BUTTON, "on")
    home.restart(minutes=2)
    home.wait(minutes=10)
    assert home.told == [("help", "urgent"), ("sensor_fault", "warning")]
    assert "stuck" in home.all(Alert)[-1].message


@pytest.mark.parametrize(("minutes", "doubted"), [(0, True), (5, False)])
def test_a_press_straight_after_a_reconnection_says_so(minutes, doubted):
    home = Flat()
    home.set(BUTTON, "unavailable")
    home.wait(minutes=3)
    home.set(BUTTON, "2026-01-01T10:00:00+00:00")
    home.wait(minutes=minutes, seconds=2)
    home.set(BUTTON, home.profile.local(home.now).isoformat())
    assert ("had just reconnected" in home.message) is doubted
    home.wait(hours=1)
    assert home.told == [("help", "urgent")]


@pytest.mark.parametrize(("name", "level"), [("Hall sensor", "notice"), ("Red knob", "warning")])
def test_a_low_battery_disturbs_the_family_only_if_it_is_a_help_buttons(name, level):
    home, battery = Flat(), Source("battery", Role.BATTERY, name=name)
    home.feed(Availability(home.now, Source("b", Role.HELP_BUTTON, name="Red knob action"), True))
    for low in (True, False, True):
        home.feed(BatteryLevel(home.now, battery, low))
        home.wait(minutes=5)
    assert home.told == [("sensor_fault", level)]
    assert name in home.message


def test_a_noisy_sensor_is_a_notice_and_still_watches():
    home = Flat()
    home.feed(HomeLayout(home.now, 5, ("binary_sensor.lounge_motion",)))
    assert (home.told, home.coverage.dark_rooms) == ([("sensor_fault", "notice")], ())
    assert "by itself" in home.message


def test_an_empty_home_names_only_what_a_call_for_help_needs():
    home = Flat()
    home.feed(Away(home.now, True))
    home.set(DOOR, "unavailable")
    home.wait(hours=30)
    assert home.told == []
    home.set(BUTTON, "unavailable")
    home.wait(hours=1)
    assert home.alerts == ["sensor_offline"]


@pytest.mark.parametrize(("places", "limits"), [(1, ["one_place"]), (2, ["two_places"]), (3, [])])
def test_coverage_says_what_it_cannot_tell(places, limits):
    home = Home(detectors=[CoverageDetector])
    home.set_all("off")
    home.feed(HomeLayout(home.now, places))
    coverage = home.monitor.latest(Coverage)
    assert coverage.limits == (*limits, "no_exits")
    assert "leaving can't be seen" in coverage.reason


def test_a_wall_switch_carries_the_watch_in_a_home_with_pets():
    home = Home(detectors=[CoverageDetector], others=True)
    home.set_all("off")
    assert not home.value(Coverage)
    home.feed(Availability(home.now, Source("switch", Role.CONTROL), True))
    assert home.value(Coverage)


ENTITIES = [DOOR, "binary_sensor.bed_occupancy", *(f"binary_sensor.{r}_motion" for r in ROOMS)]
STEPS = st.tuples(
    st.sampled_from([*ENTITIES, "restart"]),
    st.sampled_from(["on", "off", "unavailable"]),
    st.sampled_from([0, 1, 20, 200, 3000]),
)


@settings(max_examples=60)
@given(st.lists(STEPS, max_size=30))
def test_whatever_went_wrong_no_alert_outlasts_sound_sensors(steps):
    home = Flat()
    for entity_id, state, minutes in steps:
        home.restart() if entity_id == "restart" else home.set(entity_id, state)
        home.wait(minutes=minutes)
    for entity_id in ENTITIES:
        for state in ("off", "on", "off"):
            home.set(entity_id, state)
    home.wait(hours=25)
    assert (home.monitor.failures, home.open, home.coverage.dark_rooms) == ((), [], ())
