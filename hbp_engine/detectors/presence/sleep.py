"""Whether the person is in bed or asleep, where a sensor can tell."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Finding, Room, Sleep
from hbp_engine.observations import Availability, SleepState
from hbp_engine.units import HOUR, NEVER

_LONGEST = 12 * HOUR
"""A device that dies in the night never reports the morning."""


@dataclass(slots=True)
class _State:
    sources: dict[str, float] = field(default_factory=dict)
    """Those that say "asleep", and until when each is believed."""
    asleep: bool = False
    bed_room: str | None = None


class SleepDetector(Detector[NoOptions, _State]):
    """Says whether the person is in bed or asleep, where a sensor can tell.

    Believes a bed, phone or watch until it says otherwise or the person changes room. Without such
    a sensor it says nothing. It follows no paper.
    """

    name = "sleep"
    watches = "sleep"
    consumes = (SleepState, Availability, Room)
    produces = (Sleep,)

    def observe(self, event: Event) -> Iterable[Finding]:
        sources = self.state.sources
        if isinstance(event, Room):
            if not sources or self._has_bed(event.value):
                return ()
            sources.clear()
        elif isinstance(event, SleepState):
            self.state.bed_room = event.source.room or self.state.bed_room
            sources[event.source.id] = event.time + _LONGEST if event.asleep else event.time
        elif isinstance(event, Availability) and not event.available:
            sources.pop(event.source.id, None)
        return self.advance(event.time)

    def advance(self, now: float) -> Iterable[Finding]:
        state = self.state
        state.sources = {source: until for source, until in state.sources.items() if until > now}
        self.deadline = min(state.sources.values(), default=NEVER)
        if bool(state.sources) == state.asleep:
            return ()
        state.asleep = not state.asleep
        return (Sleep(now, state.asleep),)

    def _has_bed(self, room: str) -> bool:
        return room == self.state.bed_room or self.profile.room_kind(room) == "bedroom"
