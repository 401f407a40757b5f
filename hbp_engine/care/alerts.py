"""One episode, one alert."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..findings import (
    Alert,
    AlertEnded,
    AlertEscalated,
    AlertEvent,
    AllClear,
    Concern,
    Level,
)


@dataclass(slots=True)
class _Episode:
    alert: Alert
    causes: set[str]


@dataclass(slots=True)
class Alerts:
    """The open alerts: at most one of each kind."""

    episodes: dict[str, _Episode] = field(default_factory=dict)

    def open(self) -> tuple[Alert, ...]:
        """List the open alerts, gravest first, and newest first among equals."""
        alerts = (episode.alert for episode in self.episodes.values())
        return tuple(sorted(alerts, key=lambda alert: (-alert.level.rank, -alert.time)))

    def consider(self, concern: Concern) -> Iterator[AlertEvent]:
        """Raise an alert, or let the concern join the open one of its kind."""
        now, kind, level, message = concern.time, concern.value, concern.level, concern.message
        episode = self.episodes.get(kind)
        if episode is None:
            alert = Alert(now, kind, f"{kind}-{now:.0f}", level, message)
            self.episodes[kind] = _Episode(alert, {concern.cause})
            yield alert
            return
        episode.causes.add(concern.cause)
        before = episode.alert
        if level.rank < before.level.rank:
            return
        episode.alert = replace(before, level=level, message=message)
        if level is before.level:
            return
        if before.level is Level.NOTICE:
            # Nobody was disturbed by the notice, so to the family this is a new alert.
            episode.alert = replace(episode.alert, time=now)
            yield episode.alert
        else:
            yield AlertEscalated(now, kind, before.id, level, message)

    def clear(self, clear: AllClear) -> Iterator[AlertEvent]:
        """Drop one cause of an alert, and end the alert with its last."""
        if episode := self.episodes.get(clear.value):
            episode.causes.discard(clear.cause)
            if not episode.causes:
                yield self.end(clear.time, clear.value, "cleared")

    def end(self, now: float, kind: str, outcome: str) -> AlertEnded:
        """End the open alert of a kind."""
        alert = self.episodes.pop(kind).alert
        return AlertEnded(now, kind, alert.id, alert.level, alert.message, outcome)
