"""A real home's log, and ways to alter it."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import UTC, datetime
from math import inf
from random import Random

from hbp_engine.units import DAY, HOUR, MINUTE

from .scorer import Entry, Table, read

Event = tuple[float, str, str]
"""A time, an entity id and a state."""

SETTLED = 14 * DAY
"""Alerts are counted from this long after a log's first midnight."""
MONTH = 30 * DAY


def history(events: list[Event], end: float) -> Table:
    """Give a history export that runs until `end`."""
    rows = [*sorted(each for each in events if each[0] <= end), (end, "sun.sun", "above_horizon")]
    stamped = [[entity, state, _stamp(time)] for time, entity, state in rows]
    return Table(["entity_id", "state", "last_changed"], stamped)


def _stamp(time: float) -> str:
    return datetime.fromtimestamp(time, UTC).isoformat(timespec="milliseconds")[:-6] + "Z"


def sensor(place: str) -> str:
    """Give the entity id of a door, a presence sensor or a room's motion sensor."""
    return f"binary_sensor.{place}" + ("" if place.endswith(("door", "presence")) else "_motion")


def trigger(time: float, place: str) -> list[Event]:
    """Give a sensor's turning on and off."""
    return [(time, sensor(place), "on"), (time + 25, sensor(place), "off")]


class Log:
    """One home's events. Its randomness is seeded by the file's name."""

    def __init__(self, entry: Entry) -> None:
        rows = read(entry).rows
        self.events = sorted((datetime.fromisoformat(t).timestamp(), e, s) for e, s, t in rows)
        self.random = Random(entry["file"])
        self.first = self.events[0][0] // DAY * DAY
        self.seen = [(time, entity) for time, entity, state in self.events if state == "on"]
        names = {entity.partition(".")[2] for _, entity in self.seen}
        self.rooms = sorted(n.removesuffix("_motion") for n in names if n.endswith("_motion"))
        self._exits = [-inf, *(time for time, e in self.seen if "front" in e or "back" in e)]

    def indoors(self, room: str = "") -> list[float]:
        """Give the times of motion, in one room or in any, well after any outside door."""
        return [
            time
            for time, entity in self.seen
            if "motion" in entity
            and room in entity
            and time - self._exits[bisect_right(self._exits, time) - 1] > 15 * MINUTE
        ]

    def moment(self, room: str = "", hours: tuple[int, int] = (8, 17)) -> float:
        """Choose such a time in the fourth week. Raise `IndexError` if there is none."""
        week = (time for time in self.indoors(room) if 21 <= (time - self.first) / DAY < 28)
        return self.random.choice(
            [time for time in week if hours[0] <= time % DAY / HOUR < hours[1]]
        )

    def night(self) -> float:
        """Choose a time between 01:00 and 04:00 in the fourth week."""
        return self.first + self.random.randrange(21, 28) * DAY + self.random.uniform(1, 4) * HOUR

    def until(self, time: float) -> list[Event]:
        """Give the log up to a time, letting its last triggers turn off."""
        return [e for e in self.events if e[0] <= time or (e[2] == "off" and e[0] <= time + 30)]

    def at_random(self, start: float, end: float, gap: float) -> Iterator[float]:
        """Give random times, about `gap` apart."""
        while (start := start + 30 + self.random.expovariate(1 / gap)) < end:
            yield start

    def stirring(self, place: str, start: float, end: float, gap: float) -> list[Event]:
        """Give random triggers of one sensor."""
        return [each for time in self.at_random(start, end, gap) for each in trigger(time, place)]

    def walk(self, end: float, *places: str) -> list[Event]:
        """Give the log up to a walk that ends at `end`. Raise `IndexError` for want of a sensor."""
        if not set(map(sensor, places)) <= {entity for _, entity in self.seen}:
            raise IndexError(places)
        steps = (trigger(end - 40 * number, place) for number, place in enumerate(reversed(places)))
        return self.until(end - 40 * len(places) - 30) + [each for step in steps for each in step]
