"""Past alerts, and what came of them."""

from dataclasses import dataclass, field
from typing import Literal

from ..findings import (
    Alert,
    AlertAcknowledged,
    AlertEnded,
    AlertEscalated,
    Level,
    NotDelivered,
    Notify,
    Room,
)
from ..profile import Profile
from ..store import Store
from ..units import NEVER


@dataclass(frozen=True, slots=True)
class Step:
    """Something that was done about an alert. `who` is a recipient's id, or else a name."""

    time: float
    what: Literal["asked", "told", "not_reached", "escalated", "acknowledged"]
    who: str = ""


@dataclass(slots=True)
class PastAlert:
    """An alert at its gravest, with the room that the person was in, where that matters."""

    id: str
    kind: str
    level: Level
    message: str
    time: float
    room: str | None = None
    ended: float | None = None
    outcome: str | None = None
    steps: list[Step] = field(default_factory=list)


def read_alerts(
    store: Store, profile: Profile, since: float = -NEVER, until: float = NEVER
) -> list[PastAlert]:
    """Give the alerts that were raised in a period, newest first."""
    # A notice that becomes a warning is raised again under its id; the later one stands.
    alerts = {
        each.id: PastAlert(each.id, each.value, each.level, each.message, each.time)
        for each in store.findings(Alert, since, until)
    }
    for ending in store.findings(AlertEnded, since):
        if alert := alerts.get(ending.id):
            alert.ended, alert.outcome = ending.time, ending.outcome
            alert.level, alert.message = ending.level, ending.message
    for escalation in store.findings(AlertEscalated, since):
        if alert := alerts.get(escalation.id):
            alert.level = escalation.level
    last = max((alert.ended or NEVER for alert in alerts.values()), default=since)
    for alert_id, step in sorted(_steps(store, since, last + 1), key=lambda each: each[1].time):
        if alert := alerts.get(alert_id):
            alert.steps.append(step)
    for alert in alerts.values():
        alert.steps = _condensed(alert.steps)
        if alert.level is Level.URGENT or alert.kind == "inactivity":
            alert.room = _room_at(store, profile, alert.time)
    return sorted(alerts.values(), key=lambda alert: -alert.time)


def _steps(store: Store, since: float, until: float) -> list[tuple[str, Step]]:
    period = since, until
    return [
        *((e.id, Step(e.time, "escalated")) for e in store.findings(AlertEscalated, *period)),
        *(
            (e.alert.id, Step(e.time, "asked" if e.value == "ask" else "told", e.to))
            for e in store.findings(Notify, *period)
            if e.value in ("ask", "tell")
        ),
        *(
            (e.id, Step(e.time, "not_reached", e.value))
            for e in store.findings(NotDelivered, *period)
        ),
        *(
            (e.id, Step(e.time, "acknowledged", e.by))
            for e in store.findings(AlertAcknowledged, *period)
        ),
    ]


def _condensed(steps: list[Step]) -> list[Step]:
    """A message that failed was not told, and hours of reminders are one step for each person."""
    kept: list[Step] = []
    for step in steps:
        attempts = ("asked", step.who), ("told", step.who)
        sent = (n for n in reversed(range(len(kept))) if (kept[n].what, kept[n].who) in attempts)
        if step.what == "not_reached" and (at := next(sent, None)) is not None:
            kept[at] = step
        else:
            kept.append(step)
    first: dict[tuple[str, str], Step] = {}
    for step in kept:
        first.setdefault((step.what, step.who), step)
    return list(first.values())


def _room_at(store: Store, profile: Profile, moment: float) -> str | None:
    day = profile.local(moment).date()
    for page in store.pages(day, day):
        for since, until, room in page.spans(Room.kind):
            if since <= moment <= until:
                return profile.room_name(room)
    return None
