"""Steps so far today, from counters that each reset in their own way."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.detector import Detector, Event, NoOptions
from hbp_engine.findings import Evidence, Finding, SignOfLife, Steps, StepsTaken
from hbp_engine.observations import Role, StepCount
from hbp_engine.units import HOUR

_A_WALK = 10
"""Fewer steps than this come from turning over in bed, or from a phone that vibrates."""
_RECENT = HOUR
"""Steps reported after a longer gap may have been taken before a fall."""
_RESET_LAG = HOUR
"""For this long after midnight, a daily counter may still show yesterday's total."""


@dataclass(slots=True)
class _Counter:
    count: int
    time: float
    today: int = 0


@dataclass(slots=True)
class _State:
    counters: dict[str, _Counter] = field(default_factory=dict)
    shown: int | None = None


class StepsDetector(Detector[NoOptions, _State]):
    """Gives today's steps, from counters that each reset in their own way.

    Takes the highest count among the devices: a phone and a watch count the same steps. Steps are
    lost if two devices are carried in turn. It follows no paper.
    """

    name = "steps"
    watches = "steps"
    consumes = (StepCount, StepsTaken)
    produces = (Steps, SignOfLife)

    def observe(self, event: Event) -> Iterator[Finding]:
        counters = self.state.counters
        if isinstance(event, StepsTaken):
            counters.setdefault(event.stream, _Counter(0, event.time)).today += event.count
        elif isinstance(event, StepCount):
            yield from self._read(event)
        self.deadline = min(self.deadline, self.profile.next_midnight(event.time))
        yield from self._show(event.time, max(each.today for each in counters.values()))

    def _read(self, event: StepCount) -> Iterator[Finding]:
        role, counters = event.source.role, self.state.counters
        first = event.source.id not in counters
        counter = counters.setdefault(event.source.id, _Counter(event.count, event.time))
        gained = self._gain(counter, event)
        if gained >= _A_WALK and event.news and not first:
            recent = event.time - counter.time < _RECENT
            evidence = Evidence.UP if recent else Evidence.WALKED
            yield SignOfLife(event.time, None, role, recent, evidence)
        counter.today += gained
        counter.count, counter.time = event.count, event.time

    def advance(self, now: float) -> Iterator[Finding]:
        for counter in self.state.counters.values():
            counter.today = 0
        yield from self._show(now, 0)

    def _gain(self, counter: _Counter, event: StepCount) -> int:
        if event.source.role is Role.STEPS_TOTAL:
            rebooted = event.count < counter.count
            return event.count if rebooted else event.count - counter.count
        if counter.today < counter.count <= event.count and (
            self.profile.clock(event.time) < _RESET_LAG
        ):
            return 0
        # Health Connect drops to zero while it has no data, so only a new high is a gain.
        return max(event.count - counter.today, 0)

    def _show(self, now: float, steps: int) -> Iterator[Finding]:
        if steps != self.state.shown:
            self.state.shown = steps
            yield Steps(now, steps)
