"""The room from simulated signal strength, and how it is fused with the home's sensors."""

import json
from dataclasses import replace
from heapq import merge
from operator import attrgetter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import rooms as benchmark
from hbp_engine import Monitor, Profile
from hbp_engine.cli.taught import Taught, learn_rooms
from hbp_engine.detectors.presence.evidence import HomeSignsDetector
from hbp_engine.detectors.presence.outings import OutingsDetector
from hbp_engine.detectors.presence.room import RoomDetector
from hbp_engine.findings import Room, RoomConfidence, RoomLesson, RoomQuality, SignOfLife
from hbp_engine.observations import (
    ForgetRooms,
    ReceiverHealth,
    Role,
    RoomHint,
    SignalStrength,
    Source,
    TeachRoom,
)
from hbp_engine.simulator import simulate
from hbp_engine.simulator.radio import Tag, follow, receiver
from hbp_engine.testing import check_detector, simulated_observations
from hbp_engine.units import HOUR, MINUTE

from .home import MONDAY, ROOMS, Home

BERMUDA = Source("sensor.tag_area", Role.ROOM_SENSOR)
BY_TIME = attrgetter("time")


class RadioHome(Home):
    """The first tag is the one that is carried."""

    def __init__(self, *tags, **settings):
        super().__init__(detectors=[HomeSignsDetector, OutingsDetector, RoomDetector], **settings)
        self.tags = list(tags)

    def wait(self, hours=0, minutes=0, seconds=0):
        start = self.now
        self.now += hours * HOUR + minutes * MINUTE + seconds
        self.feed(*merge(*(tag.readings(start, self.now) for tag in self.tags), key=BY_TIME))
        assert not self.monitor.failures

    def carry_to(self, room, seconds=60):
        self.tags[0].carry_to(room)
        self.wait(seconds=seconds)
        return self.room

    def teach(self, *rooms):
        for room in rooms:
            self.carry_to(room, 20)
            self.command(TeachRoom, room)
            while self.monitor.latest(RoomLesson).outcome == "running":
                self.carry_to(room, 10)

    def hint(self, room, seconds=0):
        self.feed(RoomHint(self.now, BERMUDA, room))
        self.wait(seconds=seconds)

    @property
    def room(self):
        return self.value(Room)

    @property
    def radio_signs(self):
        return [sign for sign in self.all(SignOfLife) if sign.role is Role.SIGNAL_STRENGTH]

    @property
    def learned(self):
        quality = self.monitor.latest(RoomQuality)
        return quality.rooms if quality else ()


@pytest.mark.parametrize("period", [0.3, 5, 40])
def test_the_receivers_rooms_are_enough_to_begin_with(period):
    home = RadioHome(Tag(period=period))
    assert tuple(home.carry_to(room, 130) for room in ROOMS) == ROOMS
    assert home.value(RoomConfidence) >= 60
    assert "unknown" not in [room.value for room in home.all(Room)]


def test_receivers_that_report_out_of_step_are_heard_together():
    home = RadioHome()
    for second in range(600):
        room = ROOMS[second % 5]
        rssi = -62 if room == "kitchen" else -76
        home.feed(SignalStrength(home.now, "tag", room, rssi - second % 3, room))
        home.wait(seconds=1.1)
        if second == 10:
            home.found.clear()
    assert (home.room, home.all(Room)) == ("kitchen", [])


def test_teaching_places_a_tag_among_receivers_without_rooms():
    home = RadioHome(Tag(placed=False))
    home.wait(minutes=1)
    assert home.room is None
    home.teach(*ROOMS)
    home.restart(minutes=1)
    assert tuple(home.carry_to(room) for room in ROOMS) == ROOMS
    assert home.learned == tuple(sorted(ROOMS))
    assert home.value(RoomQuality) >= 90


def test_a_lesson_shows_its_progress_and_outlasts_a_restart():
    home = RadioHome(Tag("kitchen"))
    home.command(TeachRoom, "kitchen")
    home.wait(seconds=30)
    home.restart()
    home.wait(seconds=30)
    lessons = home.all(RoomLesson)
    assert [lesson.value for lesson in lessons] == list(range(0, 101, 10))
    assert (lessons[-1].outcome, home.value(RoomQuality)) == ("done", None)


def test_a_lesson_can_be_called_off_or_hear_nothing():
    home = RadioHome()
    home.command(TeachRoom, "kitchen")
    home.command(TeachRoom, None)
    home.command(TeachRoom, "lounge")
    home.wait(minutes=1)
    outcomes = [lesson.outcome for lesson in home.all(RoomLesson)]
    assert outcomes == ["running", "cancelled", "running", "no_signal"]


def test_a_slow_tag_gets_a_longer_lesson_and_a_longer_time_out():
    home = RadioHome(Tag("kitchen", period=4 * MINUTE))
    home.wait(minutes=41)
    home.teach("kitchen")
    assert (home.all(RoomLesson)[-1].outcome, home.learned) == ("done", ("kitchen",))
    home.tags.clear()
    home.wait(minutes=10)
    assert [room.value for room in home.all(Room)] == ["kitchen"]
    home.wait(minutes=3)
    assert (home.room, home.value(RoomConfidence)) == ("unknown", None)


def test_rooms_that_sound_alike_are_named():
    home = RadioHome(Tag("kitchen", placed=False))
    for room in ("kitchen", "pantry"):
        home.command(TeachRoom, room)
        home.wait(minutes=1)
    quality = home.monitor.latest(RoomQuality)
    assert quality.value < 80
    assert set(quality.confused[0][:2]) == {"kitchen", "pantry"}


def test_a_room_or_all_can_be_forgotten():
    home = RadioHome(Tag(placed=False))
    home.teach("bedroom", "kitchen")
    home.command(ForgetRooms, "kitchen")
    assert (home.learned, home.room) == (("bedroom",), "unknown")
    home.command(ForgetRooms)
    assert (home.learned, home.carry_to("bedroom")) == ((), "unknown")


def test_labelled_readings_are_lessons():
    home, tag = RadioHome(), Tag(period=10, placed=False)
    for room in ("bedroom", "kitchen"):
        tag.carry_to(room)
        home.feed(*(replace(r, taught=room) for r in tag.readings(home.now, home.now + 200)))
        home.wait(seconds=200)
    home.tags = [tag]
    assert (home.learned, home.carry_to("bedroom")) == (("bedroom", "kitchen"), "bedroom")


def test_a_long_doubt_between_two_receivers_is_unknown():
    home = RadioHome()
    for lounge in [-90] * 10 + [-60] * 120:
        home.feed(
            SignalStrength(home.now, "tag", "a", -60, "kitchen"),
            SignalStrength(home.now, "tag", "b", lounge, "lounge"),
        )
        home.wait(seconds=10)
    assert [room.value for room in home.all(Room)] == ["kitchen", "unknown"]


@pytest.mark.parametrize(("period", "noise"), [(2, 3), (5, 6), (40, 4)])
def test_a_phone_that_lies_between_rooms_neither_flaps_nor_shows_life(period, noise):
    tag = Tag(period=period, noise=noise)
    tag.rooms.remove("hallway")
    tag.position = tag.goal = (5.0, 8.5)
    home = RadioHome(tag)
    home.wait(hours=4)
    assert len(home.all(Room)) <= 10
    assert len(home.all(RoomConfidence)) <= 40
    assert not home.radio_signs


def test_a_walk_to_another_room_is_an_uncertain_sign_of_life():
    home = RadioHome(Tag())
    home.wait(minutes=2)
    assert not home.radio_signs
    home.carry_to("kitchen")
    assert (home.radio_signs[-1].room, home.radio_signs[-1].certain) == ("kitchen", False)


def test_a_phone_on_the_bedside_table_does_not_hold_the_room_or_teach():
    home = RadioHome(Tag("bedroom", period=2))
    home.wait(minutes=5)
    home.potter(hours=1.5, room="kitchen")
    home.wait(minutes=30)
    assert [room.value for room in home.all(Room)] == ["bedroom", "kitchen"]
    assert (home.learned, home.value(RoomConfidence)) == ((), None)


def test_a_carried_tag_leads_on_to_a_room_without_a_motion_sensor():
    home = RadioHome(Tag("bedroom"))
    home.wait(minutes=2)
    home.carry_to("lounge", 3)
    home.move("hallway")
    home.wait(seconds=20)
    assert home.room == "lounge"


def test_motion_wins_in_a_room_that_the_radio_does_not_know():
    tag = Tag("lounge")
    tag.rooms.remove("bathroom")
    home = RadioHome(tag)
    home.wait(minutes=2)
    home.carry_to("bathroom", 8)
    home.move("bathroom")
    home.wait(minutes=3)
    assert home.room == "bathroom"


@pytest.mark.parametrize("household", [{"others": True}, {"shared": True}])
def test_among_others_the_radio_tells_the_room_and_motion_teaches_nothing(household):
    home = RadioHome(Tag("bedroom", period=2), **household)
    home.wait(minutes=2)
    home.carry_to("lounge", 10)
    for _ in range(25):
        home.move("kitchen")
        home.wait(seconds=30)
    assert (home.room, home.learned) == ("lounge", ())


def test_motion_sensors_teach_a_carried_tag():
    home = RadioHome(Tag("lounge", period=2, placed=False))
    home.wait(minutes=2)
    for room in ("bedroom", "kitchen", "lounge") * 2:
        home.carry_to(room, 8)
        for _ in range(5):
            home.move(room)
            home.wait(seconds=30)
    home.wait(minutes=10)
    assert home.learned == ("bedroom", "kitchen", "lounge")
    assert [home.carry_to(room) for room in ("kitchen", "bedroom")] == ["kitchen", "bedroom"]


def test_the_device_that_moves_is_followed_and_alone_is_taught():
    home = RadioHome(Tag("bedroom", name="watch"), Tag("bedroom", name="phone"))
    home.wait(minutes=2)
    home.teach("kitchen")
    home.wait(minutes=5)
    assert home.room == "kitchen"
    devices = home.monitor.save()["room"]["state"]["radio"]["devices"]
    assert not devices["phone"]["fingerprints"]["rooms"]


@pytest.mark.parametrize("told", [True, False])
def test_a_dead_receiver_moves_nobody(told):
    home = RadioHome(Tag(placed=False))
    home.teach(*ROOMS)
    home.carry_to("kitchen", 120)
    home.found.clear()
    home.tags[0].rooms.remove("kitchen")
    if told:
        home.command(ReceiverHealth, receiver("kitchen"), False)
    home.wait(minutes=10)
    assert (home.room, home.all(Room), home.radio_signs) == ("kitchen", [], [])


def test_a_new_receiver_adds_its_room_and_spoils_no_other():
    tag = Tag()
    tag.rooms.remove("lounge")
    home = RadioHome(tag)
    home.teach("bedroom", "hallway", "kitchen")
    home.restart(hours=24)
    tag.rooms.append("lounge")
    assert tuple(home.carry_to(room) for room in ROOMS) == ROOMS


def test_what_was_learned_of_a_receiver_is_dropped_when_it_changes_room():
    home = RadioHome()
    for place, rssi, taught in [("kitchen", -55, "kitchen"), ("lounge", -55, None)]:
        for _ in range(30):
            home.feed(SignalStrength(home.now, "tag", "node", rssi, place, taught))
            home.wait(seconds=10)
        assert home.room == place


def test_a_phone_that_names_only_its_access_point_is_followed_but_shows_no_life():
    home, random = RadioHome(), Random(0)
    for room in ("lounge", "bedroom", "lounge"):
        for _ in range(6):
            home.feed(SignalStrength(home.now, "phone", room, random.uniform(-65, -50), room))
            home.wait(minutes=random.uniform(1, 15))
    assert [room.value for room in home.all(Room)] == ["lounge", "bedroom", "lounge"]
    assert not home.radio_signs


def test_the_room_is_unknown_while_out_whatever_is_heard():
    home = RadioHome(Tag("bedroom", period=5))
    home.wait(minutes=1)
    home.leave()
    home.wait(minutes=20)
    assert (home.room, home.value(RoomConfidence)) == ("unknown", None)


def test_a_hint_and_motion_each_win_while_they_are_the_news():
    home = RadioHome()
    home.hint("bedroom", 60)
    home.move("kitchen")
    home.hint("bedroom", 60)
    home.hint("lounge", 60)
    home.hint(None)
    assert [room.value for room in home.all(Room)] == ["bedroom", "kitchen", "lounge", "unknown"]


def test_a_hint_that_flaps_is_followed_only_once_it_settles():
    home = RadioHome()
    for room in ("bedroom", "hallway") * 50 + ("bedroom",):
        home.hint(room, 20)
    assert len(home.all(Room)) == 4
    home.wait(minutes=10)
    assert home.room == "bedroom"


def test_a_hint_is_given_up_if_its_source_is_gone_after_a_restart():
    home = RadioHome()
    home.hint("bedroom")
    home.restart(minutes=1)
    home.wait(minutes=11)
    assert home.room == "unknown"


def test_a_home_without_radio_hears_nothing_of_it():
    monitor = Monitor(Profile())
    found = monitor.feed(simulated_observations(1, "ordinary"))
    assert not [each for each in found if isinstance(each, RoomConfidence | RoomQuality)]


def test_the_contract_is_kept_with_radio():
    start, days = MONDAY + 6 * HOUR, 0.15
    sensors = simulated_observations(days, "ordinary", profile=Profile(), start=start)
    radio = follow(simulate(start, start + days * 24 * HOUR, Profile()), Tag(period=10))
    asked = [TeachRoom(start + 2 * HOUR, "kitchen"), RoomHint(start + 3 * HOUR, BERMUDA, "lounge")]
    check_detector(RoomDetector, list(merge(sensors, radio, asked, key=BY_TIME)))


def test_what_is_learned_stays_small_among_countless_access_points():
    home, random = RadioHome(), Random(0)
    for scan in range(240):
        points = (f"point {random.randrange(2000)}" for _ in range(6))
        room = ROOMS[scan % 2]
        home.feed(*(SignalStrength(home.now + scan, "phone", p, -70, None, room) for p in points))
        home.now += 1
    assert not home.monitor.failures
    assert len(json.dumps(home.monitor.save())) < 70_000


NAMES = st.sampled_from(["a", "b", "c", "unknown"])
PLACES = st.none() | NAMES
EVENTS = st.one_of(
    st.builds(SignalStrength, st.just(0), NAMES, NAMES, st.floats(-130, 0), PLACES, PLACES),
    st.builds(SignalStrength, st.just(0), st.just("a"), NAMES, st.floats()),
    st.builds(ReceiverHealth, st.just(0), NAMES, st.booleans()),
    st.builds(RoomHint, st.just(0), st.just(BERMUDA), PLACES),
    st.builds(TeachRoom, st.just(0), PLACES),
    st.builds(ForgetRooms, st.just(0), PLACES),
)


@given(st.lists(st.tuples(st.sampled_from([0, 0.5, 5, 70, 2000]), EVENTS), min_size=20))
def test_any_order_of_events_keeps_the_contract(steps):
    now, events = MONDAY, []
    for gap, event in steps:
        now += gap
        events.append(replace(event, time=now))
    check_detector(RoomDetector, events)


@pytest.mark.parametrize(("name", "least"), [("shib", 0.97), ("sphere", 0.8)])
def test_a_real_lesson_places_a_walk_of_another_day(data, name, least):
    lesson, walk = benchmark.recorded_pairs(data / "rooms" / name)[0]
    truth, shown = benchmark.follow(walk, walk, Taught(learn_rooms([lesson])))
    assert sum(a == b for a, b in zip(truth, shown, strict=True)) >= least * len(truth)
