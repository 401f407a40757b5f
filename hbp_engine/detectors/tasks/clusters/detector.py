"""Discovers a person's kinds of movement without labels, after Santos 2024, chapter 4."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import cast

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    Away,
    BackgroundJob,
    Carried,
    DayEnded,
    DayFeature,
    Feature,
    Finding,
    MotionBlock,
    StreamEnded,
)
from hbp_engine.findings.discovery import Clusters, Movement, TimeSpent
from hbp_engine.observations import JobResult, NameCluster
from hbp_engine.units import HOUR, MINUTE

from .catalogue import Catalogue, Kind
from .description import Effort, effort
from .devices import Devices, Wear
from .learning import Method, Shape, learn
from .memory import MOST_CELLS, Memory, cell_of, faded, points_of, remember
from .pairing import Moment
from .sitting import ENOUGH_WEAR

_HOLDS = 5
"""Seconds for which a movement must last to be shown."""
_TALLY = 10
_RELIST = 15 * MINUTE
"""How often the times at which the clusters were last seen are brought up to date."""
_YOUNG = 8 * HOUR
"""Until so much wear is remembered, it is learned again whenever it has doubled."""


@dataclass(frozen=True)
class Options:
    """See docs/how/tasks.md."""

    method: Method = "kmeans"
    balance: bool = True
    first_minutes: float = 60

    def __post_init__(self) -> None:
        if not 1 <= self.first_minutes <= 24 * 60:
            raise ValueError(f"first_minutes must be from 1 to 1440, not {self.first_minutes}")


@dataclass(slots=True)
class _State:
    memory: Memory = field(default_factory=dict)
    catalogue: Catalogue = field(default_factory=Catalogue)
    wear: dict[str, Wear] = field(default_factory=dict)
    seconds: int = 0
    learned_at: int = 0
    """The `seconds` of wear at the last learning."""
    owed: bool = False
    """A night's learning has not come back yet."""
    today: dict[str, int] = field(default_factory=dict)
    """Seconds by cluster id, with those of no cluster under `unknown`."""
    shown: str = UNKNOWN
    """A cluster's id."""
    said: str = UNKNOWN
    since: float = 0.0
    listed: float = 0.0


@dataclass(slots=True)
class _Live:
    devices: Devices
    placed: dict[str, tuple[Kind | None, Effort]] = field(default_factory=dict)
    job_pending: bool = False
    rival: str = UNKNOWN
    rival_since: float = 0.0
    tally: Counter[Effort] = field(default_factory=Counter)
    stirred: bool = False


class DiscoveryDetector(Detector[Options, _State]):
    """Finds the person's kinds of movement without labels, for the family to name.

    Clusters the seconds of wear, first after an hour and then nightly, and follows them live. The
    best silhouette chooses the number of clusters. It follows Santos (2024, chapter 4), and has
    been measured at the waist only.
    """

    name = "discovery"
    watches = "kinds of movement, active time and sitting"
    consumes = (MotionBlock, Carried, StreamEnded, NameCluster, DayEnded, Away)
    context = (DayEnded, Away)
    produces = (Clusters, Movement, TimeSpent, DayFeature, BackgroundJob)

    @cached_property
    def _live(self) -> _Live:
        return _Live(Devices(self.state.wear))

    def observe(self, event: Event) -> Iterator[Finding]:
        state, live, now = self.state, self._live, event.time
        match event:
            case MotionBlock() if not self.away_mode:
                for moment in live.devices.add(event):
                    yield from self._take(now, moment)
            case Carried() | StreamEnded():
                live.devices.carry(event.stream, carried=isinstance(event, Carried) and event.value)
                if not live.devices.worn:
                    yield from self._lose(now)
            case Away(value=True):
                yield from self._lose(now)
            case JobResult():
                state.catalogue.adopt(cast("list[Shape]", event.result))
                state.learned_at, state.owed, live.job_pending = state.seconds, False, False
                live.placed.clear()
                yield self._list(now)
                yield from self._show(now, state.shown, now)
            case NameCluster() if state.catalogue.kinds:
                state.catalogue.rename(event.cluster, event.name)
                yield self._list(now)
                yield from self._show(now, state.shown, state.since)
            case DayEnded() if state.today:
                yield from self._end_day(event)

    def _take(self, now: float, moment: Moment) -> Iterator[Finding]:
        state, live, cell = self.state, self._live, cell_of(moment.values)
        kind, spent = self._place(cell)
        cluster = kind.id if kind else UNKNOWN
        remember(state.memory, cell)
        state.seconds += 1
        state.today[cluster] = state.today.get(cluster, 0) + 1

        if cluster != live.rival:
            # A second is described with the two before it, so a change shows one late.
            live.rival, live.rival_since = cluster, moment.time - 1
        elif moment.time - live.rival_since >= _HOLDS:
            if kind:
                kind.last = now
            if cluster != state.shown:
                yield from self._show(now, cluster, live.rival_since)

        live.tally[spent] += 1
        live.stirred |= moment.stirred
        if (tally := live.tally).total() >= _TALLY:
            yield TimeSpent(now, _TALLY, tally["active"], tally["sedentary"], live.stirred)
            live.tally, live.stirred = Counter(), False
            if self._due():
                yield from self._start_job(now)
            if now - state.listed >= (_RELIST if state.learned_at else _RELIST / 3):
                yield self._list(now)

    def _place(self, cell: str) -> tuple[Kind | None, Effort]:
        """Give a cell's kind, and judge its effort by its own values, which no night changes."""
        placed = self._live.placed
        if cell not in placed:
            if len(placed) >= 2 * MOST_CELLS:
                placed.clear()
            point = points_of([cell])[0]
            placed[cell] = self.state.catalogue.place(point), effort(point)
        return placed[cell]

    def _due(self) -> bool:
        state = self.state
        enough = max(self.options.first_minutes * MINUTE, 2 * state.learned_at)
        return state.owed or (state.learned_at < _YOUNG and state.seconds >= enough)

    def _start_job(self, now: float) -> Iterator[Finding]:
        options, catalogue = self.options, self.state.catalogue
        if not self._live.job_pending:
            self._live.job_pending = True
            work = partial(
                learn,
                dict(self.state.memory),
                options.method,
                balance=options.balance,
                named=[kind.shape for kind in catalogue.kinds if kind.given],
                before=len(catalogue.current),
            )
            yield BackgroundJob(now, self.name, work)

    def _end_day(self, day: DayEnded) -> Iterator[Finding]:
        state = self.state
        today, state.today = state.today, {}
        if day.usable and sum(today.values()) >= ENOUGH_WEAR:
            named: dict[str, list[Kind]] = {}
            for kind in state.catalogue.current:
                if kind.given:
                    named.setdefault(kind.given, []).append(kind)
            for name, kinds in named.items():
                key = "movement_" + "_".join(sorted(kind.id for kind in kinds))
                feature = Feature(key, f"time on {name}", "minutes", "both", 0.5, "movement", 15)
                seconds = sum(today.get(kind.id, 0) for kind in kinds)
                yield DayFeature(day.time, day.date, feature, round(seconds / MINUTE))
        if state.learned_at:
            state.owed = True
            yield from self._start_job(day.time)
            state.memory = faded(state.memory)

    def _lose(self, now: float) -> Iterator[Finding]:
        self._live.rival = UNKNOWN
        yield from self._show(now, UNKNOWN, now)

    def _show(self, now: float, cluster: str, since: float) -> Iterator[Finding]:
        state = self.state
        name = next((kind.name for kind in state.catalogue.current if kind.id == cluster), UNKNOWN)
        state.shown = cluster
        if name != state.said:
            state.said, state.since = name, min(max(since, state.since), now)
            yield Movement(now, name, state.since)

    def _list(self, now: float) -> Clusters:
        state = self.state
        state.listed = now
        done = min(int(100 * state.seconds / (self.options.first_minutes * MINUTE)), 99)
        return Clusters(now, state.catalogue.listed(), 100 if state.learned_at else done)
