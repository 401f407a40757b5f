"""Actions that teach tasks, correct the activity, and name what was discovered."""

import json
from functools import partial

import probatio
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv

from hbp_engine.detectors.tasks import read_tasks
from hbp_engine.errors import InputError
from hbp_engine.findings import ACTIVITIES, UNKNOWN, Clusters, TakeProgress, TaughtTasks
from hbp_engine.findings.adaptation import Adaptation
from hbp_engine.findings.tasks import NO_TASK, TaughtTask
from hbp_engine.observations import (
    CorrectActivity,
    DeleteTake,
    EndTake,
    ImportTasks,
    NameCluster,
    RecordTake,
    SetTask,
)

from ..coordinator import HbpCoordinator
from ..inputs.limits import async_turn_to_read
from .action import TEXT, Action, refusal

_LONGEST_NAME = 60
_MOST_AREAS = 500
_RESERVED = (NO_TASK, UNKNOWN, STATE_UNAVAILABLE)
"""As the state of an entity, each of these means something else."""


def _name(text: str) -> str:
    name = " ".join(text.split())
    if name.casefold() in _RESERVED:
        raise refusal("reserved_name", name=name)
    if len(name) > _LONGEST_NAME:
        raise refusal("long_name", most=str(_LONGEST_NAME))
    return name


def _find(coordinator: HbpCoordinator, name: str) -> TaughtTask | None:
    taught, wanted = coordinator.data.latest(TaughtTasks), " ".join(name.split()).casefold()
    tasks = taught.value if taught else ()
    return next((task for task in tasks if task.name.casefold() == wanted), None)


def _task(coordinator: HbpCoordinator, call: ServiceCall) -> TaughtTask:
    if task := _find(coordinator, call.data["task"]):
        return task
    raise refusal("unknown_task", task=call.data["task"])


def _refuse_if_busy(coordinator: HbpCoordinator) -> None:
    take = coordinator.data.latest(TakeProgress)
    if coordinator.countdown.waiting or (take and take.value in ("recording", "learning")):
        raise refusal("take_under_way")


async def _async_record(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    known = _find(coordinator, call.data["task"])
    name = known.name if known else _name(call.data["task"])
    if not name:
        raise refusal("empty_name")
    _refuse_if_busy(coordinator)
    seconds = call.data.get("seconds")
    if delay := call.data["delay"]:
        coordinator.countdown.async_start(name, seconds, delay)
    else:
        await coordinator.async_command(partial(RecordTake, task=name, seconds=seconds))


async def _async_end(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    take = coordinator.data.latest(TakeProgress)
    if take and take.value == "recording":
        await coordinator.async_command(partial(EndTake, keep=call.data["keep"]))
    elif not coordinator.countdown.waiting:
        raise refusal("no_take")
    coordinator.countdown.async_cancel()


async def _async_delete(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    task, take = _task(coordinator, call), call.data.get("take")
    if take is not None and all(each.id != take for each in task.takes):
        raise refusal("unknown_take", task=task.name, take=take)
    await coordinator.async_command(partial(DeleteTake, task=task.name, take=take))


async def _async_set(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    task, areas = _task(coordinator, call), call.data.get("areas")
    for area_id in areas or ():
        if area_id not in coordinator.config.profile.rooms:
            raise refusal("unknown_area", area=area_id)
    rooms = None if areas is None else tuple(dict.fromkeys(areas))
    await coordinator.async_command(
        partial(SetTask, task=task.name, rooms=rooms, expected=call.data.get("expected"))
    )


async def _async_import(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    content = call.data["model"]
    try:
        async with async_turn_to_read(call.hass, call.context.user_id):
            await call.hass.async_add_executor_job(read_tasks, content)
    except InputError as error:
        raise refusal("bad_model", error=str(error)) from error
    _refuse_if_busy(coordinator)
    await coordinator.async_command(partial(ImportTasks, content=content))


async def _async_correct(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    activity = call.data.get("activity", "")
    if "activity" in call.data and activity not in ACTIVITIES:
        raise refusal("unknown_activity", activity=activity, known=", ".join(ACTIVITIES))
    await coordinator.async_command(
        partial(CorrectActivity, activity=activity, seconds=call.data["seconds"])
    )
    outcome = coordinator.data.latest(Adaptation)
    if outcome and outcome.last == "refused":
        raise refusal("correction_refused", reason=outcome.reason.rstrip("."))


async def _async_name_cluster(coordinator: HbpCoordinator, call: ServiceCall) -> None:
    known, wanted = coordinator.data.latest(Clusters), call.data["cluster"]
    clusters = known.value if known else ()
    ids = [c.id for c in clusters if c.id == wanted] or [c.id for c in clusters if c.name == wanted]
    if not ids:
        raise refusal("unknown_cluster", cluster=wanted)
    name = _name(call.data["name"])
    await coordinator.async_command(partial(NameCluster, cluster=ids[0], name=name))


def _seconds(least: int, most: int) -> object:
    return probatio.All(probatio.Coerce(float), probatio.Range(min=least, max=most))


def _as_json(model: object) -> str:
    try:
        return json.dumps(model)
    except TypeError, ValueError, RecursionError:
        raise probatio.Invalid("the model is not JSON, or is nested too deeply") from None


_TASK = {probatio.Required("task"): TEXT}
_MODEL = probatio.Any(str, probatio.All(dict, _as_json))
"""A template, or YAML that is pasted in, gives the file's JSON already parsed."""
TASK_ACTIONS = {
    "record_take": Action(
        _async_record,
        {
            **_TASK,
            probatio.Optional("seconds"): _seconds(1, 600),
            probatio.Optional("delay", default=0): _seconds(0, 300),
        },
    ),
    "end_take": Action(_async_end, {probatio.Optional("keep", default=True): cv.boolean}),
    "delete_take": Action(_async_delete, {**_TASK, probatio.Optional("take"): TEXT}),
    "set_task": Action(
        _async_set,
        {
            **_TASK,
            probatio.Optional("areas"): probatio.All(
                cv.ensure_list, probatio.Length(max=_MOST_AREAS), [TEXT]
            ),
            probatio.Optional("expected"): cv.boolean,
        },
    ),
    "import_tasks": Action(_async_import, {probatio.Required("model"): _MODEL}, admin=True),
    "correct_activity": Action(
        _async_correct,
        {
            probatio.Optional("activity"): TEXT,
            probatio.Optional("seconds", default=60): _seconds(10, 300),
        },
    ),
    "name_cluster": Action(
        _async_name_cluster,
        {probatio.Required("cluster"): TEXT, probatio.Optional("name", default=""): TEXT},
    ),
}
