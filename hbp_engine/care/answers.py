"""What the person's and the caregivers' answers do to the open alerts."""

from collections.abc import Iterator

from ..findings import AlertAcknowledged, Concern, Finding, Level
from ..observations import Acknowledge, AllIsWell, Answer, FalseAlarm, NeedHelp
from .alerts import Alerts
from .episode import AlertCase

FAULT = "monitoring_fault"
HELP = "help"
TEST = "test"


def answer(alerts: Alerts, event: Answer, name: str) -> Iterator[Finding]:
    """Apply an answer. One to an alert that is over does nothing, unless it asks for help."""
    episodes = [each for each in alerts.open() if event.alert_id in (None, each.alert.id)]
    loud = [each for each in episodes if each.alert.level is not Level.NOTICE]
    match event:
        case NeedHelp():
            yield from _need_help(
                alerts, event, episodes[0] if event.alert_id and episodes else None, name
            )
        case AllIsWell():
            for episode in episodes:
                yield from _all_is_well(alerts, event, episode, name)
        case Acknowledge():
            for episode in loud:
                yield from _acknowledge(alerts, event, episode)
        case FalseAlarm():
            # It changes a detector's sensitivity, so it is about one alert only: the gravest.
            for episode in [each for each in loud if each.alert.value != FAULT][:1]:
                note = f"{event.by or 'Somebody'} has marked it as a false alarm."
                yield alerts.end(event.time, episode, "false_alarm", note)


def _need_help(
    alerts: Alerts, event: NeedHelp, episode: AlertCase | None, name: str
) -> Iterator[Finding]:
    now, note = event.time, f"{name} has asked for help."
    if episode is None or episode.lasting:
        yield from alerts.consider(Concern(now, HELP, Level.URGENT, note, str(now), ask=False))
        return
    # From here on only a person can end it: moving about is no proof that help is not needed.
    episode.causes.add(HELP)
    yield from alerts.update(now, episode, Level.URGENT, episode.alert.message)
    episode.tell_now(now, note)


def _all_is_well(
    alerts: Alerts, event: AllIsWell, episode: AlertCase, name: str
) -> Iterator[Finding]:
    note = f"{event.by or name} says that all is well."
    if not episode.lasting:
        yield alerts.end(event.time, episode, "checked", note)
    elif episode.stage == "asked":
        episode.tell_now(event.time, note)


def _acknowledge(alerts: Alerts, event: Acknowledge, episode: AlertCase) -> Iterator[Finding]:
    if episode.stage == "acknowledged":
        return
    now, alert, by = event.time, episode.alert, event.by or "Somebody"
    yield AlertAcknowledged(now, alert.value, alert.id, alert.level, alert.message, by)
    if alert.value == TEST:
        yield alerts.end(now, episode, "checked", f"{by} has acknowledged the test.")
        return
    episode.stage, episode.due, episode.note = "acknowledged", None, f"{by} is dealing with it."
    yield from episode.inform(now, "acknowledged", episode.note)
