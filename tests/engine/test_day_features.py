"""Day features, from the home's sensors through a whole monitor."""

import json
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from hbp_engine import InputError, Monitor, Profile
from hbp_engine.findings import Alert, DayFeature, Finding
from hbp_engine.observations import Located, Observation, Role, SensorChange, SleepState, Source

PROFILE = Profile(time_zone="Europe/Lisbon", rooms={"a1": "Cozinha", "a2": "Quarto", "a3": "WC"})
KITCHEN, BEDROOM, BATHROOM, LOUNGE = (
    Source(room, Role.MOTION, room) for room in ("a1", "a2", "a3", "a4")
)
DOOR = Source("door", Role.ENTRANCE)
FIRST = date(2026, 1, 5)

Plan = list[tuple[float, Source]]
"""Local hours, and the sensor that fires."""


def pottering(start: float, end: float, *rooms: Source) -> Plan:
    """Move on every ten minutes."""
    return [(start + at / 6, rooms[at % len(rooms)]) for at in range(round((end - start) * 6))]


def trips(*hours: float) -> Plan:
    return [step for hour in hours for step in ((hour, BATHROOM), (hour + 0.1, BEDROOM))]


USUAL = [*trips(3), *pottering(7, 22.5, KITCHEN, LOUNGE), (22.5, BEDROOM)]


def at(day: int, hour: float, first: date = FIRST) -> float:
    midnight = datetime.combine(first + timedelta(days=day), time(), PROFILE.zone)
    return (midnight + timedelta(hours=hour)).timestamp()


def live(*plans: Plan, first: date = FIRST, extra: Iterable[Observation] = ()) -> list[Finding]:
    observations = [
        SensorChange(at(day, hour, first) + lag, source, active)
        for day, plan in enumerate(plans)
        for hour, source in plan
        for lag, active in ((0, True), (20, False))
    ]
    monitor = Monitor(PROFILE)
    found = monitor.advance(at(0, 0, first))
    found += monitor.feed(sorted([*observations, *extra], key=lambda each: each.time))
    found += monitor.advance(at(len(plans), 0, first))
    assert not monitor.failures
    json.dumps(monitor.save(), allow_nan=False)
    return found


def last_day(found: list[Finding]) -> dict[str, float]:
    features = [each for each in found if isinstance(each, DayFeature)]
    return {each.feature.key: each.value for each in features if each.date == features[-1].date}


@pytest.mark.parametrize(
    ("first", "hours"), [(FIRST, 24), (date(2026, 3, 28), 23), (date(2026, 10, 24), 25)]
)
def test_a_day_is_described_in_local_time_however_long_it_is(first: date, hours: int) -> None:
    day = last_day(live(USUAL, USUAL, first=first))
    assert (day["active"], day["kitchen_use"], day["kitchen_share"]) == (100, 100, 50)
    assert (day["night_trips"], day["night_moves"], day["night_up"]) == (1, 2, 10)
    assert (day["bedtime"], day["waking"]) == (-90, 7 * 60)
    assert (day["entries:a1"], day["time:a1"]) == (47, pytest.approx(470))
    assert sum(day[key] for key in day if key.startswith("time:")) == pytest.approx(hours * 60)


def test_an_outing_is_not_a_day_of_doing_less() -> None:
    plan = [step for step in USUAL if not 10 <= step[0] < 14] + [(10, DOOR), (13.99, DOOR)]
    day = last_day(live(USUAL, plan))
    assert (day["outings"], day["time_out"]) == (1, pytest.approx(240, abs=3))
    assert day["active"] == 100


def test_a_night_away_gives_no_night_features() -> None:
    day = last_day(live([*pottering(7, 20, LOUNGE), (20, DOOR)], pottering(11, 22, LOUNGE)))
    assert not day.keys() & {"night_up", "night_moves", "waking"}


def test_an_unused_kitchen_counts_as_zero_but_a_home_without_one_has_no_such_feature() -> None:
    elsewhere = pottering(7, 22, LOUNGE, BEDROOM)
    assert last_day(live(USUAL, elsewhere))["kitchen_use"] == 0
    assert "kitchen_use" not in last_day(live(elsewhere, elsewhere))


def test_a_bed_sensor_gives_the_bedtime() -> None:
    bed = Source("bed", Role.BED, "a2")
    in_bed = [SleepState(at(0, 23.5), bed, True), SleepState(at(1, 6.5), bed, False)]
    day = last_day(live(USUAL, USUAL[2:], extra=in_bed))
    assert (day["bedtime"], day["waking"]) == (-30, 390)


def test_a_phone_gives_outings() -> None:
    phone = Source("phone", Role.TRACKER)
    moves = [
        Located(at(0, hour), phone, home) for hour, home in ((1, True), (10, False), (12, True))
    ]
    day = last_day(live([(8, LOUNGE)], extra=moves))
    assert (day["outings"], day["time_out"]) == (1, pytest.approx(120, abs=2))


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (USUAL + trips(0.5, 1.5, 4, 5), "at night"),
        (
            [
                (hour, LOUNGE if source is KITCHEN and hour > 10 else source)
                for hour, source in USUAL
            ],
            "Kitchen use",
        ),
        ([step for step in USUAL if step[0] % 1 < 0.3 or not 7 < step[0] < 22], "Moving about"),
    ],
    ids=["restless nights", "skips the kitchen", "slows down"],
)
def test_a_change_at_home_is_raised_within_five_days(plan: Plan, words: str) -> None:
    found = live(*[USUAL] * 18, *[plan] * 5)
    (alert,) = (
        each for each in found if isinstance(each, Alert) and each.value == "routine_change"
    )
    assert alert.time > at(18, 0)
    assert words in alert.message


@pytest.mark.parametrize("detector", ["home_day", "night"])
def test_hours_in_the_wrong_order_are_refused(detector: str) -> None:
    with pytest.raises(InputError, match=detector):
        Monitor(PROFILE, options={detector: {"start_hour": 9, "end_hour": 8}})


@seed(1)
@settings(max_examples=40, deadline=None)
@given(
    st.lists(
        st.lists(
            st.tuples(st.floats(0, 23.9), st.sampled_from([KITCHEN, BEDROOM, BATHROOM, DOOR]))
        ),
        min_size=1,
        max_size=3,
    )
)
def test_any_days_give_features_within_their_range(plans: list[Plan]) -> None:
    for each in live(*plans):
        if isinstance(each, DayFeature) and each.feature.unit != "clock":
            assert 0 <= each.value <= (100 if each.feature.unit.startswith("%") else 24 * 60 + 1)
