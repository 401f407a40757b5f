"""Puts emergencies and glitches into real homes, and measures what the family would be told.

    python -m benchmarks.emergencies DATA [--only WORD]

The emergencies are simulated, and begin in each home's fourth week. Constants were chosen on the
homes at even positions of the index. The odd ones were looked at only to find faults, so they are
the fairer guide, but not a clean test.
"""

import argparse
import csv
import gzip
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import NamedTuple

from hbp_engine import Monitor, Profile
from hbp_engine.findings import Alert, Condition, Finding, Level, Status
from hbp_engine.simulator import Row
from hbp_engine.sources.naming import guess_source
from hbp_engine.sources.signals import reader_for
from hbp_engine.units import DAY, HOUR, MINUTE

_ABOUT_NOW = ("inactivity", "night_exit", "no_data")
_DOOR = "binary_sensor.front_door"


class Outcome(NamedTuple):
    """What came of one emergency in one home."""

    hours: float
    dropped: bool
    """The status went back to `ok`, with nobody helped."""
    needless: int
    """Alerts about the person between day 14 and the emergency."""
    months: float


class Home:
    """A real home's log, and ways to add to it."""

    def __init__(self, path: Path, seed: str) -> None:
        with gzip.open(path, "rt") as file:
            table = list(csv.reader(file))[1:]
        self.rows = sorted(Row(datetime.fromisoformat(t).timestamp(), e, s) for e, s, t in table)
        self.first = self.rows[0].time // DAY * DAY
        self.random = Random(f"{path.name} {seed}")
        names = {row.entity_id for row in self.rows}
        self.motion = sorted(name for name in names if name.endswith("_motion"))

    def stop_in(self, room: str) -> tuple[float, list[Row]]:
        """Cut the log at a daytime trigger in a room. `IndexError` if there is none."""
        door, moments = 0.0, []
        for time, entity_id, _ in self.rows:
            door = time if entity_id.endswith(("front_door", "back_door")) else door
            fits = 21 <= (time - self.first) / DAY < 28 and 8 <= time % DAY / HOUR < 19
            if fits and entity_id == _motion(room) and time - door > 15 * MINUTE:
                moments.append(time)
        stop = self.random.choice(moments) + 1
        kept = [row for row in self.rows if row.time < stop]
        return stop, kept + [Row(stop, name, "off") for name in self.motion]

    def times(self, start: float, end: float, gap: float) -> Iterator[float]:
        """Give random times, on average `gap` apart."""
        while (start := start + 40 + self.random.expovariate(1 / gap)) < end:
            yield start

    def stirs(self, room: str, start: float, gap: float = 10 * MINUTE) -> list[Row]:
        """Give a day of movement on the spot."""
        return [
            row for at in self.times(start, start + DAY, gap) for row in _pulse(at, _motion(room))
        ]

    def tour(self, start: float, minutes: float) -> list[Row]:
        """Give the triggers of something that goes from room to room."""
        times = self.times(start, start + minutes * MINUTE, MINUTE)
        return [row for at in times for row in _pulse(at, self.random.choice(self.motion))]


Case = tuple[float, list[Row]]


def _motion(room: str) -> str:
    return f"binary_sensor.{room}_motion"


def _pulse(time: float, entity_id: str) -> list[Row]:
    return [Row(time, entity_id, "on"), Row(time + 20, entity_id, "off")]


def floor(home: Home, room: str = "lounge") -> Case:
    """Down, and moving."""
    stop, rows = home.stop_in(room)
    return stop, rows + home.stirs(room, stop)


def doorway(home: Home) -> Case:
    """Down where the bathroom's and the hall's sensors both see them, in either order."""
    stop, rows = home.stop_in("bathroom")
    for at in home.times(stop, stop + DAY, 10 * MINUTE):
        for room in ("bathroom", "hallway"):
            if home.random.random() < 0.85:
                rows += _pulse(at + home.random.uniform(0, 5), _motion(room))
    return stop, rows


def just_in(home: Home) -> Case:
    """Out for two hours, and still in the hall after coming in."""
    left, rows = home.stop_in("hallway")
    back = left + 2 * HOUR
    rows += _pulse(left + 20, _DOOR) + _pulse(back, _DOOR) + _pulse(back + 8, _motion("hallway"))
    return back, rows


def vacuum(home: Home, *, entity: bool) -> Case:
    """Down in a home where a robot has always set out at 10:00."""
    stop, rows = floor(home)
    for day in range(30):
        start = home.first + day * DAY + 10 * HOUR
        rows += _pulse(start + 15, _motion("hallway")) + home.tour(start + 30, 40)
        if entity:
            rows += [Row(start, "vacuum.robot", "cleaning")]
            rows += [Row(start + 42 * MINUTE, "vacuum.robot", "docked")]
    return stop, rows


def outdoor_sensor(home: Home) -> Case:
    """Down in a home where a sensor that sees the street was chosen by mistake."""
    stop, rows = floor(home)
    for at in home.times(home.first, stop + DAY, 25 * MINUTE):
        if 7 <= at % DAY / HOUR < 22 or home.random.random() < 0.15:
            rows += _pulse(at, _motion("camera"))
    return stop, rows


def flaky_bridge(home: Home) -> Case:
    """Down while a bridge reconnects every hour or so, and sends some stale `on` states."""
    stop, rows = floor(home)
    for at in home.times(stop, stop + DAY, HOUR):
        for number, name in enumerate(home.motion):
            back = at + 30 + number
            stale = _pulse(back, name) if home.random.random() < 0.6 else [Row(back, name, "off")]
            rows += [Row(at, name, "unavailable"), *stale]
    return stop, rows


def caller(home: Home) -> Case:
    """Down in the bathroom. Three hours later somebody drops off shopping, and doesn't look."""
    stop, rows = floor(home, "bathroom")
    places = (_DOOR, *map(_motion, ("hallway", "kitchen", "lounge", "kitchen", "hallway")), _DOOR)
    for number, name in enumerate(places):
        rows += _pulse(stop + 3 * HOUR + 90 * number, name)
    return stop, rows


def small_home(home: Home, *, own_sensor: str, moving: bool) -> Case:
    """Down in a home where one sensor sees every room but `own_sensor`."""
    stop, rows = floor(home) if moving else home.stop_in("lounge")
    merged = set(home.motion) - {_motion(own_sensor)}
    return stop, [
        r._replace(entity_id=_motion("flat")) if r.entity_id in merged else r for r in rows
    ]


KINDS: dict[str, Callable[[Home], Case]] = {
    "still in the bathroom": lambda home: home.stop_in("bathroom"),
    "moving in the hall": partial(floor, room="hallway"),
    "moving in a doorway": doorway,
    "still, just after coming in": just_in,
    "robot vacuum with an entity": partial(vacuum, entity=True),
    "robot vacuum without one": partial(vacuum, entity=False),
    "outdoor sensor": outdoor_sensor,
    "flaky bridge": flaky_bridge,
    "a caller who doesn't look": caller,
    "two sensors, moving": partial(small_home, own_sensor="bathroom", moving=True),
    "one sensor, moving": partial(small_home, own_sensor="", moving=True),
    "one sensor, still": partial(small_home, own_sensor="", moving=False),
}


def replay(rows: list[Row], end: float) -> list[Finding]:
    """Give the findings of a log."""
    sources = {name: guess_source(name) for name in {row.entity_id for row in rows}}
    readers = {name: reader_for(source) for name, source in sources.items() if source}
    played = (row for row in sorted(rows) if row.time <= end)
    monitor = Monitor(Profile())
    found = monitor.feed(o for time, name, state in played for o in readers[name].read(time, state))
    return found + monitor.advance(end)


def attempt(kind: str, path: Path) -> Outcome | None:
    """Follow one emergency for a day, if the home has the sensors for it."""
    home = Home(path, kind)
    try:
        start, rows = KINDS[kind](home)
    except IndexError:
        return None
    found = replay(rows, start + DAY)
    alerts = (each for each in found if isinstance(each, Alert) and each.value in _ABOUT_NOW)
    told = [alert.time for alert in alerts if alert.level is not Level.NOTICE]
    noticed = min((time for time in told if time > start), default=start + DAY)
    later = {each.value for each in found if isinstance(each, Status) and each.time > noticed}
    settled = home.first + 14 * DAY
    return Outcome(
        (noticed - start) / HOUR,
        bool(later & {Condition.OK, Condition.LEARNING}),
        sum(settled < time <= start for time in told),
        (start - settled) / (30 * DAY),
    )


def _summary(outcomes: list[Outcome]) -> str:
    hours = [each.hours for each in outcomes]
    rate = sum(each.needless for each in outcomes) / sum(each.months for each in outcomes)
    return (
        f"{median(hours):4.1f} h, {sum(each <= 12 for each in hours)}/{len(hours)} in 12 h, "
        f"{sum(each.dropped for each in outcomes)} back to ok, {rate:.1f} a month before"
    )


def main() -> None:
    """Print a line for each kind of emergency: the even homes, and then the odd ones."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--only", default="", help="only the kinds whose name holds this")
    arguments = parser.parse_args()
    paths = sorted((arguments.data / "homes" / "tihm").glob("*.csv.gz"))
    if not paths:
        parser.error(f"{arguments.data} has no homes/tihm/*.csv.gz")
    with ProcessPoolExecutor() as pool:
        for kind in (kind for kind in KINDS if arguments.only in kind):
            outcomes = list(pool.map(partial(attempt, kind), paths))
            halves = (_summary(list(filter(None, outcomes[first::2]))) for first in (0, 1))
            print(f"{kind:28}", " | ".join(halves), flush=True)


if __name__ == "__main__":
    main()
