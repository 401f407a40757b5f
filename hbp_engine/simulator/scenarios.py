"""Things that can go wrong in the simulated household."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from random import Random

from ..profile import Profile
from ..units import DAY, HOUR, MINUTE
from .household import FRONT_DOOR, ROOMS, Habits, Row, live_day, motion


def _stop(onset: float) -> list[Row]:
    return [Row(onset, motion("kitchen"), "on"), Row(onset + 20, motion("kitchen"), "off")]


def _walk(start: float, *entity_ids: str) -> list[Row]:
    states = ((0, "on"), (20, "off"))
    steps = enumerate(entity_ids)
    return [Row(start + 25 * n + lag, each, state) for n, each in steps for lag, state in states]


def _floor(onset: float) -> list[Row]:
    """Down in the bathroom, and moving every few minutes for two days."""
    rows = _walk(onset, *map(motion, ("bedroom", "hallway", "bathroom")))
    random, now = Random(0), onset
    while (now := now + random.uniform(2, 14) * MINUTE) < onset + 2 * DAY:
        rows += _walk(now, motion("bathroom"))
    return rows


def _walk_out(onset: float) -> list[Row]:
    return _walk(onset, motion("bedroom"), motion("hallway"), FRONT_DOOR)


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
    hour: int | None = None
    """The local hour of the onset, if it matters."""

    def onset(self, end: float, profile: Profile) -> float:
        """Give the latest onset from which it has played out by `end`."""
        latest = end - self.takes
        if self.hour is None:
            return latest
        return latest - (profile.clock(latest) - self.hour * HOUR) % DAY


SCENARIOS = {
    "ordinary": Scenario("An ordinary day"),
    "stops_moving": Scenario("Stops moving", 12 * HOUR, last_rows=_stop),
    "on_the_floor": Scenario("On the bathroom floor", 1.5 * HOUR, last_rows=_floor),
    "night_exit": Scenario("Walks out at night", HOUR / 2, last_rows=_walk_out, hour=3),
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
    onset = story.onset(end, profile) if onset is None else onset
    last = min(end, onset) if story.last_rows else end
    day = profile.local(start).date()
    while (midnight := profile.midnight(day)) <= last:
        habits = story.habits if midnight >= onset else Habits()
        yield from (r for r in live_day(day, profile, seed, habits) if start <= r.time < last)
        day += timedelta(days=1)
    if story.last_rows:
        yield from (Row(onset, motion(room), "off") for room in ROOMS if onset <= end)
        yield from (row for row in story.last_rows(onset + 1) if row.time <= end)
