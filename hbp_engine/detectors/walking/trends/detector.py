"""Gathers each day's measures, has them scored, and keeps the alert."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from statistics import fmean, median

from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    AlertEnded,
    AllClear,
    BackgroundJob,
    Concern,
    DayEnded,
    DayFeature,
    DayMarked,
    Feature,
    Finding,
    Level,
    WornActivity,
)
from hbp_engine.findings.gait import GaitMeasure
from hbp_engine.findings.mobility import (
    GaitDay,
    MacroDay,
    Mobility,
    StandUpTime,
    Trend,
    WalkingSpeed,
)
from hbp_engine.findings.outdoors import Walk
from hbp_engine.observations import AcceptRoutine, JobResult
from hbp_engine.units import MINUTE

from ..gait.measures import STAND_UP_TIME, WALKING_SPEED
from . import macro, messages
from .options import MobilityOptions
from .periods import Hours
from .scoring import Case, trends
from .series import ABNORMAL, LARGEST, LEARNED, MONTH, Series

GAIT_CHANGE = "gait_change"
OUTDOOR_SPEED = Feature(
    "outdoor_speed", "walking speed outdoors", "m/s", "down", group="gait", least_change=0.1
)

_OUTDOORS = "outdoors"
_SHORTEST_WALK = 5 * MINUTE
"""Shorter walks outdoors give no speed."""
_FEWEST_MEASUREMENTS = 3
"""Measurements of one kind that a day needs to count."""
_ROUTINE_WEIGHT = 0.4
"""Below the routine's lowest threshold, so that one decline does not raise two alerts."""
_TRIAL_DAYS = 21
"""A day is learned only after this long, by when a decline that began on it has shown."""
_DRIFTING = 0.6
"""From this strength, a measure learns nothing, and its alert goes on."""
_CALM_DAYS = 7
"""Days without a drift that end the alert."""
_ACCEPTED_DAYS = 7
"""The latest days from which a measure is learned afresh when a change is accepted."""
_MOVED_ALONG = 0.3
"""A measure of this strength is taken to be part of an accepted change."""
_WIDENING = 1.5
"""After a false alarm, the bound is this multiple of the change that was seen."""
_MOST_LEEWAY = 2.5
"""However many alarms were false, a large decline still counts."""
_LEEWAY_KEPT = 0.998
"""From day to day: half of it is gone after a year."""
_MOST_SERIES = 48
_MOST_EXCUSED = 365


@dataclass(slots=True)
class _Gathering:
    feature: Feature
    source: str
    hours: Hours = field(default_factory=Hours)


@dataclass(slots=True)
class _State:
    devices: dict[str, str] = field(default_factory=dict)
    """The stream that was last worn at each placement."""
    gathering: dict[str, _Gathering] = field(default_factory=dict)
    series: dict[str, Series] = field(default_factory=dict)
    today: int = 0
    """The last day that has ended."""
    learnable: bool = True
    excused: set[int] = field(default_factory=set)
    strengths: dict[str, float] = field(default_factory=dict)
    alarming: dict[str, int] = field(default_factory=dict)
    """The series that hold the alert open, each with the last day on which it was not calm."""


class MobilityDetector(Detector[MobilityOptions, _State]):
    """Raises `gait_change` when a measure has been worse than the learned days for weeks.

    Each measure is compared only with itself, from the same device at the same placement. The macro
    statistics vary with the weather and are the routine's to watch, so by default they add to an
    alert's reasons but raise none.

    The `published` method is the Local Outlier Factor of Luštrek et al. (2009, 3.4.1). No real
    decline has been tested.
    """

    name = "mobility"
    watches = "changes in walking"
    consumes = (
        GaitMeasure,
        Walk,
        WornActivity,
        MacroDay,
        DayEnded,
        DayMarked,
        JobResult,
        AcceptRoutine,
        AlertEnded,
    )
    produces = (
        GaitDay,
        WalkingSpeed,
        StandUpTime,
        DayFeature,
        Mobility,
        BackgroundJob,
        Concern,
        AllClear,
    )

    def observe(self, event: Event) -> Iterable[Finding]:
        state = self.state
        match event:
            case GaitMeasure():
                self._gather(event.time, event.feature, event.source, event.value)
            case Walk() if event.end - event.start >= _SHORTEST_WALK:
                self._gather(event.time, OUTDOOR_SPEED, _OUTDOORS, event.mean_speed)
            case WornActivity() if event.value != UNKNOWN:
                state.devices[event.placement] = event.stream
            case DayEnded():
                return self._end_day(event)
            case MacroDay():
                watched = [each.feature for each in state.series.values()]
                for feature, value in macro.measures(event.value, watched, self.profile):
                    self._record(f"{feature.key}/{macro.MACRO}", feature, macro.MACRO, [value])
                self.deadline = event.time
            case JobResult(result=(Case() as case, tuple() as found)) if case == self._case():
                return self._judge(event.time, found)
            case DayMarked():
                self._mark(event)
            case AcceptRoutine() if state.alarming:
                return self._accept(event.time)
            case AlertEnded(false_alarm=True) if event.value == GAIT_CHANGE:
                return self._widen(event.time)
        return ()

    def advance(self, now: float) -> Iterable[Finding]:
        case = self._case()
        return (BackgroundJob(now, self.name, lambda: (case, trends(case))),) if case.series else ()

    def _case(self) -> Case:
        state = self.state
        return Case(dict(state.series), state.today, frozenset(state.excused), self.options)

    def _gather(self, now: float, feature: Feature, source: str, value: float) -> None:
        state = self.state
        if not self.away_mode and 0 <= value < LARGEST:
            key = f"{feature.key}/{source}/{state.devices.get(source, '')}"
            if key not in state.gathering:
                state.gathering[key] = _Gathering(feature, source)
            state.gathering[key].hours.add(self.profile.local(now).hour, value)

    def _record(self, key: str, feature: Feature, source: str, windows: Sequence[float]) -> float:
        state, default = self.state, self.options.method == "default"
        value = min(median(windows) if default else fmean(windows), LARGEST)
        series = replace(state.series.get(key) or Series(feature, source), feature=feature)
        series = series.add(
            state.today, value, len(windows), learnable=state.learnable, thin=default
        )
        leeway = round(1 + (series.leeway - 1) * _LEEWAY_KEPT, 4)
        state.series[key] = replace(series, leeway=leeway)
        if len(state.series) > _MOST_SERIES:
            del state.series[min(state.series, key=lambda each: state.series[each].last)]
        return round(value, 3)

    def _end_day(self, day: DayEnded) -> Iterator[Finding]:
        state = self.state
        # A step is no shorter on a day that was only partly seen, so that day counts.
        state.learnable = day.learnable or not day.usable
        state.today = date.fromisoformat(day.date).toordinal()
        gathered, state.gathering = state.gathering, {}
        values = {
            key: self._record(key, each.feature, each.source, each.hours.windows())
            for key, each in gathered.items()
            if each.source == _OUTDOORS or each.hours.count >= _FEWEST_MEASUREMENTS
        }
        if values:
            yield GaitDay(day.time, values, day.date)
        if state.series:
            # The day is judged once its macro statistics have come too.
            self.deadline = day.time
            yield from self._headlines(day, values)

    def _headlines(self, day: DayEnded, values: dict[str, float]) -> Iterator[Finding]:
        """Give the day's speed and stand-up time, each from the device best known lately."""
        state = self.state
        lately = {k: s for k, s in state.series.items() if s.last > state.today - MONTH}
        known = sorted(lately, key=lambda key: (key in values, len(lately[key].packed)))
        best = {lately[key].feature.key: values.get(key) for key in known}
        for feature in (WALKING_SPEED, OUTDOOR_SPEED, STAND_UP_TIME):
            if (value := best.get(feature.key)) is not None:
                light = replace(feature, weight=_ROUTINE_WEIGHT, group=self.name)
                yield DayFeature(day.time, day.date, light, value)
        measured = {each.feature.key for each in state.series.values()}
        if measured & {WALKING_SPEED.key, OUTDOOR_SPEED.key}:
            yield WalkingSpeed(day.time, best.get(WALKING_SPEED.key, best.get(OUTDOOR_SPEED.key)))
        if STAND_UP_TIME.key in measured:
            yield StandUpTime(day.time, best.get(STAND_UP_TIME.key))

    def _judge(self, now: float, found: Sequence[Trend]) -> Iterator[Finding]:
        state, published = self.state, self.options.method == "published"
        was_open = bool(state.alarming)
        state.strengths = {trend.id: trend.strength for trend in found}
        calm_below, calm_days = (1.0, 1) if published else (_DRIFTING, _CALM_DAYS)
        for trend in found:
            may_raise = published or trend.source != macro.MACRO
            if may_raise and trend.strength > (calm_below if trend.id in state.alarming else 1):
                state.alarming[trend.id] = state.today
            elif trend.period and state.today - state.alarming.get(trend.id, 0) >= calm_days:
                # Only a comparison ends an alert: a device in a drawer is no recovery.
                state.alarming.pop(trend.id, None)
        for trend in found:
            self._learn(trend)
        yield Mobility(now, tuple(found), self.options.learning_days)
        changed = sorted((trend for trend in found if trend.strength > 1), key=_telling)
        if state.alarming and changed:
            message = messages.alert(self.profile.name, changed)
            yield Concern(now, GAIT_CHANGE, Level.WARNING, message, lasting=True)
        elif was_open and not state.alarming:
            yield AllClear(now, GAIT_CHANGE)

    def _learn(self, trend: Trend) -> None:
        state = self.state
        if trend.usual is None:
            until, status = state.today, LEARNED
        elif self.options.method == "published":
            until, status = state.today, ABNORMAL if state.alarming else LEARNED
        elif trend.strength > _DRIFTING or trend.id in state.alarming:
            return
        else:
            until, status = state.today - _TRIAL_DAYS, LEARNED
        state.series[trend.id] = state.series[trend.id].settle(until, status)

    def _mark(self, mark: DayMarked) -> None:
        """Leave a day out, or take it back in. An alert that rested on it ends at once."""
        state, day = self.state, date.fromisoformat(mark.date).toordinal()
        (state.excused.discard if mark.value is None else state.excused.add)(day)
        state.excused = set(sorted(state.excused)[-_MOST_EXCUSED:])
        state.alarming = dict.fromkeys(state.alarming, 0)
        self.deadline = mark.time

    def _accept(self, now: float) -> Sequence[Finding]:
        """Learn the changed measures afresh. The others stay watched."""
        state = self.state
        for key, series in state.series.items():
            if key in state.alarming or state.strengths.get(key, 0) > _MOVED_ALONG:
                state.series[key] = series.begin_anew(_ACCEPTED_DAYS)
        return self._close(now)

    def _widen(self, now: float) -> Sequence[Finding]:
        """Move each bound past the false alarm. If that is too far, the measure was at fault."""
        state = self.state
        for key, series in state.series.items():
            wider = round(series.leeway * max(_WIDENING * state.strengths.get(key, 0), 1), 4)
            if wider > _MOST_LEEWAY:
                state.series[key] = series.begin_anew(_ACCEPTED_DAYS)
            else:
                state.series[key] = replace(series, leeway=wider)
        return self._close(now)

    def _close(self, now: float) -> Sequence[Finding]:
        """End the alert, and judge the last day again."""
        self.state.alarming, self.deadline = {}, now
        return (AllClear(now, GAIT_CHANGE),)


def _telling(trend: Trend) -> tuple[bool, bool, float]:
    """Put first what a relative will understand best."""
    return trend.feature.key != WALKING_SPEED.key, trend.source == macro.MACRO, -trend.strength
