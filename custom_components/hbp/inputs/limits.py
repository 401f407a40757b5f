"""How fast anything may come in. docs/reference/limits.md states the limits."""

import asyncio
import time
from collections import defaultdict
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ServiceValidationError
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN

MOST_READS = 50
"""That one user may have asked for, and not yet got."""
_READS_AT_ONCE = 2
"""The engine needs the same threads, so reads must never take them all."""
_SAVED_UP = 10.0
"""Seconds of an allowance that can be spent at once, as after a gap in the Wi-Fi."""


class Allowance:
    """A token bucket that limits a rate per second."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._left, self._at = rate * _SAVED_UP, time.monotonic()

    def spend(self, amount: float = 1) -> bool:
        """Take `amount`, if there is that much left."""
        now = time.monotonic()
        earned, self._at = max(now - self._at, 0) * self._rate, now
        self._left = min(self._left + earned, self._rate * _SAVED_UP)
        if amount > self._left:
            return False
        self._left -= amount
        return True


@dataclass
class _Reads:
    asked: int = 0
    turns: asyncio.Semaphore = field(default_factory=lambda: asyncio.Semaphore(_READS_AT_ONCE))


_READS: HassKey[defaultdict[str | None, _Reads]] = HassKey(f"{DOMAIN}_reads")


def too_many_requests() -> ServiceValidationError:
    """Give the refusal of an action or a view."""
    return ServiceValidationError(translation_domain=DOMAIN, translation_key="too_many_requests")


@asynccontextmanager
async def async_turn_to_read(hass: HomeAssistant, user_id: str | None) -> AsyncIterator[None]:
    """Wait for a user's turn to read a store, or refuse if they have asked for too much."""
    reads = hass.data.setdefault(_READS, defaultdict(_Reads))[user_id]
    if reads.asked >= MOST_READS:
        raise too_many_requests()
    reads.asked += 1
    try:
        async with reads.turns:
            yield
    finally:
        reads.asked -= 1
