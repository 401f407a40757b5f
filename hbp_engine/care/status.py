"""The one-word answer to "is everything all right?", and its reason."""

from ..findings import Alert, Condition, Coverage, Level


def assess(
    alerts: tuple[Alert, ...], coverage: Coverage | None, *, away: bool, learned: int
) -> tuple[Condition, str]:
    """Give the gravest condition that holds. `ok` needs both working sensors and a routine."""
    loud = [alert for alert in alerts if alert.level is not Level.NOTICE]
    if loud and loud[0].level is Level.URGENT:
        return Condition.EMERGENCY, loud[0].message
    if away:
        return Condition.PAUSED, "Away mode is on: silence and routine are not being watched."
    if loud and loud[0].value == "no_data":
        return Condition.NO_DATA, loud[0].message
    if coverage is None or not coverage.value:
        return Condition.NO_DATA, coverage.reason if coverage else "Nothing has reported yet."
    if loud:
        return Condition.ATTENTION, loud[0].message
    if learned < 100:
        reason = "Still learning the routine. A long silence already raises an alert."
        return Condition.LEARNING, f"{reason} {coverage.reason}".strip()
    return Condition.OK, f"Nothing unusual. {coverage.reason}".strip()
