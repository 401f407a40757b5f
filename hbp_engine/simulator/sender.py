"""Plays motion to a webhook, as the Sensor Logger app would."""

import asyncio
import time
from collections.abc import Iterable, Iterator
from typing import Any
from uuid import uuid4

import aiohttp
import numpy as np

from ..errors import HbpError
from ..findings import MotionBlock
from ..observations import Motion, Samples
from ..sources.batching import motion_recording
from ..sources.recording import Recording
from ..sources.sensor_logger import COLUMNS, NANOSECOND, STANDARD_GRAVITY
from .motion import MOTION_SCENARIOS

_TIMEOUT = 15


def scenario_batches(name: str) -> list[Motion]:
    """Give a simulated scenario in batches of a second."""
    values = MOTION_SCENARIOS[name]()
    samples = Samples(np.arange(len(values)) / MotionBlock.RATE, values)
    return batches_of(motion_recording(name, "pocket", samples))


def batches_of(recording: Recording) -> list[Motion]:
    """Give the motion in a recording."""
    return [each for each in recording.observations if isinstance(each, Motion)]


async def send(
    session: aiohttp.ClientSession,
    url: str,
    batches: list[Motion],
    *,
    speed: float = 1,
    watch: bool = False,
) -> None:
    """Post the batches at their own pace, dated to the present."""
    first, start = batches[0].time, time.monotonic()
    messages = _pushes(batches, time.time() - first, watch=watch)
    for batch, message in zip(batches, messages, strict=True):
        await asyncio.sleep(start + (batch.time - first) / speed - time.monotonic())
        await _post(session, url, message)


def _pushes(batches: Iterable[Motion], shift: float, *, watch: bool) -> Iterator[dict[str, Any]]:
    """Give the messages that Sensor Logger would send, with `shift` added to the times."""
    session = str(uuid4())
    for number, batch in enumerate(batches):
        sensors = {
            "totalacceleration": batch.acceleration,
            "gyroscope": batch.rotation,
            "barometer": batch.pressure,
        }
        if batch.acceleration and (watch or batch.placement == "wrist"):
            sensors = {"wrist motion": _as_wrist_motion(batch.acceleration, batch.rotation)}
        payload = [
            {
                "name": name,
                "time": round((moment + shift) / NANOSECOND),
                "values": dict(zip(COLUMNS[name.replace(" ", "")], values, strict=True)),
            }
            for name, samples in sensors.items()
            if samples
            for moment, values in zip(samples.times.tolist(), samples.values.tolist(), strict=True)
        ]
        yield {
            "messageId": number,
            "sessionId": session,
            "deviceId": "hbp-send",
            "payload": payload,
        }


def _as_wrist_motion(total: Samples, rotation: Samples | None) -> Samples:
    """A watch sends gravity apart. Only the sum is used, so any vector of its length will do."""
    gravity = np.broadcast_to((0.0, 0.0, STANDARD_GRAVITY), total.values.shape)
    turning = np.zeros_like(total.values)
    if rotation and len(rotation.times):
        axes = [np.interp(total.times, rotation.times, axis) for axis in rotation.values.T]
        turning = np.column_stack(axes)
    return Samples(total.times, np.hstack([total.values - gravity, gravity, turning]))


async def _post(session: aiohttp.ClientSession, url: str, message: dict[str, Any]) -> None:
    try:
        async with asyncio.timeout(_TIMEOUT), session.post(url, json=message) as response:
            answer = await response.text(errors="replace")
    except (aiohttp.ClientError, TimeoutError) as error:
        cause = str(error).replace(url, "the address") or "it timed out"
        raise HbpError(f"cannot send: {type(error).__name__}: {cause}") from error
    if not response.ok:
        raise HbpError(f"it was refused with status {response.status}: {answer[:200]}")
    if "accepted" not in answer:
        # Home Assistant answers 200 to any webhook, so as not to give the secret away.
        raise HbpError("nobody took it: the address is wrong, or is for the home network only")
