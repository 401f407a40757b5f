"""Where the phone says that it is, and what speaks for that beyond its zone."""

from dataclasses import dataclass, field

from hbp_engine.detector import Event
from hbp_engine.findings.outdoors import AtHome, KnownPlace, KnownPlaces, Position
from hbp_engine.numerics.geo import distance
from hbp_engine.observations import Heard, Located, WifiConnection
from hbp_engine.units import HOUR

from .home_network import HomeNetwork

# These are judgements from how phones behave.
_TRUSTED = 2 * HOUR
"""A dead phone keeps its last position, so that counts only while the phone is heard from."""
_BEYOND_DRIFT = 1000.0
"""Metres from home, beyond the stated accuracy, that a position does not drift."""
_NEXT_DOOR = 200.0
"""Metres from home, beyond which a position does not drift right into a known place."""
_A_JOURNEY = 3
"""Moves out of doors that are no drift either."""


@dataclass(slots=True)
class Phone:
    """The person's trackers and Wi-Fi connections, taken together."""

    heard: float = 0.0
    tracker_home: bool | None = None
    zoned: bool = False
    """A tracker says for itself whether it is at home, so positions are not needed for that."""
    phone_home: bool | None = None
    moves: int = 0
    """Since `phone_home` changed."""
    far: bool = False
    off_network: bool = False
    """It has left the home's Wi-Fi."""
    networks: dict[str, HomeNetwork] = field(default_factory=dict)
    places: tuple[KnownPlace, ...] = ()

    @property
    def has_travelled(self) -> bool:
        """Whether it has gone further than a position drifts."""
        return self.far or self.moves >= _A_JOURNEY

    def is_alive(self, now: float) -> bool:
        """Whether its last word still counts."""
        return now - self.heard < _TRUSTED

    def is_on_wifi(self, now: float) -> bool:
        """Whether all devices are on the home network: if one has left, the rest may lie there."""
        return bool(self.networks) and all(each.at_home(now) for each in self.networks.values())

    def note(self, event: Event) -> bool:
        """Take in news of the phone, and say whether it has come into or left the home's zone."""
        now = event.time
        match event:
            case Heard():
                self.heard = now
                return False
            case KnownPlaces():
                self.places = event.value
            case Position() if not (self.phone_home or self.far):
                self.far = self._is_elsewhere(event)
            case Located():
                self.tracker_home, self.zoned = event.home, True
            case AtHome() if not self.zoned:
                self.tracker_home, self.heard = event.value, now
            case WifiConnection():
                network = self.networks.setdefault(event.source.id, HomeNetwork())
                was_home = network.at_home(now)
                network.connect(now, event.network, away=self.tracker_home is False)
                self.off_network = (was_home or self.off_network) and not network.at_home(now)
        # The home's Wi-Fi overrules a position that has drifted out of the zone.
        home = self.is_on_wifi(now) or self.tracker_home
        if home == self.phone_home:
            return False
        self.phone_home, self.moves, self.far = home, 0, False
        return True

    def _is_elsewhere(self, at: Position) -> bool:
        home = next((place for place in self.places if place.home), None)
        gone = distance(home.point, at.point) - at.accuracy if home else 0.0
        return gone > _BEYOND_DRIFT or (
            gone > _NEXT_DOOR
            and any(distance(place.point, at.point) <= place.radius for place in self.places)
        )
