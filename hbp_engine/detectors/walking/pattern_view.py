"""The dashboard's card of the hourly pattern of activity."""

from typing import Any

from hbp_engine.findings.sparse import ActivityPattern
from hbp_engine.runtime.update import Update
from hbp_engine.store.codec import encode


def sparse(update: Update) -> dict[str, Any] | None:
    """Give the card as JSON values, or None if there has never been a sparse stream."""
    if (pattern := update.latest(ActivityPattern)) is None:
        return None
    return {"verdict": pattern.value, "hours": encode(pattern.hours)}
