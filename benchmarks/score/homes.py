"""Alerts in untouched homes, and how soon a stop or a change of routine is noticed."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

from hbp_engine.units import DAY, HOUR

from .logs import MONTH, SETTLED, Event, Log, history, sensor, trigger
from .scorer import Figures, Findings, Scorer, alerts, mean, median

_A_WEEK = 7 * DAY + HOUR
"""With the midnight that ends it."""
_TRIP = (
    ("bedroom", 0),
    ("hallway", 40),
    ("bathroom", 70),
    ("bathroom", 250),
    ("hallway", 320),
    ("bedroom", 360),
)


def restless_nights(log: Log, start: float) -> list[Event]:
    """Add four trips to the bathroom each night, between midnight and six."""
    known = {entity for _, entity, _ in log.events}
    times = [
        start + night * DAY + log.random.uniform(0, 6 * HOUR)
        for night in range(7)
        for _ in range(4)
    ]
    steps = (
        (time + after, room) for time in times for room, after in _TRIP if sensor(room) in known
    )
    return log.events + [each for step in steps for each in trigger(*step)]


def thinned(log: Log, start: float, share: float, words: tuple[str, ...]) -> list[Event]:
    """Drop some sensors' triggers in a share of the hours."""
    dropped: defaultdict[float, bool] = defaultdict(lambda: log.random.random() < share)

    def is_gone(time: float, entity: str) -> bool:
        return time >= start and dropped[time // HOUR] and any(word in entity for word in words)

    return [each for each in log.events if each[2] == "off" or not is_gone(*each[:2])]


CHANGES: dict[str, Callable[[Log, float], list[Event]]] = {
    "restless_nights": restless_nights,
    "skips_kitchen": partial(thinned, share=0.6, words=("kitchen", "fridge")),
    "slows_down": partial(thinned, share=0.4, words=("",)),
}


def _is_flagged(found: Findings, start: float) -> bool:
    return any(start < time <= start + _A_WEEK for time in alerts(found, "routine_change"))


def homes(scorer: Scorer) -> Figures:
    """Stop each home six times, and change it in three ways from day 21 and from day 30."""
    months, raised, unprompted = 0.0, 0, []
    delays: defaultdict[str, list[float]] = defaultdict(list)
    caught: defaultdict[str, list[bool]] = defaultdict(list)
    for log in map(Log, scorer.index("homes/tihm")):
        last, starts = log.events[-1][0], (log.first + 21 * DAY, log.first + 30 * DAY)
        indoors = [time for time in log.indoors() if time > starts[0]]
        by_day = log.random.sample([t for t in indoors if 7 <= t % DAY / HOUR < 19], 4)
        by_night = log.random.sample([t for t in indoors if t % DAY / HOUR < 5], 2)
        stops = [("day", time) for time in by_day] + [("night", time) for time in by_night]
        changes = [(name, start) for name in CHANGES for start in starts]
        tables = [
            history(log.events, last),
            *(history(log.until(time), time + DAY) for _, time in stops),
            *(history(CHANGES[name](log, start), start + _A_WEEK) for name, start in changes),
        ]
        untouched, *altered = scorer.replay(tables, "--time-zone", "UTC")

        months += (last - log.first - SETTLED) / MONTH
        raised += sum(time > log.first + SETTLED for time in alerts(untouched))
        unprompted += [_is_flagged(untouched, start) for start in starts]
        for (when, stop), found in zip(stops, altered, strict=False):
            waits = [time - stop for time in alerts(found, "inactivity") if time > stop]
            delays[when].append(min(waits, default=DAY) / HOUR)
        for (name, start), found in zip(changes, altered[len(stops) :], strict=True):
            caught[name].append(_is_flagged(found, start))
    return {
        "alerts_per_month": round(raised / months, 2),
        **{f"stop_by_{when}.median_hours": median(hours) for when, hours in delays.items()},
        "stop.caught_in_12_hours": mean([h <= 12 for hours in delays.values() for h in hours]),
        **{f"{name}.caught_in_a_week": mean(hits) for name, hits in caught.items()},
        "no_change.flagged_in_a_week": mean(unprompted),
    }
