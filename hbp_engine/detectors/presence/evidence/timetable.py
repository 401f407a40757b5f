"""Recognises what starts at the same minute day after day: a timer, or a robot's schedule."""

from dataclasses import dataclass, field

from hbp_engine.profile import Profile

_DAYS = 8
"""Today and the week before."""
_USUAL_DAYS = 5
"""Of those seven, so that a timer for weekdays counts. A judgement."""
_EARLIER = 4
_SHARPNESS = 3
"""So many fewer days have a start `_EARLIER` minutes before a timer's. A mealtime is vaguer."""
_NEAR = 0b111
"""The minute itself, and the one on either side."""


@dataclass(slots=True)
class Timetable:
    """The local minutes at which each sensor started in the last week, as a bit mask a day."""

    day: int = 0
    starts: dict[str, list[int]] = field(default_factory=dict)
    """Today's first."""

    def is_on_schedule(
        self, now: float, sensor: str, profile: Profile, *, ask: bool = True
    ) -> bool:
        """Note a start, and if asked, say whether the sensor has one at this minute most days."""
        local = profile.local(now)
        day, minute = local.toordinal(), local.hour * 60 + local.minute
        if day > self.day:
            blank = [0] * min(day - self.day, _DAYS)
            aged = {name: [*blank, *days][:_DAYS] for name, days in self.starts.items()}
            self.day, self.starts = day, {name: days for name, days in aged.items() if any(days)}
        days = self.starts.setdefault(sensor, [0] * _DAYS)
        days[0] |= 2 << minute
        if not ask:
            return False
        on_time = sum(bool(each >> minute & _NEAR) for each in days[1:])
        early = sum(bool(each << _EARLIER >> minute & _NEAR) for each in days[1:])
        return on_time >= _USUAL_DAYS and on_time - early >= _SHARPNESS
