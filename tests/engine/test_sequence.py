"""The order of rooms, through a whole monitor."""

import json
from collections.abc import Sequence

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from hbp_engine import Monitor, Profile
from hbp_engine.findings import BackgroundJob, DayFeature
from hbp_engine.monitor import run_job
from hbp_engine.observations import Role, SensorChange, Source
from hbp_engine.units import DAY, HOUR, MINUTE

ROUND = ("bedroom", "hall", "kitchen", "lounge")


def live(monitor: Monitor, days: int, rooms: Sequence[str] = ROUND) -> list[float]:
    """Walk through the rooms every hour, and give each day's familiarity."""
    found = monitor.advance(max(monitor.now, 20_000 * DAY))
    for _ in range(days):
        start = monitor.now
        found += monitor.feed(
            SensorChange(start + hour * HOUR + step * MINUTE, Source(room, Role.MOTION, room), True)
            for hour in range(24)
            for step, room in enumerate(rooms)
        )
        found += monitor.advance(start + DAY)
    assert not monitor.failures
    return [f.value for f in found if isinstance(f, DayFeature) and f.feature.key == "room_order"]


@pytest.mark.parametrize("method", ["default", "published"])
def test_the_same_rooms_in_another_order_are_unfamiliar(method: str) -> None:
    monitor = Monitor(Profile(), options={"sequence": {"method": method}})
    assert not live(monitor, 8)
    assert live(monitor, 1)[0] > 80
    assert live(monitor, 1, ROUND[::-1])[0] < 20


def test_a_new_room_is_unfamiliar_but_possible() -> None:
    monitor = Monitor(Profile())
    usual = live(monitor, 9)[0]
    assert 0 < live(monitor, 1, (*ROUND, "cellar", "attic"))[0] < usual / 2


def test_two_rooms_have_no_order() -> None:
    assert not live(Monitor(Profile()), 10, ["lounge", "hall"])


def test_fitting_is_handed_off_and_asked_for_again_if_it_is_lost() -> None:
    jobs: list[BackgroundJob] = []
    monitor = Monitor(Profile(), defer=jobs.append)
    assert not live(monitor, 8)
    jobs.clear()
    assert not live(monitor, 1)
    monitor.feed([run_job(job) for job in jobs])
    jobs.clear()
    assert len(live(monitor, 3)) == 3
    assert not jobs


def test_the_model_survives_a_restart() -> None:
    monitor = Monitor(Profile())
    live(monitor, 9)
    restarted = Monitor(Profile(), saved=json.loads(json.dumps(monitor.save())))
    assert live(restarted, 1) == live(monitor, 1) != []


@seed(1)
@settings(max_examples=10, deadline=None)
@given(*[st.lists(st.sampled_from("abcdefg"), max_size=9)] * 2)
def test_familiarity_is_a_percentage(learned: list[str], later: list[str]) -> None:
    monitor = Monitor(Profile())
    assert all(0 < value <= 100 for value in live(monitor, 9, learned) + live(monitor, 1, later))
