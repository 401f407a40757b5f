"""A message from a webhook or an MQTT topic, in any of the formats that devices push."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import median
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..observations import BodyPlace, Motion, Observation, Samples, SparseMotion
from ..profile import Placement
from ..units import DAY
from . import sensor_logger
from .batching import is_sparse
from .body_tags import BodyTagReader
from .fixes import Fixes
from .json_values import name
from .messages import MOST_BYTES, Loads, TooLargeError, parse_message
from .owntracks import read_message
from .radio import Radio, is_scanner, read_find3, read_logged_scans
from .tag_json import read_tag_json

__all__ = ["MOST_BYTES", "PushReader", "TooLargeError"]

_MOST_FIXES = 1000
_LONGEST_BATCH = 120.0
_LONGEST_SPARSE_BATCH = DAY
_SLOWEST = 0.12
"""Seconds between samples. A little slower than 10 Hz; an impact would fall between them."""
_MOST_DEVICES = 8
_ODD_BATCHES = 4
_GRAVITY_HOLDS = 5.0
_LATEST_SPARSE = 3600.0
"""Sparse samples that seem older than this are on a clock of their own."""


class PushReader:
    """Reads one person's pushes, one at a time. A bad one raises `InputError`."""

    def __init__(
        self,
        placement: Placement,
        tags: Mapping[str, BodyPlace] | None = None,
        loads: Loads | None = None,
    ) -> None:
        """Take the body tags' places by id, and a faster JSON parser if there is one."""
        self._loads = loads
        self.radio = Radio()
        self.tags = BodyTagReader(tags or {}, self.radio.dropped)
        self.fixes = Fixes()
        self._placement = placement
        self._gravity: dict[str, tuple[float, Samples]] = {}
        self._starts: dict[str, tuple[float, int]] = {}
        self._ends: dict[str, float] = {}

    def read(self, body: bytes | str, now: float) -> list[Observation]:
        """Give the observations of a message that arrived at `now`."""
        message = parse_message(body, MOST_BYTES, self._loads)
        try:
            return self._read(message, now)
        except InputError:
            # A call for help counts, whatever is wrong with the samples that came with it.
            if not (isinstance(message, dict) and "event" in message):
                raise
            return read_tag_json({"event": message["event"]}, now, self._placement)

    def _read(self, message: Any, now: float) -> list[Observation]:
        keys = message.keys() if isinstance(message, dict) else set()
        found: list[Observation]
        if "payload" in keys:
            found = self._sensor_logger(message, now)
        elif "_type" in keys:
            found = [*read_message(self.fixes, now, message)]
            if not str(message.get("tid", "")).isprintable():
                raise InputError("`tid` must be printable")
        elif "s" in keys:
            found = [*read_find3(self.radio, now, message)]
        elif keys & {"acceleration", "event", "positions", "distances"}:
            found = read_tag_json(message, now, self._placement) + self.tags.own_json(now, message)
        else:
            raise InputError(
                "expected a JSON object with `payload`, `_type`, `s`, `acceleration`, `event`, "
                "`positions` or `distances`"
            )
        return [self._checked(each) if isinstance(each, Motion) else each for each in found]

    def _checked(self, batch: Motion) -> Motion | SparseMotion:
        if (samples := batch.acceleration) and len(times := samples.times):
            if len(self._ends) > 2 * _MOST_DEVICES:
                self._ends.clear()
            # A batch of one sample shows its rate only beside the batch before.
            paced = times if len(times) > 1 else [self._ends.get(batch.stream, 0.0), times[0]]
            self._ends[batch.stream] = end = float(times[-1])
            spacing = median(np.diff(paced).tolist())
            if is_sparse(spacing):
                if end - times[0] > _LONGEST_SPARSE_BATCH:
                    raise InputError("a batch of sparse samples must not span more than a day")
                shift = 0.0 if 0 <= batch.time - end <= _LATEST_SPARSE else batch.time - end
                return SparseMotion(
                    batch.time, batch.stream, Samples(times + shift, samples.values)
                )
            _check_rate(times, spacing)
            if end - times[0] > _LONGEST_BATCH:
                raise InputError(f"a batch must not span more than {_LONGEST_BATCH:.0f} seconds")
        self._check_pace(batch)
        return replace(
            batch,
            rotation=batch.rotation and _latest(batch.rotation),
            pressure=batch.pressure and _latest(batch.pressure),
            extras={key: _latest(each) for key, each in batch.extras.items()},
        )

    def _check_pace(self, batch: Motion) -> None:
        """Refuse a clock that stands still or races, which would leave the stream in pieces."""
        if batch.acceleration is None:
            return
        start = float(batch.acceleration.times[0])
        before, odd = self._starts.get(batch.stream, (start - 1, 0))
        odd = 0 if 0 < abs(start - before) <= 2 * _LONGEST_BATCH else odd + 1
        if len(self._starts) > 2 * _MOST_DEVICES:
            self._starts.clear()
        self._starts[batch.stream] = (start, odd)
        if odd >= _ODD_BATCHES:
            raise InputError("`time` must be in seconds, and move on from batch to batch")

    def _sensor_logger(self, message: Mapping[str, Any], now: float) -> list[Observation]:
        payload = message["payload"]
        if not (isinstance(payload, list) and set(map(type, payload)) <= {dict}):
            raise InputError("`payload` must be a list of readings")
        device, session = name(message, "deviceId")[:8], name(message, "sessionId")
        readings = sensor_logger.by_sensor(
            [(each.get("name"), each.get("time"), each.get("values")) for each in payload]
        )
        if len(located := readings.get("location", ())) > _MOST_FIXES:
            raise InputError(f"a batch must hold at most {_MOST_FIXES} locations")
        sensors = sensor_logger.samples_of(readings)
        heard, earlier = self._gravity.get(device, (now, None))
        phone = sensor_logger.phone(sensors, earlier if now - heard <= _GRAVITY_HOLDS else None)
        watch = sensor_logger.watch(sensors)
        # Each sensor has its own timing, so a short batch can come without any gravity.
        if gravity := sensors.get("gravity"):
            if len(self._gravity) >= _MOST_DEVICES:
                self._gravity.clear()
            self._gravity[device] = (now, Samples(gravity.times[-1:], gravity.values[-1:]))

        found: list[Observation] = []
        if any(map(is_scanner, readings)):
            found += read_logged_scans(self.radio, now, f"phone {device}", payload)
        found += sensor_logger.locations(self.fixes, now, f"phone {device}".strip(), located)
        if any(phone):
            stream, extras = f"phone {device}".strip(), sensor_logger.extras(sensors)
            found.append(Motion(now, stream, self._placement, *phone, session, extras))
        if any(watch):
            stream, extras = f"watch {device}".strip(), sensor_logger.extras(sensors, watch=True)
            found.append(Motion(now, stream, "wrist", *watch, session, extras))
        return found


def _latest(samples: Samples) -> Samples:
    """A slow sensor may send an old reading, which must not cost the acceleration beside it."""
    times = samples.times
    first = times.searchsorted(times[-1] - _LONGEST_BATCH) if len(times) else 0
    return Samples(times[first:], samples.values[first:]) if first else samples


def _check_rate(times: Array, usual_spacing: float) -> None:
    if len(times) > 2:
        spacing = float(times[-1] - times[0]) / (len(times) - 1)
        if usual_spacing > _SLOWEST:
            raise InputError(
                f"samples are {spacing:.2f} s apart: send at least 12.5 a second, or 1"
            )
        if spacing < 1e-4:
            raise InputError("the samples have almost the same time: is it in nanoseconds?")
