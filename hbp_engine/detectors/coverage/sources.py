"""Which sources are reporting, and what they can show between them."""

from dataclasses import dataclass, field

from ...detector import Event
from ...findings import Carried, Coverage
from ...findings.outdoors import AtHome, Position
from ...observations import (
    Availability,
    Heard,
    HeartRate,
    OnBody,
    Role,
    SlowTagReading,
    Source,
    SparseMotion,
    Started,
)
from ...profile import Profile
from ...units import DAY, HOUR, MINUTE, NEVER
from ...wording import listing
from .link import Link

_BY_HAND = (Role.ENTRANCE, Role.DOOR, Role.APPLIANCE, Role.CONTROL)
_AT_ONCE = MINUTE
_DEVICE_FRESH = 2 * HOUR
"""An idle phone reports only when its battery level drops; after this it may be dead."""
_WORN_FRESH = 45 * MINUTE
"""Three missed passes of a watch."""
_POSITION_FRESH = 3 * HOUR
_HOME_POSITION_FRESH = 20 * HOUR
"""A phone at rest may give no new position from one day's outing to the next."""
_TOO_SLOW = "Motion comes too seldom to show an impact, so falls are not watched."
_FALLS_MISSED = 7 * DAY
"""For this long after falls were last watched, the status says that they are not."""


@dataclass(slots=True)
class Sources:
    """The last that is known of each source."""

    sensors: dict[str, tuple[Source, bool]] = field(default_factory=dict)
    doors: dict[str, tuple[Source, bool]] = field(default_factory=dict)
    links: dict[str, Link] = field(default_factory=dict)
    by_hand: bool = False
    """The home has a sensor that no pet can set off."""
    heard: float = 0.0
    pulse: float = 0.0
    located: float | None = None
    at_home: bool = True
    slow_tag: float | None = None
    worn: dict[str, float] = field(default_factory=dict)
    """When each device that is on the body was last heard from."""
    streams: set[str] = field(default_factory=set)
    """Those that are on the body."""
    signals: dict[str, tuple[Role, bool]] = field(default_factory=dict)
    falls_watched: float | None = None
    """When falls were last watched."""

    @property
    def signal_lost(self) -> bool:
        """Whether a fall sensor or help button is unavailable."""
        return not all(available for _, available in self.signals.values())

    def note(self, event: Event) -> None:
        """Take in news of a source."""
        if isinstance(event, Availability):
            key, link = event.source.id, self.links.setdefault(event.source.id, Link())
            if event.available:
                link.connect(event.time)
            else:
                link.drop(event.time, seen=key in self.sensors or key in self.doors)
            if event.source.role is Role.ENTRANCE:
                self.doors[key] = (event.source, event.available)
        match event:
            case Started():
                self.sensors.clear()
                self.doors.clear()
                self.signals.clear()
                self.streams.clear()
                self.by_hand = False
            case Availability() if event.source.role in (Role.MOTION, Role.PRESENCE):
                self.sensors[event.source.id] = (event.source, event.available)
            case Availability() if event.source.role in (Role.FALL_SIGNAL, Role.HELP_BUTTON):
                self.signals[event.source.id] = (event.source.role, event.available)
            case Availability() if event.source.role in _BY_HAND:
                self.by_hand |= not event.source.shared
            case _:
                self._note_device(event)

    def _note_device(self, event: Event) -> None:
        match event:
            case Carried(value=True):
                self.streams.add(event.stream)
            case Carried():
                self.streams.discard(event.stream)
            case SlowTagReading() | SparseMotion():
                self.heard = self.slow_tag = event.time
            case Heard():
                self.heard = event.time
                if event.source.device in self.worn:
                    self.worn[event.source.device] = event.time
            case OnBody(worn=True):
                self.worn.setdefault(event.source.device, 0.0)
            case OnBody():
                self.worn.pop(event.source.device, None)
            case HeartRate():
                self.pulse = event.time
            case Position():
                self.located = event.taken
            case AtHome():
                self.at_home = event.value

    def fresh_until(self) -> tuple[float, float, float]:
        """Give when news goes stale: of a worn device, of a carried one, and of the position."""
        fresh = _HOME_POSITION_FRESH if self.at_home else _POSITION_FRESH
        return (
            max([self.pulse, *self.worn.values()]) + _WORN_FRESH,
            self.heard + _DEVICE_FRESH,
            -NEVER if self.located is None else self.located + fresh,
        )

    def asleep(self, now: float) -> dict[str, float]:
        """Give the sensors that are only sleeping, and until when that holds."""
        links = self.links
        until = {
            key: links[key].asleep_until(source.role, links.values())
            for key, (source, available) in (self.sensors | self.doors).items()
            if not available and key in links
        }
        drops = {key: links[key].dropped or 0.0 for key in self.sensors if key in until}
        if drops and len(drops) == len(self.sensors):
            last = max(drops.values())
            if any(not until[key] and at > last - _AT_ONCE for key, at in drops.items()):
                return {}
        return {key: moment for key, moment in until.items() if moment > now}

    def assess(self, now: float, profile: Profile, before: Coverage | None) -> Coverage:
        """Say what is watched, and what is missing."""
        worn_until, carried_until, located_until = self.fresh_until()
        worn = bool(self.streams) or (now < worn_until and worn_until > _WORN_FRESH)
        carried = bool(self.streams) or (now < carried_until and self.heard > 0)
        sensors = self.sensors.values()
        asleep = self.asleep(now)
        working = [source for source, available in sensors if available or source.id in asleep]
        doors = [available or key in asleep for key, (_, available) in self.doors.items()]
        rooms = {source.room for source, _ in sensors if source.room}
        dark = tuple(sorted(rooms - {source.room for source in working}))
        own = any(not source.shared for source in working)
        watching = carried or (own and (self.by_hand or not profile.others))

        if sensors and not working:
            watching, reason = worn, "None of the motion sensors is reporting."
        elif not watching and own:
            reason = (
                "With pets or others about, motion alone cannot show that "
                f"{profile.name} is up. It takes a door, an appliance or a phone."
            )
        elif not watching and working:
            reason = (
                "The home's sensors are shared with someone else, and no phone or watch of "
                f"{profile.name}'s is reporting."
            )
        elif not watching and now < located_until:
            watching = True
            reason = "Only the phone's position is known, so trouble at home would not be seen."
        elif not watching:
            reason = "No motion sensor, phone or watch is reporting."
        elif dark:
            names = listing([profile.room_name(room) for room in dark])
            reason = f"No motion sensor is reporting from the {names}."
        else:
            reason = ""
        falls = bool(self.streams) or (Role.FALL_SIGNAL, True) in self.signals.values()
        if self.signal_lost:
            reason = f"{reason} A fall sensor or help button is not reporting.".strip()
        if falls or (before and before.falls):
            self.falls_watched = now
        if not falls and now < (self.slow_tag or -NEVER) + _FALLS_MISSED:
            reason = f"{reason} {_TOO_SLOW}".strip()
        elif not falls and now < (self.falls_watched or -NEVER) + _FALLS_MISSED:
            reason = f"{reason} Nothing is watching for falls at the moment.".strip()
        exits = bool(doors) and all(doors)
        return Coverage(now, watching, reason, bool(working), worn, carried, dark, falls, exits)
