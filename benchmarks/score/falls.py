"""Falls: staged ones, days of ordinary life, and body tags."""

from itertools import batched

import numpy as np

from hbp_engine.units import DAY, HOUR, MINUTE

from .scorer import Figures, Scorer, Table, agreement, alerts, mean, of, read

_G = 9.80665
_IMPACT_AT = 10.0
_GETS_UP = {f"A{number}" for number in (*range(102, 111, 2), *range(116, 129, 2))}
"""In FallAllD's trials: when the impact comes, and the falls after which the person gets up."""
_TAG_ACTIVITIES = (
    "walking",
    "sitting",
    "sitting_on_ground",
    "lying",
    "on_all_fours",
    "going_down",
    "standing_up",
    "falling",
)
_TAG_FALL_LASTS = 25.0


def falls(scorer: Scorer) -> Figures:
    """Give the shares of falls that yield a `fall` finding, and of daily movements that do not."""
    figures: Figures = {}
    for name in scorer.sets("falls"):
        trials = [
            (e, bool(of(found, "fall"))) for e, found in scorer.replay_worn(scorer.index(name))
        ]
        shares = {
            "caught": [hit for entry, hit in trials if entry["fall"] == "1"],
            "quiet": [not hit for entry, hit in trials if entry["fall"] == "0"],
            "quiet_older": [not hit for e, hit in trials if (e["fall"], e["older"]) == ("0", "1")],
        }
        short = name.partition("/")[2]
        figures |= {f"{short}.{key}": mean(hits) for key, hits in shares.items() if hits}
    names = (name for group in ("activity", "everyday", "steps") for name in scorer.sets(group))
    if everyday := [entry for name in names for entry in scorer.index(name)]:
        seconds = sum(float(read(entry).rows[-1][0]) for entry in everyday)
        suspected = sum(len(of(found, "fall")) for _, found in scorer.replay_worn(everyday))
        figures |= {"everyday.hours": round(seconds / HOUR, 1), "everyday.false_falls": suspected}
    return figures


def left_lying(table: Table) -> Table:
    """Give a fall as the nurses' wristband would feel it, its last 3 s looped for 11 minutes."""
    rows = np.array(table.rows, float)
    grid = np.arange(0, rows[-1, 0], 1 / 32)
    axes = np.column_stack([np.interp(grid, rows[:, 0], rows[:, axis]) for axis in (1, 2, 3)])
    axes = np.vstack([axes, *[axes[:-97:-1], axes[-96:]] * 110])
    axes = (np.clip((axes / _G * 64).round(), -128, 127) / 64 * _G).round(2)
    text = [
        [str(round(number / 32, 3)), *map(str, row)] for number, row in enumerate(axes.tolist())
    ]
    return Table(["time", "ax", "ay", "az"], text)


def free_living(scorer: Scorer) -> Figures:
    """Give the alerts in days of ordinary life, beside the share of falls that raise one."""
    figures = {}
    if scorer.only in "nurses":
        entries, suspected, raised = scorer.index("free_living/nurses"), 0, 0
        for some in batched(entries, 10, strict=False):
            for _, found in scorer.replay_worn(some):
                suspected += len(of(found, "fall"))
                raised += len(alerts(found, "fall"))
        days = sum(float(entry["hours"]) for entry in entries) / 24
        figures["hours"] = round(24 * days, 1)
        figures["suspected_per_day"] = round(suspected / days, 2)
        figures["alerts_per_day"] = round(raised / days, 2)
    if scorer.only in "fallalld":
        trials = scorer.index("falls/fallalld_wrist")
        lying = (
            left_lying(read(e)) for e in trials if e["fall"] == "1" and e["task"] not in _GETS_UP
        )
        replayed = scorer.replay(lying, "--placement", "wrist")
        waits = [min(alerts(found, "fall"), default=DAY) - _IMPACT_AT for found in replayed]
        figures["falls_alerted.in_90_s"] = mean([wait <= 90 for wait in waits])
        figures["falls_alerted.in_10_minutes"] = mean([wait <= 10 * MINUTE for wait in waits])
    return figures


def tags(scorer: Scorer) -> Figures:
    """Give the share of rows that are named rightly, and the falls caught and false."""
    tables = [read(entry) for entry in scorer.index("tags/confidence")]
    replayed = scorer.replay(tables)
    caught, false = [], 0
    for table, found in zip(tables, replayed, strict=True):
        falling = table.times[table.column("label") == "falling"]
        starts = falling[np.diff(falling, prepend=-np.inf) > 5]
        delays = np.array([each["time"] for each in of(found, "fall")])[:, None] - starts
        explains = (delays >= 0) & (delays <= _TAG_FALL_LASTS)
        caught += explains.any(axis=0).tolist()
        false += int((~explains.any(axis=1)).sum())
    groups = {name: name for name in _TAG_ACTIVITIES} | {"standing": "walking"}
    return {
        "eight_classes": agreement(tables, replayed, groups),
        "falls_caught": mean(caught),
        "false_falls": false,
    }
