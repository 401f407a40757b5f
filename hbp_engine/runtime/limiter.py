"""Lets the runners of one process take turns at the processor."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


class LeasedSemaphore:
    """A semaphore whose slots expire after `lease` seconds."""

    def __init__(self, places: int, lease: float) -> None:
        self._places, self._lease = asyncio.Semaphore(places), lease

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Wait for a turn."""
        await self._places.acquire()
        held = True

        def release() -> None:
            nonlocal held
            if held:
                held = False
                self._places.release()

        timer = asyncio.get_running_loop().call_later(self._lease, release)
        try:
            yield
        finally:
            timer.cancel()
            release()


class Turns:
    """Limits how many runners' threads work at once, since each adds to the event loop's lag.

    It matters at midnight, when everybody's day is learned. Steps never wait for jobs.
    """

    def __init__(self) -> None:
        self.steps = LeasedSemaphore(places=2, lease=0.1)
        self.jobs = LeasedSemaphore(places=1, lease=1)
