"""Where the person is: the room by radio, and unusual places outdoors."""

from random import Random

import numpy as np

from hbp_engine.units import DAY, HOUR, MINUTE

from .logs import MONTH, SETTLED
from .scorer import Figures, Scorer, Table, alerts, mean, read, timeline

_LONGEST_GAP = 2.0
"""Seconds. A longer pause in a recording has no label."""
_NIGHT_HOUR = 6
"""In UTC, which is 02:00 in New York."""
_PACE = 0.7
"""In m/s."""
_METRES_A_DEGREE = 111_320


def rooms(scorer: Scorer) -> Figures:
    """Teach on each recording, and give the share of seconds right on those of other days."""
    figures = {}
    for name in scorer.sets("rooms"):
        entries, hits, shown, real = scorer.index(name), [], 0, 0
        for lesson in entries:
            others = [read(entry) for entry in entries if entry["day"] != lesson["day"]]
            replayed = scorer.replay(others, taught=[read(lesson)])
            for table, found in zip(others, replayed, strict=True):
                times = table.times
                seconds = np.arange(times[0], times[-1])
                latest = np.searchsorted(times, seconds, side="right") - 1
                truth = table.column("room")[latest]
                known = (seconds - times[latest] <= _LONGEST_GAP) & (truth != "")
                said, truth = timeline(found, "room", seconds, "time")[known], truth[known]
                hits += (said == truth).tolist()
                shown += int(np.sum(said[1:] != said[:-1]))
                real += int(np.sum(truth[1:] != truth[:-1]))
        short = name.partition("/")[2]
        figures[f"{short}.right"] = mean(hits)
        figures[f"{short}.changes_per_real_change"] = round(shown / real, 2)
    return figures


def wandering(table: Table, at: int, heading: float) -> Table:
    """Cut a trace at a row, and add half an hour's slow walk in a straight line."""
    start, latitude, longitude = map(float, table.rows[at][:3])
    north = np.cos(heading) / _METRES_A_DEGREE
    east = np.sin(heading) / _METRES_A_DEGREE / np.cos(np.radians(latitude))
    walk = [
        [str(start + s), str(latitude + _PACE * s * north), str(longitude + _PACE * s * east), "15"]
        for s in range(180, int(30 * MINUTE) + 1, 180)
    ]
    return Table(table.header, table.rows[: at + 1] + walk)


def places(scorer: Scorer) -> Figures:
    """Give the alerts on untouched traces, and the share of walks at 02:00 that are caught."""
    months, raised, caught = 0.0, 0, []
    for entry in scorer.index("places/studentlife"):
        table, random = read(entry), Random(entry["file"])
        times = table.times
        nights = (times > times[0] + 21 * DAY) & (times % DAY // HOUR == _NIGHT_HOUR)
        if not nights.any():
            continue
        at = random.choice(np.flatnonzero(nights).tolist())
        tables = [table, wandering(table, at, random.uniform(0, 2 * np.pi))]
        untouched, wandered = scorer.replay(tables, "--time-zone", "America/New_York")
        months += float(times[-1] - times[0] - SETTLED) / MONTH
        raised += sum(bool(time > times[0] + SETTLED) for time in alerts(untouched))
        caught.append(any(time > times[at] for time in alerts(wandered, "unusual_place")))
    return {
        "alerts_per_month": round(raised / months, 2),
        "night_walk.caught_in_30_minutes": mean(caught),
    }
