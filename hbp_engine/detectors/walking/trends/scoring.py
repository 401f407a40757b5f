"""Scores each measure's aggregates by their Local Outlier Factor."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hbp_engine.findings import Feature
from hbp_engine.findings.mobility import Trend
from hbp_engine.numerics.arrays import Array
from hbp_engine.numerics.kde import quantiles
from hbp_engine.numerics.lof import local_outlier_factor

from .options import MobilityOptions
from .periods import PERIODS, means, medians
from .series import LEARNED, Rows, Series

_BOUND = 1.3
"""With half of the learned days as neighbours, this lies near two standard deviations."""
_LEAST_SHARE = 0.09
"""Seasons and spells of a few weeks move a measure by less."""
_UNSTATED_SHARE = 0.15
"""The least change of a feature that names none, as in the routine."""
_NEEDED = {"week": 3.0, "month": 1.0, "weighted": 1.3}
"""Least changes that each period must show. The shorter, the more a passing illness moves it."""
_LATEST_DAYS = 5
"""The days whose median is a measure's present value."""
_FRESH_DAYS = 7
_TINY = 1e-6

_PUBLISHED_BOUND = 2.0
"""The Local Outlier Factor from which a change is raised."""
_PUBLISHED_NEIGHBOURS = 20
"""The report gives neither the bound nor the neighbours. These are common choices."""


@dataclass(frozen=True, slots=True)
class Case:
    """All that is needed to judge a day."""

    series: Mapping[str, Series]
    today: int
    excused: frozenset[int]
    options: MobilityOptions


def trends(case: Case) -> tuple[Trend, ...]:
    """Describe every measure, and compare those that are learned and have been seen lately."""
    rows = {key: each.rows(case.excused) for key, each in case.series.items()}
    found = {key: _describe(case, key, each) for key, each in rows.items() if len(each)}
    ready = [
        trend
        for key, trend in found.items()
        if trend.usual and trend.periods and rows[key]["day"][-1] > case.today - _FRESH_DAYS
    ]
    if case.options.method == "default":
        found |= {t.id: _alone(t, rows[t.id], case.series[t.id].leeway) for t in ready}
    else:
        for source in sorted({trend.source for trend in ready}):
            found |= _together(case, [trend for trend in ready if trend.source == source], rows)
    return tuple(found.values())


def _describe(case: Case, key: str, rows: Rows) -> Trend:
    series, learned = case.series[key], _learned(rows)
    if case.options.method == "default":
        periods = medians(rows, case.today)
    else:
        periods = {p: float(means(rows, p, np.array([float(case.today)]))[0]) for p in PERIODS}
    usual = None
    if len(learned) >= case.options.learning_days:
        low, middle, high = quantiles(learned, 0.1, 0.5, 0.9)[:, 0].round(4).tolist()
        usual = low, middle, high
    last = date.fromordinal(int(rows["day"][-1])).isoformat()
    periods = {period: round(value, 4) for period, value in periods.items() if np.isfinite(value)}
    return Trend(key, series.feature, series.source, last, len(learned), periods, usual)


def _learned(rows: Rows) -> Array:
    values: Array = rows["value"][rows["status"] == LEARNED].astype(float)[:, None]
    return values


def _alone(trend: Trend, rows: Rows, leeway: float) -> Trend:
    """Score one measure's medians among its learned days.

    A change counts if it is an outlier, is for the worse, is large enough to matter, and still
    shows in the latest days.
    """
    periods = [period for period in _NEEDED if period in trend.periods]
    if not (periods and trend.usual):
        return trend
    feature, usual, learned = trend.feature, trend.usual[1], _learned(rows)
    least = max(feature.least_change or _UNSTATED_SHARE * usual, _LEAST_SHARE * usual, _TINY)
    values = np.array([trend.periods[period] for period in periods])
    factors = local_outlier_factor(learned, values[:, None], len(learned) // 2, least / 4)
    latest = np.median(rows["value"][-_LATEST_DAYS:].astype(float))
    moved = np.minimum(_worse(feature, values - usual), _worse(feature, latest - usual))
    size = moved / least / [_NEEDED[period] for period in periods]
    # The root makes the factor grow about in step with the change, as `size` does.
    strengths = np.minimum(np.sqrt(np.maximum(factors - 1, 0) / (_BOUND - 1)), size) / leeway
    at = int(strengths.argmax())
    return _scored(trend, periods[at], factors[at], strengths[at])


def _worse(feature: Feature, change: Array) -> Array:
    if feature.direction == "both":
        return np.abs(change)
    return change if feature.direction == "up" else -change


def _together(case: Case, group: list[Trend], rows: Mapping[str, Rows]) -> dict[str, Trend]:
    """Score a source's vector of means among those of the normal days, for each period."""
    days = [rows[t.id]["day"][rows[t.id]["status"] == LEARNED] for t in group]
    ends = np.append(np.setdiff1d(np.concatenate(days), case.today), case.today).astype(float)
    leeway = max(case.series[trend.id].leeway for trend in group)
    found = {trend.id: trend for trend in group}
    for period in PERIODS:
        if not (known := [trend for trend in group if period in trend.periods]):
            continue
        table = np.column_stack([means(rows[trend.id], period, ends) for trend in known])
        normal = table[:-1][np.isfinite(table[:-1]).all(axis=1)]
        if len(normal) < case.options.learning_days:
            continue
        spread = np.maximum(normal.std(axis=0), _TINY)
        neighbours = min(_PUBLISHED_NEIGHBOURS, len(normal) - 1)
        (factor,) = local_outlier_factor(normal / spread, table[-1:] / spread, neighbours)
        # The factor is the whole vector's. It is laid at the door of what has moved most.
        away = np.abs(table[-1] - normal.mean(axis=0)) / spread
        strengths = factor / _PUBLISHED_BOUND / leeway * away / max(away.max(), _TINY)
        for trend, strength in zip(known, strengths, strict=True):
            if strength >= found[trend.id].strength:
                found[trend.id] = _scored(trend, period, factor, strength)
    return found


def _scored(trend: Trend, period: str, factor: float, strength: float) -> Trend:
    factor, strength = round(float(factor), 3), round(max(float(strength), 0.0), 3)
    return replace(trend, period=period, factor=factor, strength=strength)
