"""A change of routine, in words."""

from collections.abc import Sequence

from ...findings import Feature
from ...units import MINUTE
from ...wording import count, duration
from .comparison import Change

_MOST_REASONS = 3
_CLOCK_STEP = 5
"""Times of day are rounded to this many minutes."""
_WHOLE_FROM = 10
"""Smaller numbers keep one decimal."""


def reasons(changes: Sequence[Change]) -> tuple[str, ...]:
    """Word the main changes, one for each group of features."""
    first: dict[str, Change] = {}
    for change in changes:
        first.setdefault(change.feature.group or change.feature.key, change)
    return tuple(_reason(change) for change in first.values())[:_MOST_REASONS]


def alert(name: str, days: int, why: Sequence[str]) -> str:
    """Word the alert."""
    period = "day" if days == 1 else count(days, "day")
    return ". ".join([f"{name}'s routine has changed over the last {period}", *why]) + "."


def _reason(change: Change) -> str:
    feature = change.feature
    recent, usual = _amount(feature, change.recent), _amount(feature, change.usual)
    if feature.unit.startswith("%"):
        recent, usual = recent + feature.unit, f"{usual}%"
    elif feature.unit not in ("", "minutes", "clock", feature.label):
        recent = f"{recent} {feature.unit}"
    return f"{feature.label[:1].upper()}{feature.label[1:]}: {recent}, usually {usual}"


def _amount(feature: Feature, value: float) -> str:
    if feature.unit == "minutes":
        return duration(max(value, 0) * MINUTE)
    if feature.unit == "clock":
        hours, minutes = divmod(_CLOCK_STEP * round(value / _CLOCK_STEP), 60)
        return f"{hours % 24:02}:{minutes:02}"
    if abs(value) >= _WHOLE_FROM:
        return f"{value:,.0f}"
    return f"{value:z.1f}".removesuffix(".0")
