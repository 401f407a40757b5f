"""When the person was last active."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..detector import Detector, Event, NoOptions
from ..findings import Finding, LastActive, SignOfLife
from ..units import MINUTE


@dataclass(slots=True)
class _State:
    minute: float | None = None


class LastActiveDetector(Detector[NoOptions, _State]):
    """Rounds signs of life down to the minute, which keeps the entity's history small."""

    name = "last_active"
    watches = "the time of the last activity"
    consumes = (SignOfLife,)
    produces = (LastActive,)

    def observe(self, event: Event) -> Iterable[Finding]:
        minute = event.time // MINUTE * MINUTE
        if minute == self.state.minute:
            return ()
        self.state.minute = minute
        return (LastActive(event.time, minute),)
