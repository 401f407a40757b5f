"""Names each fault once, in the one alert of its kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from hbp_engine.findings import AllClear, Concern, Finding, Level
from hbp_engine.profile import Profile
from hbp_engine.units import DAY, MINUTE

from .faults import Fault
from .messages import describe

NAME = "coverage"
_KINDS = ("sensor_offline", "sensor_fault")
# These are judgements.
_SETTLE = 10 * MINUTE
"""How long a sensor must be sound for its fault to end..."""
_SETTLE_AFTER_RELAPSE = DAY
_RELAPSE = 7 * DAY
"""...and how long if that fault had ended less than a week before."""
_LOUD_FOR = 3 * DAY
"""A warning goes round the family until it is acknowledged, so after this it becomes a notice."""


@dataclass(slots=True)
class _Named:
    fault: Fault
    warned: float | None = None
    """When it became a warning."""
    sound_since: float | None = None
    settle: float = _SETTLE

    def loud(self, now: float) -> bool:
        return self.warned is not None and now < self.warned + _LOUD_FOR


@dataclass(slots=True)
class FaultAlerts:
    """The faults that have been named, and the alerts that are open for them."""

    named: dict[str, _Named] = field(default_factory=dict)
    ended: dict[str, float] = field(default_factory=dict)
    levels: dict[str, Level] = field(default_factory=dict)
    """By kind of alert."""

    def deadlines(self) -> Iterator[float]:
        """Give the moments at which an alert may change with no news."""
        for named in self.named.values():
            if named.sound_since is not None:
                yield named.sound_since + named.settle
            if named.warned is not None:
                yield named.warned + _LOUD_FOR

    def adopt(self, fault: Fault, level: Level) -> None:
        """Take over a fault whose alert is already open."""
        self.named[fault.key] = _Named(fault, fault.since if level is Level.WARNING else None)
        self.levels[fault.kind] = level

    def report(
        self, now: float, faults: Sequence[Fault], due: Sequence[Fault], profile: Profile
    ) -> Iterator[Finding]:
        """Name those of the `faults` that are `due`, and end the ones that are over."""
        changed = self._end(now, {fault.key: fault for fault in faults})
        news = [fault for fault in due if self._is_news(fault, now)]
        for kind in _KINDS:
            fresh = [fault.key for fault in news if fault.kind == kind]
            if fresh or kind in self.levels:
                yield from self._tell(now, kind, fresh, profile, changed=kind in changed)

    def _end(self, now: float, faults: dict[str, Fault]) -> set[str]:
        kinds = set()
        for key, named in list(self.named.items()):
            if key in faults:
                named.fault, named.sound_since = faults[key], None
            elif named.sound_since is None:
                named.sound_since = now
            elif now >= named.sound_since + named.settle:
                del self.named[key]
                self.ended[key] = now
                kinds.add(named.fault.kind)
        return kinds

    def _is_news(self, fault: Fault, now: float) -> bool:
        if (level := fault.level(now)) is None:
            return False
        if new := fault.key not in self.named:
            relapse = fault.key in self.ended and now < self.ended.pop(fault.key) + _RELAPSE
            settle = _SETTLE_AFTER_RELAPSE if relapse else _SETTLE
            self.named[fault.key] = _Named(fault, settle=settle)
        named = self.named[fault.key]
        if graver := level is Level.WARNING and named.warned is None:
            named.warned = now
        return new or graver

    def _tell(
        self, now: float, kind: str, fresh: list[str], profile: Profile, *, changed: bool
    ) -> Iterator[Finding]:
        keys = [key for key, named in self.named.items() if named.fault.kind == kind]
        loud = [key for key in keys if self.named[key].loud(now)]
        before = self.levels.pop(kind, None)
        level = Level.WARNING if loud else Level.NOTICE
        # An open alert tells nobody of a further cause and never gets milder, so it is replaced.
        another = level is before and any(key in fresh for key in loud or keys)
        if not keys:
            yield AllClear(now, kind, NAME, "The sensor no longer shows that fault.")
            return
        if another:
            yield AllClear(now, kind, NAME, "Another sensor has a fault too.")
        elif before is Level.WARNING and not loud:
            note = "There will be no more reminders. The dashboard shows what is still to mend."
            yield AllClear(now, kind, NAME, note)
        self.levels[kind] = level
        if fresh or changed or level is not before:
            keys.sort(key=lambda key: (key not in loud, key not in fresh))
            message = describe([self.named[key].fault for key in keys], profile)
            yield Concern(now, kind, level, message, NAME, lasting=True, ask=False)
