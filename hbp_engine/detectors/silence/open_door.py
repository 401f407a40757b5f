"""Raises `door_open` when an outside door stands open for longer than it usually does."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from hbp_engine.care.night import LOCKED_UP
from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Alert, AlertEnded, AllClear, Concern, Finding, Level
from hbp_engine.numerics.ranks import kth_largest
from hbp_engine.observations import Availability, Role, SensorChange, Source
from hbp_engine.units import DAY, HOUR, MINUTE, NEVER
from hbp_engine.wording import duration

KIND = "door_open"

# These are judgements: the real recordings do not say when a door was closed.
_BY_DAY = HOUR
"""The shortest limit by day."""
_BY_NIGHT = 25 * MINUTE
"""A little longer than it takes to raise `night_exit`, which then tells of the door's use."""
_MARGIN = 1.5
"""The limit, as a multiple of the second longest time that the door has stood open."""
_LONGEST_LIMIT = 14 * HOUR
"""No habit of airing raises a limit beyond this."""
_MEMORY = 56 * DAY
"""How long an opening serves as a precedent."""


@dataclass(slots=True)
class _Door:
    source: Source
    opened: float | None = None
    told: bool = False
    past: list[tuple[float, float, float]] = field(default_factory=list)
    """When it was opened, and for how long it stood open in all, and in the night."""


@dataclass(slots=True)
class _State:
    doors: dict[str, _Door] = field(default_factory=dict)
    night_exit: bool = False


class OpenDoorDetector(Detector[NoOptions, _State]):
    """Raises `door_open` when an outside door stands open for longer than it usually does.

    Learns, door by door, how long it stands open by day and by night, as for airing. A door that is
    found open at the start is timed from then. It has been tried on scripted homes only. It follows
    no paper.
    """

    name = "open_door"
    watches = "outside doors left open"
    consumes = (SensorChange, Availability, Alert, AlertEnded)
    produces = (Concern, AllClear)

    def observe(self, event: Event) -> Iterable[Finding]:
        state, now = self.state, event.time
        if isinstance(event, SensorChange | Availability):
            if event.source.role is not Role.ENTRANCE:
                return ()
            door = state.doors.setdefault(event.source.id, _Door(event.source))
            door.source = event.source
            if event.active is not None:
                return self._opened(now, door) if event.active else self._closed(now, door)
        elif isinstance(event, Alert | AlertEnded) and event.value == "night_exit":
            state.night_exit = isinstance(event, Alert)
            self.deadline = min(self.deadline, now + _BY_NIGHT)
        return ()

    def advance(self, now: float) -> Iterator[Finding]:
        for door in self.state.doors.values():
            if door.opened is None or door.told:
                continue
            due, usual = self._due(door, door.opened)
            if now < due:
                self.deadline = min(self.deadline, due)
            elif not self.state.night_exit:
                door.told = True
                message = self._explain(door.source, door.opened, now, usual)
                yield Concern(now, KIND, Level.WARNING, message, door.source.id, pressing=True)

    def _opened(self, now: float, door: _Door) -> Iterable[Finding]:
        if door.opened is None:
            door.opened = now
            self.deadline = min(self.deadline, now + _BY_NIGHT)
        return ()

    def _closed(self, now: float, door: _Door) -> Iterable[Finding]:
        opened, told, door.opened, door.told = door.opened, door.told, None, False
        if opened is not None and now - opened >= _BY_NIGHT / _MARGIN:
            at_night = max(now - self._nightfall(opened), 0.0)
            kept = [each for each in door.past if now - each[0] < _MEMORY]
            door.past = [*kept, (opened, now - opened, at_night)]
        if all(each.opened is None for each in self.state.doors.values()):
            self.deadline = NEVER
        note = f"The door was closed at {self.profile.local(now):%H:%M}."
        return (AllClear(now, KIND, door.source.id, note),) if told else ()

    def _due(self, door: _Door, opened: float) -> tuple[float, float]:
        """Give when the door is overdue, and the second longest time that it has stood open."""
        usual, by_night = (kth_largest((each[at] for each in door.past), 2) for at in (1, 2))
        in_all = opened + min(max(_BY_DAY, _MARGIN * usual), _LONGEST_LIMIT)
        return min(in_all, self._nightfall(opened) + max(_BY_NIGHT, _MARGIN * by_night)), usual

    def _nightfall(self, moment: float) -> float:
        """Give the first moment from this one on that is in the night."""
        return moment + LOCKED_UP.wait(self.profile.clock(moment))

    def _explain(self, source: Source, opened: float, now: float, usual: float) -> str:
        door = f"The outside door ({source.name})" if source.name else "An outside door"
        return (
            f"{door} has been open for {duration(now - opened)}, since "
            f"{self.profile.local(opened):%H:%M}. "
            + (
                f"It is usually closed within {duration(usual)}."
                if usual
                else "It is not usually left open."
            )
        )
