"""The last day or week in a few sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean

from ..findings import Condition, Routine, Status
from ..registry import alert_name
from ..units import HOUR
from ..wording import beside_usual, count, duration, listing
from .days import Day

_HEADLINES = ("waking", "night_trips", "steps", "time_out", "walking_speed")
_MOST_HEADLINES = 3


def digest(days: Sequence[Day], routine: Routine | None, status: Status | None) -> str:
    """Sum up whole days, and lead with the present if it is not well."""
    sentences = []
    if status is None:
        sentences.append("Monitoring is not running.")
    elif status.value not in (Condition.OK, Condition.LEARNING):
        sentences.append(f"Now: {status.reason}")
    return " ".join([*sentences, *_verdict(days), *_headlines(days, routine)])


def _verdict(days: Sequence[Day]) -> Iterator[str]:
    period = "Yesterday" if len(days) == 1 else f"The last {len(days)} days"
    kinds = Counter(alert.kind for day in days for alert in day.alerts if alert.kind != "test")
    scored = [day for day in days if day.compared]
    if changed := [day for day in scored if day.changed]:
        yield f"{period}: unlike the usual routine."
        yield from (f"{reason}." for reason in changed[-1].reasons)
    elif scored:
        share = "" if len(scored) == len(days) else f" on the {count(len(scored), 'day')} compared"
        yield f"{period}: the routine was as usual{share}."
    elif any(day.unusual is not None for day in days):
        yield f"{period}: marked as unusual, and not compared with the routine."
    elif any(day.features for day in days):
        yield f"{period}: the routine is still being learned."
    else:
        yield f"{period}: too little was seen to compare with the routine."
    if kinds:
        names = [alert_name(kind) + (f" ({n} times)" if n > 1 else "") for kind, n in kinds.items()]
        yield f"Alerts: {listing(names)}."
    else:
        yield "No alerts."
    if (unseen := sum(end - start for day in days for start, end in day.gaps)) >= HOUR:
        yield f"Nothing was watching for {duration(unseen)}."


def _headlines(days: Sequence[Day], routine: Routine | None) -> list[str]:
    if routine is None or any(day.changed for day in days):
        return []
    ranges = {each.feature.key: each for each in routine.value}
    lines = []
    for key in _HEADLINES:
        values = [day.features[key] for day in days if key in day.features]
        if values and (usual := ranges.get(key)) and usual.usual is not None:
            lines.append(f"{beside_usual(usual.feature, fmean(values), usual.usual)}.")
    return lines[:_MOST_HEADLINES]
