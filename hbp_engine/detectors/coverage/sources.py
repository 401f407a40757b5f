"""Which phones, watches and tags are reporting."""

from dataclasses import dataclass, field

from hbp_engine.detector import Event
from hbp_engine.findings import Carried
from hbp_engine.findings.outdoors import AtHome, Position
from hbp_engine.observations import Heard, HeartRate, OnBody, SlowTagReading, SparseMotion, Started
from hbp_engine.units import HOUR, MINUTE, NEVER

_DEVICE_FRESH = 2 * HOUR
"""An idle phone reports only when its battery level drops; after this it may be dead."""
_WORN_FRESH = 45 * MINUTE
"""Three missed passes of a watch."""
_POSITION_FRESH = 3 * HOUR
"""How long a position away from home shows that the phone is alive."""
_HOME_POSITION_FRESH = 20 * HOUR
"""A phone at rest may give no new position from one day's outing to the next."""


@dataclass(slots=True)
class Sources:
    """The last that is known of each device."""

    heard: float = 0.0
    pulse: float = 0.0
    located: float | None = None
    at_home: bool = True
    slow_tag: float | None = None
    worn: dict[str, float] = field(default_factory=dict)
    """When each device that is on the body was last heard from."""
    streams: set[str] = field(default_factory=set)
    """Those that are on the body."""
    placements: dict[str, str] = field(default_factory=dict)
    """Where each of them is worn."""
    falls_watched: float | None = None
    """When falls were last watched."""

    def note(self, event: Event) -> None:
        """Take in news of a device."""
        match event:
            case Started():
                self.streams.clear()
                self.placements.clear()
            case Carried(value=True):
                self.streams.add(event.stream)
                self.placements[event.stream] = event.placement or "tags"
            case Carried():
                self.streams.discard(event.stream)
                self.placements.pop(event.stream, None)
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

    def reporting(self, now: float) -> tuple[bool, bool, bool]:
        """Say whether there is fresh news: of a worn device, a carried one, and the position."""
        worn_until, carried_until, located_until = self.fresh_until()
        return (
            bool(self.streams) or (now < worn_until and worn_until > _WORN_FRESH),
            bool(self.streams) or (now < carried_until and self.heard > 0),
            now < located_until,
        )
