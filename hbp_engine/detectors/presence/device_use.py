"""Signs of life from handling a phone or watch."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Evidence, Finding, SignOfLife
from hbp_engine.observations import DeviceChange, OnBody, ReportedActivity, Role, Started
from hbp_engine.units import NEVER

_SCREEN_IN_USE = 75.0
"""A notification or an unanswered call lights the screen for less than this."""
_ON_THE_MOVE = frozenset({"walking", "running", "cycling"})


@dataclass(slots=True)
class _State:
    worn: dict[str, bool] = field(default_factory=dict)


class DeviceUseDetector(Detector[NoOptions, _State]):
    """Gives signs of life from the handling of a phone or watch.

    Counts walking and putting a watch on as certain, and screen and charger use as likely. An alarm
    clock also keeps a screen on, and a power cut looks like unplugging. It follows no paper.
    """

    name = "device_use"
    watches = "use of the phone and watch"
    consumes = (DeviceChange, OnBody, ReportedActivity, Started)
    produces = (SignOfLife,)

    def observe(self, event: Event) -> Iterator[Finding]:
        match event:
            case DeviceChange() if event.source.role is Role.SCREEN:
                self.deadline = event.time + _SCREEN_IN_USE if event.active else NEVER
            case DeviceChange():
                yield SignOfLife(event.time, None, Role.CHARGER, certain=False)
            case OnBody():
                was_worn = self.state.worn.get(event.source.id)
                self.state.worn[event.source.id] = event.worn
                if event.worn and event.news and was_worn is False:
                    # A watch that slips on the wrist of somebody on the floor does this too.
                    yield SignOfLife(event.time, None, Role.ON_BODY, evidence=Evidence.MOVED)
            case ReportedActivity() if event.activity in _ON_THE_MOVE:
                yield SignOfLife(event.time, None, Role.ACTIVITY)
            case Started():
                self.deadline = NEVER

    def advance(self, now: float) -> Iterator[Finding]:
        yield SignOfLife(now, None, Role.SCREEN, certain=False)
