"""An ordinary day of someone who lives alone, as their sensors would report it."""

from dataclasses import dataclass
from datetime import date
from random import Random
from typing import NamedTuple

from ..profile import Profile
from ..units import HOUR, MINUTE

ROOMS = ("bedroom", "bathroom", "hallway", "kitchen", "lounge")
FRONT_DOOR = "binary_sensor.front_door"
FRIDGE = "binary_sensor.fridge_door"
KETTLE = "sensor.kettle_power"
STEPS = "sensor.phone_daily_steps"
ACTIVITY = "sensor.phone_detected_activity"

_PAUSE = {"bedroom": 3, "bathroom": 2, "hallway": 1, "kitchen": 2, "lounge": 9}
"""The mean minutes between movements in each room."""
_ON_FOR = 20.0
_HOLDS_OUT = 70 * MINUTE
"""After this long in the chair, even a listless person goes to the bathroom."""


class Row(NamedTuple):
    """A change of state."""

    time: float
    entity_id: str
    state: str


@dataclass(frozen=True)
class Habits:
    """What a scenario can change about a day."""

    night_trips: int = 1
    cooks: bool = True
    sluggish: bool = False


def motion(room: str) -> str:
    """Give the entity id of a room's motion sensor."""
    return f"binary_sensor.{room}_motion"


def live_day(day: date, profile: Profile, seed: int, habits: Habits) -> list[Row]:
    """Give one day's rows in order. The same arguments give the same day."""
    person = _Person(Random(f"{seed} {day}"), profile.midnight(day), habits)
    person.live(weekend=day.weekday() >= 5)
    return sorted(person.rows)


class _Person:
    def __init__(self, random: Random, midnight: float, habits: Habits) -> None:
        self.rows = [Row(midnight + 60, STEPS, "0")]
        self._random, self._midnight, self._habits = random, midnight, habits
        self._now = self._arrived = midnight
        self._room = "bedroom"
        self._steps = 0

    def live(self, *, weekend: bool) -> None:
        random, habits = self._random, self._habits
        trips = habits.night_trips - (random.random() < 0.3)
        for hour in sorted(random.uniform(0.5, 5.5) for _ in range(trips)):
            self._now = max(self._now, self._midnight + hour * HOUR)
            self._stay("bedroom", 1)
            self._stay("bathroom", 4)
            self._stay("bedroom", 1)
        self._now = max(self._now, self._at(7.5 if weekend else 7.0))
        self._stay("bedroom", 8)
        self._stay("bathroom", 18)
        self._meal(25)
        self._potter(until=10.2)
        if random.random() < (0.2 if habits.sluggish else 0.75):
            self._go_out(random.uniform(40, 110))
        for hour, minutes in ((12.6, 35), (18.2, 45)):
            self._potter(until=hour)
            self._meal(minutes)
        self._potter(until=22.0)
        self._stay("bathroom", 10)
        self._stay("bedroom", 10)

    def _at(self, hour: float) -> float:
        return self._midnight + (hour + self._random.uniform(-0.4, 0.4)) * HOUR

    def _potter(self, until: float) -> None:
        random, end = self._random, self._at(until)
        while self._now < end:
            if self._habits.sluggish:
                self._stay("lounge", 2)
                self._now += min(random.uniform(55, 80) * MINUTE, end - self._now)
                self._stay("lounge", 1)
                if self._now - self._arrived > _HOLDS_OUT:
                    self._stay("bathroom", 2)
                continue
            self._stay("lounge", min(random.uniform(25, 70), (end - self._now) / MINUTE))
            errand = random.choice(("kitchen", "kitchen", "bathroom", "bedroom"))
            if errand != "kitchen" or self._habits.cooks:
                self._stay(errand, random.uniform(3, 8))
            elif self._now - self._arrived > _HOLDS_OUT:
                self._stay("bathroom", 2)

    def _meal(self, minutes: float) -> None:
        if not self._habits.cooks and self._random.random() < 0.75:
            return
        self._stay("kitchen", 1)
        self._pulse(FRIDGE)
        self.rows += [Row(self._now + 30, KETTLE, "2000"), Row(self._now + 200, KETTLE, "0")]
        self._stay("kitchen", minutes * self._random.uniform(0.7, 1.3))

    def _go_out(self, minutes: float) -> None:
        self._stay("hallway", 2)
        self._pulse(FRONT_DOOR)
        self.rows.append(Row(self._now + 60, ACTIVITY, "walking"))
        self._now += minutes * MINUTE
        self._walk(round(minutes * 35))
        self._pulse(FRONT_DOOR)
        self.rows.append(Row(self._now + 60, ACTIVITY, "still"))
        self._stay("hallway", 2)

    def _stay(self, room: str, minutes: float) -> None:
        if room != self._room:
            if "hallway" not in (room, self._room):
                self._pulse(motion("hallway"))
            self._room, self._arrived = room, self._now
            self._walk(self._random.randint(25, 60))
        end = self._now + max(minutes, 0.5) * MINUTE
        while self._now < end:
            self._pulse(motion(room))
            pause = self._random.uniform(0.1, 1.9) * _PAUSE[room] * MINUTE
            self._now = max(self._now, min(self._now + pause, end))

    def _walk(self, steps: int) -> None:
        self._steps += steps
        self.rows.append(Row(self._now + 1, STEPS, str(self._steps)))

    def _pulse(self, entity_id: str) -> None:
        self.rows += [Row(self._now, entity_id, "on"), Row(self._now + _ON_FOR, entity_id, "off")]
        self._now += _ON_FOR + 2
