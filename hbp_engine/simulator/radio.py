"""Simulated signal strength for the simulated household's rooms, with a receiver in each."""

from collections.abc import Iterable, Iterator, Mapping
from math import dist, exp, log10, sqrt
from random import Random

from ..observations import SignalStrength
from .household import ROOMS, Row, motion

Point = tuple[float, float]

CENTRES: Mapping[str, Point] = {
    "bedroom": (2.0, 8.0),
    "bathroom": (8.0, 8.0),
    "hallway": (5.0, 5.0),
    "kitchen": (8.5, 1.5),
    "lounge": (1.5, 1.5),
}
"""In metres. A room is what lies nearest to its centre."""

_AT_ONE_METRE = -59.0
_PATH_LOSS = 2.5
_WALL = 6.0
_BELOW_RECEIVER = 1.2
_SENSITIVITY = -97.0
_LOST = 0.05
_FADING, _FADES_IN = 2.0, 30.0
"""The slow part of the noise, in dB, and the seconds over which it changes."""
_SPEED = 0.8


def receiver(room: str) -> str:
    """Give the name of a room's receiver."""
    return f"{room}_receiver"


class Tag:
    """A device under log-distance path loss, with walls, slow fading, noise and lost packets.

    It is heard every `period` seconds, with `noise` in dB, by the receivers in `rooms`. Those say
    which room they are in if they are `placed`.
    """

    def __init__(
        self,
        room: str = "bedroom",
        *,
        name: str = "tag",
        period: float = 1.0,
        noise: float = 3.0,
        placed: bool = True,
        seed: int = 0,
    ) -> None:
        self.name, self.period, self.noise, self.placed = name, period, noise, placed
        self.rooms = list(ROOMS)
        self.position = self.goal = CENTRES[room]
        self._random = Random(f"{seed} {name}")
        self._fades = dict.fromkeys(ROOMS, 0.0)
        self._next: float | None = None

    def carry_to(self, room: str) -> None:
        """Set off for somewhere in a room."""
        x, y = CENTRES[room]
        self.goal = (x + self._random.uniform(-1, 1), y + self._random.uniform(-1, 1))

    def readings(self, start: float, end: float) -> Iterator[SignalStrength]:
        """Give what is heard from `start` until just before `end`."""
        time = start if self._next is None else max(start, self._next)
        while time < end:
            self._step()
            for room in self.rooms:
                rssi = self._strength(room)
                if rssi >= _SENSITIVITY and self._random.random() >= _LOST:
                    place = room if self.placed else None
                    yield SignalStrength(time, self.name, receiver(room), rssi, place)
            time = self._next = time + self.period

    def _step(self) -> None:
        (x, y), (to_x, to_y) = self.position, self.goal
        if way := dist(self.position, self.goal):
            share = min(_SPEED * self.period / way, 1.0)
            self.position = (x + share * (to_x - x), y + share * (to_y - y))

    def _strength(self, room: str) -> float:
        kept = exp(-self.period / _FADES_IN)
        fade = kept * self._fades[room] + self._random.gauss(0, _FADING * sqrt(1 - kept**2))
        self._fades[room] = fade
        inside = min(CENTRES, key=lambda each: dist(CENTRES[each], self.position))
        walls = 0 if inside == room else 1 if "hallway" in (inside, room) else 2
        metres = dist((*self.position, _BELOW_RECEIVER), (*CENTRES[room], 0.0))
        loss = 10 * _PATH_LOSS * log10(metres) + _WALL * walls
        return float(round(_AT_ONE_METRE - loss + fade + self._random.gauss(0, self.noise)))


def follow(rows: Iterable[Row], tag: Tag) -> Iterator[SignalStrength]:
    """Give the readings of a tag that is carried to wherever the rows show motion."""
    rooms = {motion(room): room for room in ROOMS}
    since, here = None, None
    for row in rows:
        if since is not None:
            yield from tag.readings(since, row.time)
        since = row.time
        if row.state == "on" and (room := rooms.get(row.entity_id)) and room != here:
            here = room
            tag.carry_to(room)
