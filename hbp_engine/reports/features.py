"""The features of a day that is not over."""

import logging
from collections.abc import Mapping
from math import isfinite
from typing import Any

from ..findings import DayEnded, DayFeature
from ..monitor import Snapshot
from ..profile import Profile
from ..registry import registered

_LOGGER = logging.getLogger(__name__)


def features_so_far(
    saved: Snapshot, profile: Profile, options: Mapping[str, Mapping[str, Any]], now: float
) -> dict[str, float]:
    """Ask a copy of each detector what it would say if the day ended now."""
    today = profile.local(now).date()
    ending = DayEnded(now, str(today), profile.midnight(today), now, usable=True, learnable=False)
    values: dict[str, float] = {}
    for cls in registered():
        if DayFeature not in cls.produces or DayEnded not in cls.consumes or cls.name not in saved:
            continue
        try:
            copy = cls(profile, options.get(cls.name))
            copy.restore(saved[cls.name])
            found = list(copy.observe(ending))
        except Exception:
            _LOGGER.exception("The detector %s cannot describe the day so far", cls.name)
            continue
        values |= {
            each.feature.key: round(float(each.value), 3)
            for each in found
            if isinstance(each, DayFeature) and isfinite(each.value)
        }
    return values
