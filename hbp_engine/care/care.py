"""The last stage of every monitor."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..detector import Detector, Event
from ..findings import (
    AlertEvent,
    AllClear,
    Away,
    Concern,
    Coverage,
    DetectorFailed,
    Finding,
    Handling,
    Learning,
    Level,
    NotDelivered,
    Notify,
    Progress,
    Status,
)
from ..observations import Answer, Delivery, Started, TestAlert
from ..units import MINUTE, NEVER
from ..wording import listing
from .alerts import Alerts
from .answers import FAULT, TEST, answer
from .options import CareOptions
from .status import assess


@dataclass(slots=True)
class _State:
    alerts: Alerts = field(default_factory=Alerts)
    coverage: Coverage | None = None
    away: bool = False
    learned: int = 0
    unwatched: list[str] = field(default_factory=list)
    status: Status | None = None
    handling: tuple[Progress, ...] = ()


class Care(Detector[CareOptions, _State]):
    """Keeps the open alerts and the status. It is a detector, but not an optional one."""

    name = "care"
    watches = "alerts"
    consumes = (
        Concern,
        AllClear,
        Answer,
        Delivery,
        TestAlert,
        Coverage,
        Away,
        Learning,
        DetectorFailed,
        Started,
    )
    produces = (AlertEvent, Notify, NotDelivered, Handling, Status)

    def observe(self, event: Event) -> Iterator[Finding]:
        state = self.state
        match event:
            case Coverage():
                state.coverage = event
            case Away():
                state.away = event.value
            case Learning():
                state.learned = event.value
            case Started():
                state.unwatched.clear()
                for episode in state.alerts.open():
                    episode.resume(event.time)
            case _:
                yield from self._about_alerts(event)
        # Messages and the status follow once everything that happens at this moment is known.
        self.deadline = event.time

    def _about_alerts(self, event: Event) -> Iterator[Finding]:
        state, alerts, now = self.state, self.state.alerts, event.time
        match event:
            case Concern():
                yield from alerts.consider(self._for_the_hour(event))
            case AllClear():
                yield from alerts.clear(event)
            case Answer():
                yield from answer(alerts, event, self.profile.name)
            case Delivery():
                if not event.sent:
                    yield NotDelivered(now, event.to, event.alert_id)
                for episode in alerts.open():
                    if episode.alert.id == event.alert_id:
                        episode.delivered(now, event.to, self.options, sent=event.sent)
            case TestAlert():
                if episode_before := alerts.episodes.get(TEST):
                    yield alerts.end(now, episode_before, "replaced", "")
                message = f"This is a test of the alerts for {self.profile.name}. Nothing is wrong."
                yield from alerts.consider(Concern(now, TEST, Level.URGENT, message, lasting=True))
            case DetectorFailed():
                state.unwatched = sorted({*state.unwatched, event.watches})
                lost = listing(state.unwatched)
                message = f"Part of the monitoring has failed. No longer watched: {lost}."
                yield from alerts.consider(
                    Concern(now, FAULT, Level.WARNING, message, lasting=True, ask=False)
                )

    def _for_the_hour(self, concern: Concern) -> Concern:
        """Make urgent a pressing warning that nobody has in hand, and that quiet hours hold."""
        episode = self.state.alerts.episodes.get(concern.value)
        in_hand = episode is not None and episode.stage == "acknowledged"
        if concern.pressing and not in_hand and self.options.quiet_ends(self.profile, concern.time):
            return replace(concern, level=Level.URGENT)
        return concern

    def advance(self, now: float) -> Iterator[Finding]:
        state, alerts = self.state, self.state.alerts
        if not state.unwatched:
            yield from alerts.clear(AllClear(now, FAULT))
        test_ends = self._test_ends()
        if now >= test_ends:
            yield alerts.end(now, alerts.episodes[TEST], "cleared", "Nobody acknowledged the test.")
            test_ends = NEVER
        yield from self._inform_of_endings(now)
        for episode in alerts.open():
            if episode.due is not None and episode.due <= now:
                yield from episode.step(now, self.profile, self.options)
        waiting = (*alerts.open(), *alerts.closed)
        self.deadline = min([test_ends, *(e.due for e in waiting if e.due is not None)])

        if (handling := tuple(each.progress() for each in alerts.open())) != state.handling:
            state.handling = handling
            yield Handling(now, handling)

        real = [episode for episode in alerts.open() if episode.alert.value != TEST]
        condition, reason = assess(real, state.coverage, away=state.away, learned=state.learned)
        status = Status(now, condition, reason, tuple(e.alert for e in alerts.open()))
        if state.status is None or replace(state.status, time=now) != status:
            state.status = status
            yield status

    def _test_ends(self) -> float:
        """A test goes round the caregivers once."""
        if (episode := self.state.alerts.episodes.get(TEST)) is None:
            return NEVER
        options = self.options
        asking = options.answer_time if options.ask else 0
        return episode.alert.time + max(
            asking + len(options.caregivers) * options.turn_time, MINUTE
        )

    def _inform_of_endings(self, now: float) -> Iterator[Finding]:
        alerts = self.state.alerts
        others = [e.alert for e in alerts.open() if e.alert.level is not Level.NOTICE]
        # "It is over" must not read as "all is well" when something else has taken its place.
        still = f" But: {others[0].message}" if others else ""
        morning = self.options.quiet_ends(self.profile, now)
        closed, alerts.closed = alerts.closed, []
        for episode in closed:
            if morning and not episode.urgent:
                episode.due = morning
                alerts.closed.append(episode)
            else:
                yield from episode.inform(now, "ended", episode.note + still)
