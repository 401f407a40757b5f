"""How one person is at this moment."""

from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.util import dt as dt_util

from hbp_engine.findings import (
    UNKNOWN,
    Activity,
    Away,
    Condition,
    Coverage,
    FallPending,
    Finding,
    Handling,
    Learning,
    Level,
    Notify,
    Progress,
    RoomLesson,
    SignOfLife,
    Sleep,
    Status,
    Steps,
    TakeProgress,
    Task,
    Whereabouts,
)
from hbp_engine.findings.tasks import NO_TASK
from hbp_engine.registry import alert_kind
from hbp_engine.runner import Update

from ..const import CONF_PHONE_NUMBER
from ..coordinator import HbpConfigEntry
from ..entities.whereabouts import async_place, map_of, room_of
from ..inputs.countdown import Waiting
from ..notifications.contacts import async_contact

_BY_NEED = (
    Condition.EMERGENCY,
    Condition.ATTENTION,
    Condition.NO_DATA,
    Condition.PAUSED,
    Condition.LEARNING,
    Condition.OK,
)


def need(person: dict[str, Any]) -> tuple[object, ...]:
    """Sort whoever most needs attention first."""
    loud = [alert for alert in person["alerts"] if alert["level"] is not Level.NOTICE]
    return (
        person["status"] is not Condition.EMERGENCY,
        not person["fall_suspected"],
        not loud,
        all(alert["stage"] == "acknowledged" for alert in loud),
        _BY_NEED.index(person["status"]),
        person["name"].casefold(),
    )


@callback
def async_recipient(hass: HomeAssistant, entry: HbpConfigEntry, recipient: str) -> str:
    """Name whoever a message went to."""
    return entry.title if recipient == Notify.PERSON else async_contact(hass, recipient).name


@callback
def async_person(hass: HomeAssistant, entry: HbpConfigEntry) -> dict[str, Any]:
    """Give a `Person`, as frontend/src/types.ts has it."""
    coordinator = entry.runtime_data if entry.state is ConfigEntryState.LOADED else None
    running = coordinator is not None and coordinator.last_update_success
    update = coordinator.data if coordinator and running else Update()

    def value(cls: type[Finding], otherwise: object = None) -> Any:
        found = getattr(update.latest(cls), "value", otherwise)
        return otherwise if found == UNKNOWN else found

    status, coverage = update.latest(Status), update.latest(Coverage)
    sign, lesson = update.latest(SignOfLife), update.latest(RoomLesson)
    waiting = coordinator.countdown.waiting if coordinator else None
    out = None
    if (whereabouts := update.latest(Whereabouts)) and whereabouts.value == "out":
        out = {"since": whereabouts.since, "place": async_place(hass, entry, update)}
    return {
        "entry_id": entry.entry_id,
        "name": entry.title,
        "running": running,
        "status": value(Status, Condition.NO_DATA),
        "reason": status.reason if status else "Monitoring is not running.",
        "gap": coverage.reason if coverage else "",
        "today": str(dt_util.now().date()),
        "room": room_of(update, coordinator.config.profile) if coordinator else None,
        "out": out,
        "activity": value(Activity),
        "task": None if value(Task) == NO_TASK else value(Task),
        "take": _take(waiting, update.latest(TakeProgress)),
        "asleep": value(Sleep, False),
        "away": value(Away, False),
        "last_active": sign and sign.time,
        "steps": value(Steps),
        "learned": value(Learning, 0),
        "fall_suspected": value(FallPending, False),
        "phone_number": entry.options.get(CONF_PHONE_NUMBER) or None,
        "alerts": [_alert(hass, entry, each, update) for each in value(Handling, ())],
        "lesson": lesson
        and {"area_id": lesson.room, "percent": lesson.value, "outcome": lesson.outcome},
    }


def _take(waiting: Waiting | None, progress: TakeProgress | None) -> dict[str, Any] | None:
    if waiting:
        stage = {"stage": "waiting", "time": waiting.began, "reason": ""}
        return stage | {"task": waiting.task, "began": waiting.began, "ends": waiting.ends}
    if progress:
        stage = {"stage": progress.value, "time": progress.time, "reason": progress.reason}
        return stage | {"task": progress.task, "began": progress.began, "ends": progress.ends}
    return None


def _alert(
    hass: HomeAssistant, entry: HbpConfigEntry, progress: Progress, update: Update
) -> dict[str, Any]:
    alert = progress.alert
    return {
        "id": alert.id,
        "kind": alert.value,
        "placeless": alert_kind(alert.value).placeless,
        "level": alert.level,
        "message": alert.message,
        "time": alert.time,
        "map": map_of(alert, update) or None,
        "stage": progress.stage,
        "note": progress.note,
        "due": progress.due,
        "lasting": progress.lasting,
        "told": [
            {"name": async_recipient(hass, entry, to), "person": to == Notify.PERSON, "reached": ok}
            for to, ok in progress.told
        ],
    }
