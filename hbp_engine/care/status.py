"""The one-word answer to "is everything all right?", and its reason."""

from collections.abc import Sequence

from ..findings import Condition, Coverage, Level
from .episode import AlertCase


def assess(
    episodes: Sequence[AlertCase], coverage: Coverage | None, *, away: bool, learned: int
) -> tuple[Condition, str]:
    """Give the gravest condition that holds. `ok` needs both working sensors and a routine."""
    loud = next((each for each in episodes if each.alert.level is not Level.NOTICE), None)
    story = f"{loud.alert.message} {loud.note}".strip() if loud else ""
    if loud and loud.urgent:
        return Condition.EMERGENCY, story
    if away:
        reason = "Away mode is on: silence and routine are not being watched."
        return Condition.PAUSED, f"{reason} {coverage.reason if coverage else ''}".strip()
    if loud and loud.alert.value == "no_data":
        return Condition.NO_DATA, story
    if coverage is None or not coverage.value:
        return Condition.NO_DATA, coverage.reason if coverage else "Nothing has reported yet."
    if loud:
        return Condition.ATTENTION, story
    if learned < 100:
        reason = "Still learning the routine. A long silence already raises an alert."
        return Condition.LEARNING, f"{reason} {coverage.reason}".strip()
    return Condition.OK, f"Nothing unusual. {coverage.reason}".strip()
