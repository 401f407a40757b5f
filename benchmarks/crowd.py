"""Has many people stream motion into one real Home Assistant, across a midnight.

.venv/bin/python -m benchmarks.crowd --people 50 --minutes 10

Each starts from a simulated past, walks without a pause, which is the most work, and falls once.
Each second they post a second of acceleration and rotation at 50 Hz, as Sensor Logger does.
"""

import argparse
import asyncio
import json
import time
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import aiohttp
import numpy as np

from hbp_engine import Monitor
from hbp_engine.findings import Alert, Fall
from hbp_engine.numerics.arrays import Array
from hbp_engine.simulator import motion
from hbp_engine.sources.push import PushReader
from hbp_engine.units import MINUTE

from .resident import PROFILE, Past, ask, probed_home

_IDLE = 15
_NIGHT = 30
"""The seconds after midnight that are also reported on their own."""
_RUN_UP = 15
_SECOND = 1_111_111_111
"""Stands for the second of the device's clock in a body that is encoded beforehand."""


def encoded(samples: Array) -> list[bytes]:
    """Give a body for each second."""
    turning = np.random.default_rng(0).normal(0, 0.01, samples.shape)
    turning += 0.1 * np.gradient(samples, axis=0)
    return [
        json.dumps(
            {
                "sessionId": "crowd",
                "deviceId": "phone",
                "payload": [
                    {
                        "name": name,
                        "time": _SECOND * 10**9 + number * 10**9 // motion.RATE,
                        "values": dict(zip("xyz", row, strict=True)),
                    }
                    for name, values in (("totalacceleration", samples), ("gyroscope", turning))
                    for number, row in enumerate(values[start : start + motion.RATE].tolist())
                ],
            }
        ).encode()
        for start in range(0, len(samples), motion.RATE)
    ]


class Script:
    """A walk with one fall in it."""

    def __init__(self) -> None:
        self._walk = encoded(motion.walk(60))
        self._fall = encoded(np.concatenate([motion.fall(), motion.lie(30), motion.get_up()]))
        self.settled: dict[str, int] = {}
        """The batch, counted from the fall, that makes a monitor on its own reach each stage."""
        monitor, reader = Monitor(PROFILE), PushReader(PROFILE.placement)
        for second in range(_RUN_UP + len(self._fall)):
            for found in monitor.feed(reader.read(self.body(second, _RUN_UP), _SECOND + second)):
                if isinstance(found, Fall | Alert):
                    stage = "suspected" if isinstance(found, Fall) else "alert"
                    self.settled.setdefault(stage, second - _RUN_UP)

    def body(self, second: int, falls_at: int) -> bytes:
        """Give what is posted in one second."""
        since = second - falls_at
        bodies = self._fall if 0 <= since < len(self._fall) else self._walk
        stamp = b'"time": %d'
        return bodies[since % len(bodies)].replace(stamp % _SECOND, stamp % (_SECOND + second))


async def stream(
    urls: list[str], falls: list[int], script: Script, seconds: int
) -> tuple[Array, Counter[str]]:
    """Post the batches, spread over each second. Give when each was due, and the answers."""
    due = time.monotonic() + np.add.outer(np.arange(len(urls)) / len(urls), np.arange(seconds))
    answers: Counter[str] = Counter()

    async def phone(session: aiohttp.ClientSession, person: int) -> None:
        for second in range(seconds):
            await asyncio.sleep(due[person, second] - time.monotonic())
            async with session.post(urls[person], data=script.body(second, falls[person])) as got:
                answers["accepted" if "accepted" in await got.text() else "refused"] += 1

    async with aiohttp.ClientSession() as session:
        await asyncio.gather(*(phone(session, person) for person in range(len(urls))))
    return due, answers


def lag_line(title: str, lags: Array) -> str:
    """Give the percentiles of the loop's lag."""
    middle, high, most = 1000 * np.percentile(lags[:, 1], (50, 99, 100))
    return f"loop lag, {title}: median {middle:.1f} ms, p99 {high:.1f} ms, most {most:.0f} ms"


def print_falls(shown: dict[str, Any], due: Array, falls: list[int], script: Script) -> None:
    """Print how long after the settling batch was due to be sent each fall was shown."""
    for stage, batch in script.settled.items():
        delays = [
            moment - due[person, at + batch]
            for person, at in enumerate(falls)
            if (moment := shown.get(f"binary_sensor.p{person}_fall", {}).get(stage))
        ]
        middle, most = 1000 * np.percentile(delays or [np.nan], (50, 100))
        print(
            f"falls shown as {stage}: {len(delays)} of {len(falls)}, "
            f"median {middle:.0f} ms after the batch, most {most:.0f} ms"
        )


def measure(folder: Path, people: int, seconds: int, days: int) -> None:
    """Set up, stream, and print the figures."""
    past, script, before = Past(folder / "past.db"), Script(), seconds // 2
    past.live(days, short_by=before + 10 * MINUTE)
    midnight = past.resident.midnight
    # Every other fall comes just after midnight, while the night's learning is going on.
    last = seconds - max(script.settled.values()) - 2
    falls = [
        min(before - 3 + n % 12 if n % 2 else _RUN_UP + n * (last - _RUN_UP) // people, last)
        for n in range(people)
    ]
    with probed_home(folder, people) as home:
        for person in range(people):
            home.add_person(f"person.p{person}")
        hooks = ask(home, "adopt", store=str(past.store.path), now=midnight - before - 10 * MINUTE)
        urls = [f"{home.url}/api/webhook/{hooks[f'P{n}']}" for n in range(people)]
        time.sleep(5)
        ask(home, "watch")
        time.sleep(_IDLE)
        idle = ask(home, "report")
        ask(home, "travel", now=midnight - before)
        ask(home, "watch")
        due, answers = asyncio.run(stream(urls, falls, script, seconds))
        time.sleep(1)
        loaded = ask(home, "report")
        memory = ask(home, "weigh")["resident"]

    lags, found = np.array(loaded["lags"]), loaded["findings"]
    night = (lags[:, 0] - due[0, before]) // _NIGHT == 0
    print(f"{people} people for {seconds} s, each with {days} days behind them")
    print(f"batches: {due.size} sent, {answers['accepted']} accepted")
    # A stream's last second waits for a sample of the next.
    print(f"seconds that reached the detectors: {found['MotionBlock']} of {due.size - people}")
    print(f"days ended: {found.get('DayEnded', 0)}, jobs: {found.get('BackgroundJob', 0)}")
    print(lag_line("idle", np.array(idle["lags"])))
    print(lag_line("loaded", lags))
    print(lag_line(f"in the {_NIGHT} s after midnight", lags[night]))
    print_falls(loaded["falls"], due, falls, script)
    print(
        f"CPU: {loaded['cpu'] / seconds:.0%} of a core, {loaded['loop_cpu'] / seconds:.0%} on the "
        f"loop; memory: {memory / 1e6:.0f} MB in all"
    )


def main() -> None:
    """Read the arguments, and measure."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=50)
    parser.add_argument("--minutes", type=float, default=10, help="at least 1")
    parser.add_argument("--days", type=int, default=60, help="how long each has been watched")
    arguments = parser.parse_args()
    if arguments.minutes < 1 or arguments.people < 1 or arguments.days < 1:
        parser.error("it takes at least a person, a minute and a day")
    with TemporaryDirectory() as folder:
        measure(Path(folder), arguments.people, round(60 * arguments.minutes), arguments.days)


if __name__ == "__main__":
    main()
