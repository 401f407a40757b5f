"""What is being watched and what is not, and the one step that would help most."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from hbp_engine.detectors.walking import gait_trends
from hbp_engine.findings import (
    Away,
    Coverage,
    Learning,
    Position,
    RoomQuality,
    RouteStatus,
    Routine,
    TaughtTasks,
)
from hbp_engine.observations import Role
from hbp_engine.reports.alerts import PastAlert, read_alerts
from hbp_engine.store.codec import encode
from hbp_engine.units import DAY

from ..const import CONF_BLUETOOTH, CONF_BLUETOOTH_TRACKERS, CONF_CAREGIVERS, CONF_ESPRESENSE
from ..coordinator import HbpCoordinator
from .sources import WORKING, SourceHealth, async_sources

_LOW_BATTERY = 15
"""In percent. A judgement."""
_POSITION_HOLDS = 3 * DAY
"""How long after the last position the outdoors counts as watched. A judgement."""
_TEST_HOLDS = 180 * DAY
"""Phones are changed, so an acknowledgement proves the chain for only so long."""


async def async_coverage(coordinator: HbpCoordinator) -> dict[str, Any]:
    """Give a `CoverageView`."""
    alerts = await coordinator.async_read(partial(read_alerts, since=time.time() - _TEST_HOLDS))
    update, profile = coordinator.data, coordinator.config.profile
    learning, routine = update.latest(Learning), update.latest(Routine)
    quality = update.latest(RoomQuality) or RoomQuality(0, None)
    coverage = update.latest(Coverage)
    sources = async_sources(coordinator)
    watched = _watched(coordinator, sources, tested=_is_tested(coordinator, alerts))
    step = next(_steps(coordinator, sources, watched), None)
    return {
        "watched": [{"key": key, "state": state} for key, state in watched.items()],
        "limits": [
            *(coverage.limits if coverage else ()),
            *_route_limits(update.latest(RouteStatus)),
        ],
        "sources": encode(sources),
        "learning": {
            "percent": learning.value if learning else 0,
            "days": learning.days if learning else 0,
            "needed": routine.learning_days if routine else 0,
        },
        "next_step": step and {"key": step[0], "name": step[1]},
        "rooms": {
            "teachable": bool(quality.rooms) or _has_radio(coordinator, sources),
            "areas": [
                {"id": area_id, "name": name, "taught": area_id in quality.rooms}
                for area_id, name in sorted(profile.rooms.items(), key=lambda area: area[1])
            ],
            "accuracy": quality.value,
            "confused": [
                (profile.room_name(room), profile.room_name(other), share)
                for room, other, share in quality.confused
            ],
        },
    }


def _route_limits(route: RouteStatus | None) -> list[str]:
    return [f"routes_{route.watch}"] if route and route.watch != "full" else []


def _is_tested(coordinator: HbpCoordinator, alerts: Sequence[PastAlert]) -> bool:
    """A present caregiver was told of an alert that was acknowledged, and none has failed since."""
    caregivers = coordinator.config.settings[CONF_CAREGIVERS]
    for alert in alerts:
        steps = {step.what for step in alert.steps if step.who in caregivers}
        if "not_reached" in steps:
            return False
        if "told" in steps and any(step.what == "acknowledged" for step in alert.steps):
            return True
    return False


def _has_radio(coordinator: HbpCoordinator, sources: Sequence[SourceHealth]) -> bool:
    config = coordinator.config
    return (
        any(source.role == Role.SIGNAL_STRENGTH for source in sources)
        or any(phone.strength or phone.beacons for phone in config.phone_radios)
        or any(
            config.settings[k] for k in (CONF_BLUETOOTH, CONF_BLUETOOTH_TRACKERS, CONF_ESPRESENSE)
        )
    )


def _watched(
    coordinator: HbpCoordinator, sources: Sequence[SourceHealth], *, tested: bool
) -> dict[str, str]:
    update = coordinator.data
    running = coordinator.last_update_success
    coverage = (running and update.latest(Coverage)) or Coverage(0, value=False)
    learning, away = update.latest(Learning), update.latest(Away)
    working = {source.role for source in sources if running and source.state in WORKING}
    failed = {failure.value for failure in update.failures}
    whole = not coverage.dark_rooms

    def state(detector: str, on: object, fully: object = True, short: str = "partly") -> str:
        if detector in ("silence", "routine", "routes") and away and away.value:
            return "paused"
        if not on or detector in failed:
            return "off"
        return "on" if fully else short

    position, route = update.latest(Position), update.latest(RouteStatus)
    located = running and position is not None and time.time() - position.taken < _POSITION_HOLDS
    trends = gait_trends(update) if running else []
    compared = any(trend.period for trend in trends)
    taught = update.latest(TaughtTasks)
    by_radio = bool(working & {Role.SIGNAL_STRENGTH, Role.ROOM_SENSOR})
    return {
        "falls": state("falls", coverage.falls),
        "silence": state("silence", coverage.value, coverage.worn or (coverage.home and whole)),
        "routine": state("routine", coverage.value, learning and learning.value >= 100, "learning"),
        "rooms": state("room", (coverage.value and coverage.home) or by_radio, whole or by_radio),
        "outings": state(
            "outings",
            coverage.value and working & {Role.ENTRANCE, "phone"},
            coverage.exits or "phone" in working,
        ),
        "outdoors": state(
            "routes",
            located,
            route and route.learned >= 100 and route.watch == "full",
            "partly" if _route_limits(route) else "learning",
        ),
        "walking": state(
            "mobility", compared or (trends and coverage.carried), compared, "learning"
        ),
        "tasks": state("tasks", taught and taught.value and "body_motion" in working),
        "family": state("care", running and coordinator.config.settings[CONF_CAREGIVERS], tested),
    }


def _steps(
    coordinator: HbpCoordinator, sources: Sequence[SourceHealth], watched: dict[str, str]
) -> Iterator[tuple[str, str]]:
    """List what would help, the most helpful first."""
    update = coordinator.runner.update
    yield from (("repair", failure.watches) for failure in update.failures)
    if update.store_error:
        yield "repair", "saving what is learned"
    yield from (("fix_source", s.name) for s in sources if s.state in ("offline", "silent"))
    yield from (("reset_source", s.name) for s in sources if s.state == "stuck")
    if watched["silence"] == "off":
        yield from (("fix_source", source.name) for source in sources if source.state == "quiet")
        yield "add_sensors", ""
    if watched["family"] == "off":
        yield "add_caregiver", ""
    for source in sources:
        low = source.battery is not None and source.battery <= _LOW_BATTERY
        if low or source.state == "battery":
            yield "charge_battery", source.name
    quality = update.latest(RoomQuality)
    untaught = _has_radio(coordinator, sources) and (quality is None or quality.value is None)
    for key, helps in (
        ("test_alert", watched["family"] == "partly"),
        ("watch_falls", watched["falls"] == "off"),
        ("add_door", watched["outings"] == "off"),
        ("teach_rooms", untaught),
        ("wait", watched["routine"] == "learning"),
    ):
        if helps:
            yield key, ""
