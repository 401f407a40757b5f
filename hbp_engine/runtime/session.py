"""A monitor and its store, taken one step at a time. Every method blocks."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import replace
from random import uniform
from typing import Any

from ..errors import CorruptStoreError
from ..findings import (
    AlertEvent,
    BackgroundJob,
    Condition,
    DayScore,
    Finding,
    Notify,
    Status,
)
from ..findings.mobility import GaitDay, MacroDay
from ..monitor import Monitor
from ..observations import Availability, Command, Observation, Signal
from ..profile import Profile
from ..units import DAY, HOUR, MINUTE, NEVER
from .clock import Tick
from .update import Update
from .writer import Leap, StateWriter

SAVE_EVERY = 30.0
"""The most that a power cut loses. Alerts and commands are saved at once."""
_CAN_WAIT = (DayScore, GaitDay, MacroDay)
"""These come for everybody at midnight, and would be found again after a power cut."""
_LEAP = HOUR
"""A jump of the clock by more than this can be undone."""
_UNDONE = 0.9
"""The share of a jump by which the clock has to go back. The rest may have been an outage."""
_OUTAGE = 2 * DAY
"""A jump ahead by more than this is taken for time in which nothing was seen."""


class MonitorSession:
    """Steps one monitor, restarting it when needed, and has its state saved.

    It is used by one thread at a time.
    """

    def __init__(
        self, profile: Profile, options: Mapping[str, Mapping[str, Any]], writer: StateWriter
    ) -> None:
        self.monitor: Monitor | None = None
        self.jobs: deque[BackgroundJob] = deque()
        self._profile, self._options, self._writer = profile, options, writer
        self._hung: dict[str, Exception] = {}
        self._sources: dict[str, Availability] = {}
        self._signals: dict[str, str | None] = {}
        self._unannounced: list[Observation] = []
        self._still_open: list[Finding] = []
        self._saved_at = self._save_after = 0.0

    def learn(self, history: Iterable[Observation], now: float) -> None:
        """Learn from the past, of which nobody is asked or told."""
        monitor, past = Monitor(self._profile, options={**self._options, "care": {}}), list(history)
        if found := monitor.feed(past):
            found += monitor.advance(now)
            journal = (f for f in found if f.journaled and not isinstance(f, AlertEvent))
            self._writer.note(past, found, journal, now)
        if status := monitor.latest(Status):
            self._still_open = list(status.alerts)
        self._writer.snapshot = monitor.save()

    def restart(self, hung: Mapping[str, Exception] | None = None) -> Monitor:
        """Make a monitor from the last saved state, leaving out the detectors that have hung."""
        self._hung |= hung or {}
        self.jobs = deque()
        try:
            monitor = Monitor(
                self._profile,
                options=self._options,
                saved=self._writer.snapshot,
                defer=self.jobs.append,
            )
        except (AttributeError, LookupError, TypeError) as error:
            raise CorruptStoreError(f"the saved state is damaged: {error!r}") from error
        for name, cause in self._hung.items():
            monitor.leave_out(name, cause)
        self._writer.diary.resume(monitor.standing().values())
        self._unannounced = list(self._sources.values())
        self.monitor = monitor
        return monitor

    def can_rewind(self, tick: Tick) -> bool:
        """Whether the clock has gone back over a jump, and no emergency stands in the way."""
        leap, status = self._writer.leap, self.monitor and self.monitor.latest(Status)
        calm = not (status and status.value is Condition.EMERGENCY)
        if not (leap and calm):
            return False
        # Going back by another amount is a fault of its own, and no reason to forget anything.
        return _UNDONE * (size := leap.landed - leap.left) <= tick.behind <= size + MINUTE

    def step(
        self, batch: list[Observation], tick: Tick, *, rewind: bool, last: bool
    ) -> tuple[Update, float] | None:
        """Run the monitor, and give its next deadline too; or None if it was given up meanwhile."""
        monitor, writer, now = self._monitor_at(tick, rewind=rewind), self._writer, tick.now
        self._sources |= {each.source.id: each for each in batch if isinstance(each, Availability)}
        start = min(now, batch[0].time) if batch and not tick.behind else now
        known = [replace(each, time=start) for each in self._unannounced]
        if tick.behind or rewind:
            batch = [replace(each, time=now) for each in batch]
        found = monitor.feed([*known, *batch]) + monitor.advance(now)
        if monitor is not self.monitor:
            return None
        told = _without_outdated_messages(self._still_open + found)
        self._still_open, self._unannounced = [], []
        news = [finding for finding in told if finding.journaled]
        writer.note(batch, found, news, monitor.now)
        if self._is_pressing(batch, news) or last or abs(now - self._saved_at) >= self._save_after:
            # People who were started together drift apart, and are not all saved in one second.
            self._saved_at, self._save_after = now, SAVE_EVERY * uniform(0.7, 1)
            status = monitor.latest(Status)
            writer.save(monitor.save(), now, status.alerts if status else (), last=last)
        update = Update(
            tuple(told),
            monitor.standing(),
            monitor.failures,
            store_error=writer.error,
            set_aside=writer.set_aside,
            clock_behind=tick.behind,
            store_vanished=writer.vanished,
        )
        return update, monitor.deadline

    def _is_pressing(self, batch: list[Observation], news: list[Finding]) -> bool:
        """A fall sensor's "off" counts too: were it lost, its next "on" would pass for the old."""
        signals = {each.source.id: each.state for each in batch if isinstance(each, Signal)}
        changed = not signals.items() <= self._signals.items()
        self._signals |= signals
        commanded = any(isinstance(each, Command) for each in batch)
        return changed or commanded or any(not isinstance(each, _CAN_WAIT) for each in news)

    def _monitor_at(self, tick: Tick, *, rewind: bool) -> Monitor:
        monitor, writer = self.monitor, self._writer
        assert monitor is not None
        if rewind:
            writer.rewind(tick.now)
            return self.restart()
        if tick.leap > _LEAP and monitor.now > -NEVER:
            writer.snapshot = writer.snapshot | monitor.save()
            writer.mark_leap(Leap(monitor.now, tick.now, writer.snapshot))
            if tick.leap > _OUTAGE:
                return self.restart()
        return monitor


def _without_outdated_messages(found: list[Finding]) -> list[Finding]:
    """Keep each recipient's last message on an alert, so that a jump of the clock floods nobody."""
    last = {(each.to, each.alert.id): each for each in found if isinstance(each, Notify)}
    return [f for f in found if not isinstance(f, Notify) or last[f.to, f.alert.id] is f]
