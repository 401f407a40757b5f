"""The dashboard's views as JSON values. Each reads only its own period, however long the past."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from ..findings import Activity, Alert, Movement, Room, Routine, Status, Task, UsualRange
from ..profile import Profile
from ..store import Store
from ..store.codec import encode
from ..units import NEVER
from .alerts import read_alerts
from .days import Day, Tracks, coarse, read_days, usual_day
from .features import features_so_far

_ALERTS_A_PAGE = 20
_NOT_STACKED = (Activity.kind, Movement.kind, Status.kind, Task.kind)


def day(store: Store, profile: Profile, *, on: date, now: float) -> dict[str, Any]:
    """Give one day beside the usual day."""
    (shown,) = read_days(store, profile, on, on, now)
    usual, usual_days = usual_day(store, profile, shown, now)
    return {
        "day": _day(shown),
        "usual": usual,
        "usual_days": usual_days,
        **_context(store, profile, [shown.tracks, usual], now),
    }


def routine(
    store: Store,
    profile: Profile,
    *,
    first: date,
    last: date,
    usual: Routine | None,
    options: Mapping[str, Mapping[str, Any]],
    now: float,
) -> dict[str, Any]:
    """Give a period's days, and each feature's values beside its usual range."""
    days = [
        replace(each, tracks={t: coarse(each, t) for t in each.tracks if t not in _NOT_STACKED})
        for each in read_days(store, profile, first, last, now)
    ]
    values = {each.date: each.features for each in days if each.features}
    if first <= (today := profile.local(now).date()) <= last:
        values[str(today)] = features_so_far(store.states(), profile, options, now)
    ranges = sorted(usual.value if usual else (), key=lambda each: -each.feature.weight)
    return {
        "days": [_day(each) for each in days],
        "features": [_range(each) for each in ranges],
        "values": values,
        **_context(store, profile, [each.tracks for each in days], now),
    }


def history(store: Store, profile: Profile, *, before: float | None = None) -> dict[str, Any]:
    """Give a page of alerts, and the time before which the next page lies."""
    until = NEVER if before is None else before
    since = store.time_back(Alert.kind, _ALERTS_A_PAGE, until)
    more = since is not None and store.time_back(Alert.kind, 1, since) is not None
    alerts = read_alerts(store, profile, -NEVER if since is None else since, until)
    return {"alerts": encode(alerts), "before": since if more else None}


def _day(shown: Day) -> dict[str, Any]:
    view: dict[str, Any] = encode(replace(shown, tracks={}))
    del view["features"]
    return view | {"tracks": shown.tracks}


def _range(usual: UsualRange) -> dict[str, Any]:
    described = {
        k: getattr(usual.feature, k) for k in ("key", "label", "unit", "direction", "group")
    }
    return described | {"low": usual.low, "usual": usual.usual, "high": usual.high}


def _context(store: Store, profile: Profile, tracks: list[Tracks], now: float) -> dict[str, Any]:
    rooms = {span[2] for each in tracks for span in each.get(Room.kind, ())}
    return {
        "rooms": {room: profile.room_name(room) for room in sorted({*profile.rooms, *rooms})},
        "first": str(store.first_day() or profile.local(now).date()),
    }
