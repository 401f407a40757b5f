"""Things that can go wrong in the simulated household."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta

from ..profile import Profile
from ..units import DAY, HOUR
from .household import ROOMS, Habits, Row, live_day, motion


def _stop(onset: float) -> list[Row]:
    return [Row(onset, motion("kitchen"), "on"), Row(onset + 20, motion("kitchen"), "off")]


def _drop_out(onset: float) -> list[Row]:
    return [Row(onset, motion(room), "unavailable") for room in ROOMS]


@dataclass(frozen=True)
class Scenario:
    """What happens from an onset, and how long after it the monitor should have noticed."""

    title: str
    takes: float = 0.0
    habits: Habits = Habits()  # noqa: RUF009 - it is frozen
    last_rows: Callable[[float], list[Row]] | None = None
    """If given, these are all that the sensors ever report after the onset."""


SCENARIOS = {
    "ordinary": Scenario("An ordinary day"),
    "stops_moving": Scenario("Stops moving", 12 * HOUR, last_rows=_stop),
    "sensors_offline": Scenario("The sensors drop out", 3 * HOUR, last_rows=_drop_out),
    "restless_nights": Scenario("Restless nights", 7 * DAY, Habits(night_trips=6)),
    "skips_meals": Scenario("Skips meals", 7 * DAY, Habits(cooks=False)),
    "slows_down": Scenario("Slows down", 7 * DAY, Habits(sluggish=True)),
}


def simulate(
    start: float,
    end: float,
    profile: Profile,
    scenario: str = "ordinary",
    *,
    onset: float | None = None,
    seed: int = 0,
) -> Iterator[Row]:
    """Give the rows from `start` to `end`. By default the scenario has just played out by then."""
    story = SCENARIOS[scenario]
    onset = end - story.takes if onset is None else onset
    last = min(end, onset) if story.last_rows else end
    day = profile.local(start).date()
    while (midnight := profile.midnight(day)) <= last:
        habits = story.habits if midnight >= onset else Habits()
        yield from (r for r in live_day(day, profile, seed, habits) if start <= r.time < last)
        day += timedelta(days=1)
    if story.last_rows:
        yield from (Row(onset, motion(room), "off") for room in ROOMS if onset <= end)
        yield from (row for row in story.last_rows(onset + 1) if row.time <= end)
