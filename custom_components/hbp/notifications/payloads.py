"""What each notification says, with its buttons and each platform's settings."""

import re
from dataclasses import dataclass
from typing import Any

from hbp_engine.findings import Level, Notify
from hbp_engine.observations import Acknowledge, AllIsWell, Answer, FalseAlarm, NeedHelp

from ..const import DOMAIN
from ..issues import plain
from .contacts import Contact

ANSWERS: dict[str, type[Answer]] = {
    "OK": AllIsWell,
    "HELP": NeedHelp,
    "ACK": Acknowledge,
    "FALSE": FalseAlarm,
}
_TITLES = {
    "fall": "{} may have fallen",
    "help": "{} needs help",
    "inactivity": "{} may need help",
    "no_data": "No news of {}",
    "routine_change": "{}'s routine has changed",
    "monitoring_fault": "{} is not fully watched",
    "sensor_offline": "A sensor at {}'s is offline",
    "sensor_fault": "A sensor at {}'s needs attention",
    "night_exit": "{} went out at night",
    "door_open": "A door at {}'s is open",
    "unusual_place": "{} is somewhere unusual",
    "unusual_route": "{} may be lost",
    "late_home": "{} is not back yet",
    "gait_change": "{}'s walking has changed",
    "absent_activity": "{} is not moving as usual",
    "abnormal_activity": "{} is moving unusually",
    "missed_task": "{} may have missed a task",
    "test": "Test alert for {}",
}
_QUESTIONS = {
    "fall": "It looks as if you have fallen.",
    "inactivity": "You have not been seen up and about for a while.",
    "no_data": "There has been no news of you for a while.",
    "routine_change": "Your days have been different lately.",
    "unusual_place": "You are not where you usually are at this time.",
    "unusual_route": "You are off your usual way.",
    "late_home": "You are usually home by now.",
    "night_exit": "It looks as if you have gone out at night.",
    "door_open": "A door to the outside has been left open.",
    "gait_change": "Your walking has been different lately.",
    "absent_activity": "You have been moving less than usual.",
    "abnormal_activity": "You have been moving differently from usual.",
    "missed_task": "Something that you usually do has not been seen today.",
    "test": "This is only a test.",
}


@dataclass(frozen=True)
class Subject:
    """The person whom a notification is about."""

    entry_id: str
    name: str
    place: str | None
    phone_number: str
    map: str = ""

    def action(self, answer: str, alert_id: str) -> str:
        """Name a button. Its name is the only thing that both platforms send back."""
        return f"HBP:{self.entry_id}:{answer}:{alert_id}"


def title(kind: str, name: str) -> str:
    """Give the headline of an alert."""
    return _TITLES.get(kind, "Alert for {}").format(name)


def question(notify: Notify) -> str:
    """Give what the person is asked."""
    reason = _QUESTIONS.get(notify.alert.value, notify.alert.message)
    return f"{reason} Please answer, or your family will be told."


def payload(notify: Notify, subject: Subject, contact: Contact) -> dict[str, Any]:
    """Give the data of the notify action. A later message about an alert replaces the earlier."""
    alert = notify.alert
    tag = f"hbp-{subject.entry_id[-8:]}-{alert.id}"
    if notify.to == Notify.PERSON and notify.value == "ended":
        return {"message": "clear_notification", "data": {"tag": tag}}

    headline = title(alert.value, subject.name)
    match notify.value:
        case "ask":
            headline, text = "Are you OK?", question(notify)
        case "tell":
            place = f"Last known place: {subject.place}." if subject.place else ""
            text = " ".join(filter(None, (alert.message, notify.note, place)))
            if contact.platform == "other" and subject.phone_number:
                text += f" Call {subject.phone_number}."
        case "acknowledged":
            text = notify.note if notify.to == Notify.PERSON else f"{notify.note} {alert.message}"
        case "ended":
            headline, text = f"Over: {headline}", notify.note
    message: dict[str, Any] = {"title": plain(headline), "message": plain(text)}
    if subject.map and notify.value in ("tell", "acknowledged") and notify.to != Notify.PERSON:
        message["message"] += f" Map: {subject.map}"
    if contact.platform != "other":
        buttons = _buttons(notify, subject, contact)
        message["data"] = {"tag": tag, "actions": buttons, **_loudness(notify, contact)}
        if notify.to != Notify.PERSON:
            message["data"] |= opening(subject.entry_id, "now", contact)
    return message


def opening(entry_id: str, view: str, contact: Contact) -> dict[str, str]:
    """Make a tap on the notification open a view of the dashboard."""
    return {"url" if contact.platform == "ios" else "clickAction": f"/{DOMAIN}/{entry_id}/{view}"}


def _buttons(notify: Notify, subject: Subject, contact: Contact) -> list[dict[str, str]]:
    """Give at most three, which is all that Android shows."""

    def button(answer: str, label: str) -> dict[str, str]:
        return {"action": subject.action(answer, notify.alert.id), "title": label}

    if notify.value == "ended":
        return []
    if notify.to == Notify.PERSON:
        return [button("OK", "I'm OK"), button("HELP", "I need help")]
    first = button("ACK", "I'm on it") if notify.value == "tell" else button("OK", "All is well")
    call = []
    if number := re.sub(r"[^+\d]", "", subject.phone_number):
        scheme = "deep-link://tel" if contact.platform == "android" else "tel"
        call = [{"action": "URI", "title": "Call", "uri": f"{scheme}:{number}"}]
    return [first, *call, button("FALSE", "False alarm")]


def _loudness(notify: Notify, contact: Contact) -> dict[str, Any]:
    calling = notify.value in ("ask", "tell")
    critical = calling and notify.alert.level is Level.URGENT
    if contact.platform == "ios":
        if critical:
            sound = {"name": "default", "critical": 1, "volume": 1.0}
            return {"push": {"interruption-level": "critical", "sound": sound}}
        return {"push": {"interruption-level": "time-sensitive" if calling else "passive"}}
    # Without the first two, a phone that lies still may not ring until it is picked up.
    prompt = {"ttl": 0, "priority": "high"}
    if critical:
        return prompt | {"channel": "alarm_stream", "importance": "max"}
    if calling:
        return prompt | {"channel": "Care alerts", "importance": "high"}
    return prompt | {"channel": "Care updates", "importance": "low"}
