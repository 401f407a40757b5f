"""Our own small JSON, for ESPHome and home-made tags. docs/reference/sources.md describes it."""

import re
from collections.abc import Mapping
from typing import Any, cast, get_args

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..observations import Motion, Observation, Role, Samples, Signal, Source
from ..profile import Placement
from .audio import read_audio
from .json_values import name, scalar, table
from .sensor_logger import STANDARD_GRAVITY

_UNITS = {"m/s2": 1.0, "g": STANDARD_GRAVITY, "mg": STANDARD_GRAVITY / 1000}
_SCALARS = {"heart_rate": (20, 300), "speed": (0, 400), "loudness": (-200, 200)}
_EVENTS = {"fall": Role.FALL_SIGNAL, "help": Role.HELP_BUTTON}
_EVENT_TEXTS = {
    role: re.compile(rb'"event"\s{0,64}:\s{0,64}"%b"' % event.encode())
    for event, role in _EVENTS.items()
}


def read_tag_json(
    message: Mapping[str, Any], now: float, placement: Placement
) -> list[Observation]:
    """Read a batch of motion, an event, or both."""
    device = name(message, "device", "tag")
    found: list[Observation] = []
    if "acceleration" in message:
        found.append(_motion(message, now, device, placement))
    if "event" in message:
        found.append(Signal(now, Source(device, _EVENTS[_choice(message, "event", _EVENTS, "")])))
    return found


def find_events(body: bytes, now: float) -> list[Observation]:
    """Pick the events out of a message that cannot be parsed, or for which there is no time."""
    roles = (role for role, text in _EVENT_TEXTS.items() if text.search(body))
    return [Signal(now, Source("tag", role)) for role in roles]


def _choice(message: Mapping[str, Any], key: str, choices: Any, default: str) -> str:
    if (value := name(message, key, default)) not in choices:
        raise InputError(f"`{key}` must be one of {', '.join(choices)}")
    return value


def _motion(message: Mapping[str, Any], now: float, device: str, placement: Placement) -> Motion:
    scale = _UNITS[_choice(message, "unit", _UNITS, "m/s2")]
    acceleration = table(message["acceleration"], 3, "`acceleration`", 1e6) * scale
    start, rate = scalar(message, "time", 0, 1e10), scalar(message, "rate", 0.2, 1000)
    times = start + np.arange(len(acceleration)) / rate
    rotation = pressure = None
    if "rotation" in message:
        rotation = Samples(times, table(message["rotation"], 3, "`rotation`", 1e6))
        if len(rotation.values) != len(times):
            raise InputError("`rotation` must have as many samples as `acceleration`")
    if "pressure" in message:
        pressure = Samples(times[:1], np.array([[scalar(message, "pressure", 300, 1200)]]))
    worn_at = cast("Placement", _choice(message, "placement", get_args(Placement), placement))
    samples = Samples(times, acceleration)
    session, extras = name(message, "session"), _extras(message, times)
    return Motion(now, device, worn_at, samples, rotation, pressure, session, extras)


def _extras(message: Mapping[str, Any], times: Array) -> dict[str, Samples]:
    extras = read_audio(message["audio"], float(times[0])) if "audio" in message else {}
    for key in ("attitude", "magnetic"):
        if key in message:
            values = table(message[key], 3, f"`{key}`", 1e6)
            extras[key] = Samples(np.linspace(times[0], times[-1], len(values)), values)
    for key, bounds in _SCALARS.items():
        if key in message:
            extras[key] = Samples(times[:1], np.array([[scalar(message, key, *bounds)]]))
    return extras
