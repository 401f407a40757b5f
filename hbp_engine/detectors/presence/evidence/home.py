"""All that is known of the home's sensors, and saved."""

from dataclasses import dataclass, field

from hbp_engine.findings import Evidence, Finding, HomeLayout, HouseholdMotion, SignOfLife
from hbp_engine.observations import Role, Source
from hbp_engine.units import HOUR

from .glitches import Reconnections
from .layout import Layout
from .timetable import Timetable
from .trail import Trail
from .trust import Trust

ANYONES = frozenset({Role.MOTION, Role.PRESENCE, Role.BED})
"""Roles that a cat or a robot vacuum can set off."""
_LONGEST_CLEANING = 3 * HOUR
"""A robot's battery lasts no longer, whatever its entity still says."""


def spot_of(source: Source) -> str:
    """Give a sensor's room. One without is a spot of its own."""
    return source.room or f"<{source.id}>"


@dataclass(slots=True)
class Home:
    """The sensors' present states, and what has been learned of them."""

    held: dict[str, tuple[Source, float]] = field(default_factory=dict)
    """The sensors that are on, and since when."""
    switched: dict[str, float] = field(default_factory=dict)
    """When each appliance last started or stopped, and each radar last lost somebody."""
    layout: Layout = field(default_factory=Layout)
    trail: Trail = field(default_factory=Trail)
    trust: Trust = field(default_factory=Trust)
    timetable: Timetable = field(default_factory=Timetable)
    reconnections: Reconnections = field(default_factory=Reconnections)
    vacuums: dict[str, float] = field(default_factory=dict)
    """Since when each has been running."""
    scheduled_until: float = 0.0
    """Until when the movement may be that of a robot without an entity."""
    door_used: float = 0.0
    used_at: float = 0.0
    """When something indoors was last used by hand."""
    rested_at: float = 0.0
    """When the last long stillness ended."""
    bursts: dict[str, list[float]] = field(default_factory=dict)
    """The last few triggers of each noisy sensor."""
    unwitnessed: tuple[Source, float] | None = None
    """Something used by hand, in a room whose motion sensor has yet to see anybody."""
    shown: HomeLayout = HomeLayout(0.0, 0)  # noqa: RUF009 - it is frozen
    layout_due: float = 0.0

    def place_of(self, source: Source) -> str:
        """Give the place that a sensor stands for."""
        spot = spot_of(source)
        return self.layout.same.get(spot, spot)

    def is_on(self, place: str | None) -> bool:
        """Whether a motion or presence sensor is on in a place."""
        return any(
            source.role in ANYONES and self.place_of(source) == place
            for source, _ in self.held.values()
        )

    def is_cleaning(self, now: float) -> bool:
        """Whether a robot vacuum is on the move."""
        return any(now - since < _LONGEST_CLEANING for since in self.vacuums.values())

    def sign(
        self, now: float, source: Source, room: str | None, shows: Evidence, *, certain: bool = True
    ) -> Finding:
        """Credit a sign to the person, or to the household."""
        cls = HouseholdMotion if source.shared else SignOfLife
        return cls(now, room, source.role, certain, shows, self.trail.place)
