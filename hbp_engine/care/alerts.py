"""One episode, one alert."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from ..findings import Alert, AlertEnded, AlertEscalated, AllClear, Concern, Finding, Level
from .episode import AlertCase


@dataclass(slots=True)
class Alerts:
    """The open alerts: at most one of each kind."""

    episodes: dict[str, AlertCase] = field(default_factory=dict)
    closed: list[AlertCase] = field(default_factory=list)
    """Those that have just ended, until the people who were told hear of it."""

    def open(self) -> list[AlertCase]:
        """List the open alerts, gravest first, and newest first among equals."""
        return sorted(self.episodes.values(), key=lambda e: (-e.alert.level.rank, -e.alert.time))

    def consider(self, concern: Concern) -> Iterator[Finding]:
        """Raise an alert, or let the concern join the open one of its kind."""
        now, kind, cause = concern.time, concern.value, concern.cause
        episode = replaced = self.episodes.get(kind)
        # A second fall must not hide behind a first that somebody dealt with and left open.
        if (
            episode
            and episode.stage == "acknowledged"
            and not (cause in episode.causes or concern.lasting or episode.lasting)
        ):
            yield self.end(now, episode, "replaced", "")
            episode = None
        if episode is None:
            alert = Alert(
                now, kind, f"{kind}-{now:.0f}", concern.level, concern.message, concern.link
            )
            stage: Literal["new", "telling"] = "new" if concern.ask else "telling"
            episode = self.episodes[kind] = AlertCase(
                alert, {cause}, stage=stage, due=now, reached=[]
            )
            if replaced:
                # What kept the first open, such as a call for help, keeps this one open too.
                episode.causes |= replaced.causes
                episode.told, episode.reached = replaced.told, replaced.reached
            yield alert
        else:
            episode.causes.add(cause)
            episode.alert = replace(episode.alert, link=concern.link or episode.alert.link)
            yield from self.update(now, episode, concern.level, concern.message)
        if concern.lasting:
            episode.lasting.add(cause)

    def update(
        self, now: float, episode: AlertCase, level: Level, message: str
    ) -> Iterator[Finding]:
        """Renew an alert's message, and raise its level. It is never lowered."""
        before = episode.alert
        if level.rank < before.level.rank:
            return
        episode.alert = replace(before, level=level, message=message)
        if level is before.level:
            return
        episode.hurry(now)
        if before.level is Level.NOTICE:
            # Nobody was disturbed by the notice, so to the family this is a new alert.
            episode.alert = replace(episode.alert, time=now)
            yield episode.alert
        else:
            yield AlertEscalated(now, before.value, before.id, level, message)

    def clear(self, clear: AllClear) -> Iterator[Finding]:
        """Drop one cause of an alert, and end the alert with its last."""
        if episode := self.episodes.get(clear.value):
            episode.causes.discard(clear.cause)
            episode.lasting.discard(clear.cause)
            if not episode.causes:
                note = clear.note or "It no longer applies."
                yield self.end(clear.time, episode, "cleared", note)

    def end(self, now: float, episode: AlertCase, outcome: str, note: str) -> AlertEnded:
        """End an alert. `note` is for those who were told of it; without one, they hear nothing."""
        alert = episode.alert
        del self.episodes[alert.value]
        if note and episode.told:
            episode.note = note
            self.closed.append(episode)
        return AlertEnded(now, alert.value, alert.id, alert.level, alert.message, outcome, note)
