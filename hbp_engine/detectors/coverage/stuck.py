"""Finds the sensor that stays on while the person is seen elsewhere."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hbp_engine.observations import Role, Source
from hbp_engine.units import HOUR

# These are judgements: the TIHM homes did not record how long a sensor stayed on.
LEAST_HELD = {Role.MOTION: 6 * HOUR, Role.PRESENCE: 12 * HOUR, Role.BED: 18 * HOUR}
"""How long a sensor must have been on..."""
_OVER_LONGEST = 1.5
"""...and how many times as long as it has ever rightly been."""
_HOURS_ELSEWHERE = 4.0
"""In how many of those hours two sensors in other rooms must have fired."""
_LONE_SENSOR = 1 / 8
"""What an hour with only one counts for, as that one may have fired by itself."""


@dataclass(slots=True)
class _Spell:
    since: float
    elsewhere: float = 0.0
    stuck: bool = False


@dataclass(slots=True)
class StuckSensors:
    """Finds sensors that are stuck on.

    Time alone is never enough: somebody who can't get up keeps a radar or a bed sensor on.
    """

    spells: dict[str, _Spell] = field(default_factory=dict)
    """The sensors that are on."""
    longest: dict[str, float] = field(default_factory=dict)

    def switch(self, key: str, now: float, *, active: bool) -> None:
        """Take in that a sensor turned on or off."""
        if active:
            self.spells[key] = _Spell(now)
        elif (spell := self.spells.pop(key, None)) and not spell.stuck:
            self.longest[key] = max(self.longest.get(key, 0.0), now - spell.since)

    def interrupt(self, key: str) -> None:
        """Stop timing a sensor that may have turned off unseen."""
        if key in self.spells and not self.spells[key].stuck:
            del self.spells[key]

    def review(
        self, now: float, since: float, sources: dict[str, Source], fired: Sequence[Source]
    ) -> None:
        """Judge those that have been on from `since`, by the sensors that `fired` meanwhile."""
        for key, spell in self.spells.items():
            if spell.since < since and (source := sources.get(key)):
                others = sum(not each.room or each.room != source.room for each in fired)
                spell.elsewhere += 1.0 if others > 1 else others * _LONE_SENSOR
                limit = max(LEAST_HELD[source.role], _OVER_LONGEST * self.longest.get(key, 0.0))
                spell.stuck = spell.elsewhere >= _HOURS_ELSEWHERE and now - spell.since >= limit

    def stuck(self) -> dict[str, float]:
        """Give the sensors that are stuck, and since when each is on."""
        return {key: spell.since for key, spell in self.spells.items() if spell.stuck}
