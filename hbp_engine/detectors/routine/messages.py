"""A change of routine, in words."""

from collections.abc import Sequence

from hbp_engine.wording import beside_usual, count

from .comparison import Change

_MOST_REASONS = 3


def reasons(changes: Sequence[Change]) -> tuple[str, ...]:
    """Word the main changes, one for each group of features."""
    first: dict[str, Change] = {}
    for change in changes:
        first.setdefault(change.feature.group or change.feature.key, change)
    return tuple(
        beside_usual(change.feature, change.recent, change.usual) for change in first.values()
    )[:_MOST_REASONS]


def alert(name: str, days: int, why: Sequence[str]) -> str:
    """Word the alert."""
    period = "day" if days == 1 else count(days, "day")
    return ". ".join([f"{name}'s routine has changed over the last {period}", *why]) + "."
