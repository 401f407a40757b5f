"""The dashboard's view of outdoors."""

from typing import Any

from hbp_engine import wording
from hbp_engine.findings import Alert
from hbp_engine.findings.outdoors import KnownPlace, KnownPlaces, Position, Walk
from hbp_engine.findings.routes import UNUSUAL_ROUTE, RouteStatus, Trail, UsualRoutes
from hbp_engine.profile import Profile
from hbp_engine.runtime.update import Update
from hbp_engine.store import Store
from hbp_engine.store.codec import encode
from hbp_engine.units import MINUTE, NEVER

_WALKS = 30


def outdoors(store: Store, profile: Profile, *, update: Update, now: float) -> dict[str, Any]:
    """Give the walk under way, the recent ones from the newest, the usual routes and the places."""
    since = store.time_back(Walk.kind, _WALKS) or -NEVER
    walks = store.findings(Walk, since)
    alerts = store.findings(Alert, walks[0].start) if walks else []
    raised = [alert.time for alert in alerts if alert.value == UNUSUAL_ROUTE]
    status, trail = update.latest(RouteStatus), update.latest(Trail)
    routes, places = update.latest(UsualRoutes), update.latest(KnownPlaces)
    at = update.latest(Position)
    return {
        "now": now,
        "status": status.value if status else "learning",
        "learned": status.learned if status else 0,
        "watch": status.watch if status else "full",
        "position": at and _position(at),
        "trail": {"start": trail.start, "path": encode(trail.value)}
        if trail and trail.value
        else None,
        "walks": [_walk(walk, raised) for walk in reversed(walks)],
        "routes": encode(routes.value) if routes else [],
        "places": [_place(place) for place in places.value] if places else [],
        "home": next(([z.latitude, z.longitude] for z in profile.zones if z.home), None),
    }


def _position(at: Position) -> dict[str, Any]:
    link = wording.map_link(*at.point)
    return {"time": at.taken, "point": list(at.point), "accuracy": at.accuracy, "link": link}


def _place(place: KnownPlace) -> dict[str, Any]:
    view: dict[str, Any] = encode(place)
    return view | {"link": wording.map_link(*place.point)}


def _walk(walk: Walk, raised: list[float]) -> dict[str, Any]:
    view: dict[str, Any] = encode(walk)
    return view | {
        "flagged": any(walk.start <= time <= walk.time + MINUTE for time in raised),
        "link": wording.map_link(*walk.path[-1]),
    }
