"""The dashboard's view of walking."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

from hbp_engine.findings.mobility import GaitDay, MacroDay, Mobility, Present, Trend
from hbp_engine.profile import Profile
from hbp_engine.runtime.update import Update
from hbp_engine.store import Store
from hbp_engine.store.codec import decode, encode
from hbp_engine.units import DAY

from .gait.measures import MEASURES, STAND_UP_TIME, WALKING_SPEED
from .pattern_view import sparse
from .trends import macro
from .trends.detector import OUTDOOR_SPEED
from .trends.moves import IMPROBABLE, MovesDetector, MovesState

_CHARTED_DAYS = 365
_PERIODS = {"day": 1, "week": 7, "month": 30}
_MOST_PLACES = 8
_ORDER = {each.key: at for at, each in enumerate((WALKING_SPEED, OUTDOOR_SPEED, *MEASURES[1:]))}


def walking(store: Store, profile: Profile, *, update: Update, now: float) -> dict[str, Any]:
    """Give the view as JSON values."""
    mobility = update.latest(Mobility)
    trends = _current(mobility.value if mobility else ())
    speed = trends.get(WALKING_SPEED.key) or trends.get(OUTDOOR_SPEED.key)
    days = store.journal(GaitDay.kind, now - _CHARTED_DAYS * DAY)
    periods = _periods(store, profile, now)
    graph = _graph(store, update.latest(Present))
    places = {row["place"] for rows in periods.values() for row in rows} | {*graph["places"]}
    return {
        "learning_days": mobility.learning_days if mobility else None,
        "measures": [_measure(trend) for trend in trends.values()],
        "charts": [
            {
                "key": trend.feature.key,
                "days": [[d["date"], d["value"][trend.id]] for d in days if trend.id in d["value"]],
            }
            for trend in (speed, trends.get(STAND_UP_TIME.key))
            if trend
        ],
        "periods": periods,
        "sparse": sparse(update),
        "graph": graph,
        "names": {place: macro.place_name(profile, place) for place in places if place},
        "rooms": {p[5:]: macro.place_name(profile, p) for p in places if p.startswith("room:")},
    }


def gait_trends(update: Update) -> list[Trend]:
    """List the trends of walking itself, without those of where the time goes."""
    mobility = update.latest(Mobility)
    return [trend for trend in mobility.value if trend.source != macro.MACRO] if mobility else []


def _current(trends: Iterable[Trend]) -> dict[str, Trend]:
    """Choose one device for each measure: one that shows a change, or else one in use."""
    ranked = sorted(trends, key=lambda t: (t.strength > 1, "week" in t.periods, t.last, t.days))
    chosen = {trend.feature.key: trend for trend in ranked}
    return {key: chosen[key] for key in sorted(chosen, key=lambda k: _ORDER.get(k, len(_ORDER)))}


def _measure(trend: Trend) -> dict[str, Any]:
    feature = trend.feature
    period = trend.period if trend.strength > 1 else "week"
    return {
        "key": feature.key,
        "label": feature.label,
        "unit": feature.unit,
        "macro": trend.source == macro.MACRO,
        "last": trend.last,
        "days": trend.days,
        "usual": trend.usual and dict(zip(("low", "usual", "high"), trend.usual, strict=True)),
        "periods": trend.periods,
        "lately": trend.periods.get(period, trend.periods.get("weighted")),
        "compared": bool(trend.period),
        "changed": trend.strength > 1,
    }


def _periods(store: Store, profile: Profile, now: float) -> dict[str, list[dict[str, Any]]]:
    """Give the macro statistics of the full days in each period, longest total first."""
    seen = store.journal(MacroDay.kind, now - (max(_PERIODS.values()) + 1) * DAY)
    periods = {}
    for period, length in _PERIODS.items():
        first = str(profile.local(now).date() - timedelta(length))
        days = [day["value"] for day in seen if day["date"] >= first]
        rows = [_row(days, key) for key in sorted({key for day in days for key in day})]
        periods[period] = sorted(rows, key=lambda row: -row["minutes"])
    return periods


def _row(days: list[Mapping[str, macro.Totals]], key: str) -> dict[str, Any]:
    doing, _, place = key.partition("|")
    figures = (round(each, 1) for each in macro.statistics(days, key))
    named = zip(("minutes", "episodes", "mean", "spread"), figures, strict=True)
    return {"doing": doing, "place": place, **dict(named)}


def _graph(store: Store, present: Present | None) -> dict[str, Any]:
    """Give the busiest places, the present one among them, and the moves between them."""
    state = decode(MovesState, store.states().get(MovesDetector.name, {}).get("state", {}))
    counts = state.moves.counts
    here = {present.place, present.origin} - {""} if present and counts else set()
    ranked = sorted(
        {*counts, *here}, key=lambda p: (p not in here, -sum(counts.get(p, {}).values()))
    )
    places = sorted(ranked[:_MOST_PLACES])
    known = present and present.value is not None
    return {
        "places": places,
        "moves": [
            {"from": origin, "to": to, "share": state.moves.probability(origin, to, count)}
            for origin in places
            for to, count in counts.get(origin, {}).items()
            if to in places
        ],
        "present": encode(present) if known else None,
        "rare_below": IMPROBABLE,
    }
