"""The async front: runs a monitor in real time, off the event loop."""

import asyncio
import logging
import threading
import time
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

from .findings import BackgroundJob, Condition, Status
from .monitor import run_job
from .observations import Command, JobResult, Observation
from .profile import Profile
from .runtime import watchdog
from .runtime.clock import Clock
from .runtime.freshness import Freshness
from .runtime.limiter import Turns
from .runtime.session import SAVE_EVERY, MonitorSession
from .runtime.update import Update
from .runtime.writer import StateWriter
from .store import Store

__all__ = ["Host", "Runner", "Turns", "Update"]

T = TypeVar("T")

_LOGGER = logging.getLogger(__name__)
_QUEUE_SIZE = 5000
_HANG = 20
"""Seconds that a detector may spend on one event."""
_JOB_HANG = 1800
_LAST_WAIT = 10
"""Seconds that a stop waits for jobs. Their detectors ask again after the next start."""


class Host(Protocol):
    """Lends the runner tasks and threads, so that an application can keep track of them."""

    def spawn(self, work: Coroutine[Any, Any, None]) -> "asyncio.Task[None]":
        """Start a task."""

    def offload(self, work: Callable[[], T]) -> Awaitable[T]:
        """Run blocking work in a thread."""


class _AsyncioHost:
    def spawn(self, work: Coroutine[Any, Any, None]) -> "asyncio.Task[None]":
        return asyncio.create_task(work)

    def offload(self, work: Callable[[], T]) -> Awaitable[T]:
        return asyncio.to_thread(work)


class _ThreadCall(Generic[T]):
    """Work in a thread, which can be given up."""

    def __init__(self, host: Host, work: Callable[[], T]) -> None:
        self._work = work
        self._thread: int | None = None
        self.future = asyncio.ensure_future(host.offload(self._run))

    def abandon(self) -> None:
        watchdog.abandon(self.future, self._thread)

    def _run(self) -> T | None:
        with suppress(watchdog.Abandoned):  # Raised on purpose, to end a thread that hangs.
            self._thread = threading.get_ident()
            try:
                return self._work()
            finally:
                self._thread = None
        return None


class Runner:
    """Queues observations, wakes for deadlines, saves, and tells its subscribers.

    The monitor is used by one thread at a time. Jobs run beside it, so learning never holds
    up an alert. An alert is on the disk before any subscriber hears of it. With `keep_days`,
    older days and journal entries are deleted. The runners of one process share their `turns`.
    """

    def __init__(
        self,
        profile: Profile,
        store: Store,
        *,
        options: Mapping[str, Mapping[str, Any]] | None = None,
        host: Host | None = None,
        keep_days: int | None = None,
        turns: Turns | None = None,
    ) -> None:
        self.update = Update()
        self.dropped = 0
        self._host = host or _AsyncioHost()
        self._turns = turns or Turns()
        self._writer = StateWriter(store, profile, keep_days)
        self._session = MonitorSession(profile, options or {}, self._writer)
        self._clock = Clock()
        self._queue: list[Observation] = []
        self._subscribers: list[Callable[[Update], None]] = []
        self._worker: asyncio.Task[None] | None = None
        self._tasks: set[asyncio.Task[None]] = set()
        self._timer: asyncio.TimerHandle | None = None
        self._running = False

    @property
    def freshness(self) -> Freshness:
        """When each source last had news."""
        return self._writer.freshness

    async def load(
        self, history: Callable[[], Awaitable[Iterable[Observation]]] | None = None
    ) -> None:
        """Read the store. A new store first learns from `history`.

        Of the history's alerts, only those that are still open are announced, at the start.
        """
        await self._host.offload(self._writer.load)
        if not self._writer.snapshot and history:
            await self._host.offload(partial(self._session.learn, await history(), time.time()))
        self._clock = Clock((await self._host.offload(self._session.restart)).now)

    async def start(self) -> None:
        """Run, beginning with whatever has been submitted so far."""
        if self._session.monitor is None:
            await self.load()
        self._running = True
        await self.flush()

    async def stop(self) -> None:
        """Take what is still queued, save, and leave no task or timer behind."""
        if not self._running:
            return
        self._running = False
        if self._timer:
            self._timer.cancel()
        if jobs := self._tasks - {self._worker}:
            await asyncio.wait(jobs, timeout=_LAST_WAIT)
        for job in jobs:
            job.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await self._step()

    def subscribe(self, subscriber: Callable[[Update], None]) -> Callable[[], None]:
        """Call `subscriber` on the event loop after each step, and return the undo."""
        self._subscribers.append(subscriber)
        return partial(self._subscribers.remove, subscriber)

    def submit(self, observations: Iterable[Observation]) -> bool:
        """Queue observations. If the monitor is too far behind, count them and return False."""
        batch = list(observations)
        if len(self._queue) >= _QUEUE_SIZE and not any(isinstance(o, Command) for o in batch):
            self.dropped += len(batch)
            return False
        self._queue += batch
        if batch:
            self._wake()
        return True

    async def flush(self) -> None:
        """Wait until everything queued so far has been taken."""
        self._wake()
        if self._worker:
            await asyncio.shield(self._worker)

    def _wake(self) -> None:
        if self._running and (self._worker is None or self._worker.done()):
            self._worker = self._spawn(self._work())

    def _spawn(self, work: Coroutine[Any, Any, None]) -> "asyncio.Task[None]":
        task = self._host.spawn(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    async def _work(self) -> None:
        delay = SAVE_EVERY
        try:
            while True:
                async with self._turns.steps.turn():
                    delay = await self._step()
                if not (self._queue and self._running):
                    break
        finally:
            if self._timer:
                self._timer.cancel()
            if self._running:
                self._timer = asyncio.get_running_loop().call_later(delay, self._wake)

    async def _step(self) -> float:
        """Run the monitor once, and give the seconds until it is next needed."""
        batch, self._queue = self._queue, []
        tick, session = self._clock.read(), self._session
        if rewind := session.can_rewind(tick):
            self._clock = Clock()
            tick = self._clock.read()
        try:
            step = partial(session.step, batch, tick, rewind=rewind, last=not self._running)
            result = await self._watched(_ThreadCall(self._host, step))
        except Exception:
            _LOGGER.exception("The monitor failed")
            self._publish_halt()
            return SAVE_EVERY
        if result is None:
            self._queue[:0] = batch
            return 0.0
        update, deadline = result
        while session.jobs and self._running:
            self._spawn(self._run_job(session.jobs.popleft()))
        self._publish(update)
        return min(max(deadline - tick.behind - time.time(), 0.0), SAVE_EVERY)

    async def _watched(self, call: _ThreadCall[T]) -> T | None:
        """Wait for a step. If a detector hangs, start again without it, and give None."""
        session = self._session

        def busy() -> tuple[str, object] | None:
            return session.monitor.busy if session.monitor else None

        while not await watchdog.ends(call.future, _HANG, busy):
            if (stuck := busy()) is None:
                self._publish_halt()
                continue
            session.monitor = None
            call.abandon()
            hung = {stuck[0]: TimeoutError(f"it did not answer for {_HANG} seconds")}
            await self._host.offload(partial(session.restart, hung))
            return None
        return call.future.result()

    def _publish_halt(self) -> None:
        """Say that nothing is being watched, as when the disk does not answer."""
        status = self.update.latest(Status)
        if status is None or status.value is not Condition.EMERGENCY:
            alerts = status.alerts if status else ()
            status = Status(time.time(), Condition.NO_DATA, "Monitoring has stalled.", alerts)
        standing = {**self.update.standing, Status: status}
        self._publish(replace(self.update, findings=(), standing=standing, stalled=True))

    def _publish(self, update: Update) -> None:
        self.update = update
        for subscriber in list(self._subscribers):
            try:
                subscriber(update)
            except Exception:
                _LOGGER.exception("A subscriber failed")

    async def _run_job(self, job: BackgroundJob) -> None:
        monitor = self._session.monitor
        async with self._turns.jobs.turn():
            call = _ThreadCall(self._host, partial(run_job, job))
            try:
                ended = await watchdog.ends(call.future, _JOB_HANG, lambda: None)
                outcome = call.future.result() if ended else None
            finally:
                call.abandon()
        if monitor is self._session.monitor:
            late = JobResult(job.time, job.detector, TimeoutError("its job never ended"))
            self._queue.append(outcome or late)
            self._wake()
