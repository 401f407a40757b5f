"""Parts of the day, and distances on the dial."""

import pytest

from hbp_engine.numerics.clock import Hours, clock_distance
from hbp_engine.units import HOUR


@pytest.mark.parametrize(
    ("hour", "remaining", "wait"), [(21, 0, 1), (22, 9, 0), (0, 7, 0), (6, 1, 0), (7, 0, 15)]
)
def test_hours_pass_midnight_and_exclude_their_end(hour: int, remaining: int, wait: int) -> None:
    night, clock = Hours(22 * HOUR, 7 * HOUR), hour * HOUR
    assert (night.remaining(clock), night.wait(clock)) == (remaining * HOUR, wait * HOUR)
    assert (clock in night) == (wait == 0)


def test_hours_that_end_as_they_start_are_empty() -> None:
    assert HOUR not in Hours(HOUR, HOUR)


def test_the_distance_is_the_shorter_way_round() -> None:
    assert clock_distance(23 * HOUR, HOUR) == clock_distance(HOUR, 23 * HOUR) == 2 * HOUR
