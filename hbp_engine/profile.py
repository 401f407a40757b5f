"""What is known about the person and their home before anything is observed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from typing import Literal
from zoneinfo import ZoneInfo

RoomKind = Literal["kitchen", "bedroom", "bathroom", "hall", "other"]
Placement = Literal["waist", "pocket", "wrist", "chest"]
PASSAGES: tuple[RoomKind, ...] = ("bathroom", "hall")
"""The kinds of room in which nobody stays long. Stairs are a hall."""

# Stems of room names, in the languages in which Home Assistant is most used.
_ROOM_WORDS: dict[RoomKind, str] = {
    "bathroom": "bath toilet wc shower ensuite lavatory restroom badezimmer badkamer badrum "
    "bain bano baño banho bagno lazienka łazienka",
    "kitchen": "kitchen kuche küche kueche keuken cuisine cocina cozinha cucina kök kuchnia",
    "bedroom": "bedroom bed_room schlafzimmer slaapkamer chambre dormitorio quarto letto sovrum "
    "sypialnia",
    "hall": "hall entr corridor corredor porch foyer lobby flur diele couloir pasillo ingresso "
    "landing staircase stairway stairwell treppe overloop escalier escalera escada",
}
_STAIRS = {"stair", "stairs", "trap"}


@dataclass(frozen=True)
class Place:
    """A bed, sofa or chair: a rectangle of the floor in the body tags' coordinates, in metres."""

    use: Literal["lying", "sitting"]
    """A place for lying is one for sitting too."""
    x: tuple[float, float]
    y: tuple[float, float]


@dataclass(frozen=True)
class Zone:
    """A named circle on the map. Its radius is in metres."""

    name: str
    latitude: float
    longitude: float
    radius: float
    home: bool = False


@dataclass(frozen=True, kw_only=True)
class Profile:
    """The settings of one monitored person."""

    name: str = "The resident"
    time_zone: str = "UTC"
    others: bool = False
    """Pets, visitors or a robot vacuum also trip the motion sensors."""
    placement: Placement = "pocket"
    """Where a motion sensor is worn, if its stream does not say."""
    rooms: Mapping[str, str] = field(default_factory=dict)
    """Display names by room id."""
    resting_rooms: tuple[str, ...] = ()
    """Ids of rooms where lying down is normal, besides bedrooms."""
    places: tuple[Place, ...] = ()
    zones: tuple[Zone, ...] = ()
    """Without one for the home, it is learned from the nights."""
    height: float | None = None
    """In metres. If it is not given, it is learned from the body tags."""

    @cached_property
    def zone(self) -> ZoneInfo:
        """The time zone in which routines are kept."""
        return ZoneInfo(self.time_zone)

    def local(self, moment: float) -> datetime:
        """Give the wall-clock time of an epoch time."""
        return datetime.fromtimestamp(moment, self.zone)

    def clock(self, moment: float) -> float:
        """Give the wall-clock time of day, in seconds."""
        local = self.local(moment)
        return local.hour * 3600.0 + local.minute * 60 + local.second

    def midnight(self, day: date) -> float:
        """Give the epoch time at which a local day begins."""
        return datetime.combine(day, time(), self.zone).timestamp()

    def next_midnight(self, moment: float) -> float:
        """Give the epoch time at which the local day of `moment` ends."""
        return self.midnight(self.local(moment).date() + timedelta(days=1))

    def room_name(self, room: str) -> str:
        """Give a room's name for use in a sentence."""
        return self.rooms.get(room) or room.replace("_", " ")

    def room_kind(self, room: str) -> RoomKind:
        """Tell from a room's id or name what it is used for."""
        return _kind_of(room, self.rooms.get(room, ""))


@lru_cache(maxsize=256)
def _kind_of(room: str, name: str) -> RoomKind:
    names = f"{room} {name}".casefold()
    for kind, words in _ROOM_WORDS.items():
        if any(word in names for word in words.split()):
            return kind
    # As part of a word, "stairs" is mostly a floor: "upstairs lounge".
    return "hall" if _STAIRS & set(re.findall(r"[a-z]+", names)) else "other"
