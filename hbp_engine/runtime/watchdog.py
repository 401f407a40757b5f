"""Notices work in another thread that has stopped getting anywhere."""

import asyncio
import ctypes
from collections.abc import Callable
from typing import Any


class Abandoned(BaseException):
    """Raised in a thread that has been given up. A plugin's `except Exception` lets it pass."""


async def ends(work: "asyncio.Future[Any]", seconds: int, progress: Callable[[], object]) -> bool:
    """Wait for the work, unless `progress` gives the same object for so many seconds.

    The seconds are counted one by one, so that a machine that was suspended blames nobody.
    """
    last, still = progress(), 0
    while still < seconds:
        if (await asyncio.wait([work], timeout=1))[0]:
            return True
        before, last = last, progress()
        still = still + 1 if last is before else 0
    return work.done()


def abandon(work: "asyncio.Future[Any]", thread: int | None) -> None:
    """Give work up. A thread in an endless loop is freed; one that is blocked, when it wakes."""
    if thread is not None and not work.done():
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread), ctypes.py_object(Abandoned)
        )
    work.cancel()
