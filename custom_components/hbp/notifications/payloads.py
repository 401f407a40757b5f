"""What each notification says, with its buttons and each platform's settings."""

import re
from dataclasses import dataclass
from typing import Any

from hbp_engine.findings import Level, Notify
from hbp_engine.observations import Acknowledge, AllIsWell, Answer, FalseAlarm, NeedHelp
from hbp_engine.registry import alert_kind

from ..config.issues import plain
from ..const import DOMAIN
from .contacts import Contact

ANSWERS: dict[str, type[Answer]] = {
    "OK": AllIsWell,
    "HELP": NeedHelp,
    "ACK": Acknowledge,
    "FALSE": FalseAlarm,
}


@dataclass(frozen=True)
class Person:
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
    return alert_kind(kind).title.replace("{}", name)


def question(notify: Notify) -> str:
    """Give what the person is asked."""
    reason = alert_kind(notify.alert.value).question or notify.alert.message
    return f"{reason} Please answer, or your family will be told."


def payload(notify: Notify, subject: Person, contact: Contact) -> dict[str, Any]:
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


def _buttons(notify: Notify, subject: Person, contact: Contact) -> list[dict[str, str]]:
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
