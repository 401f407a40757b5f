"""The Sensor Logger app's sensors, as they are both pushed and exported.

An iPhone negates all three axes of acceleration and gravity, and a push does not say whether it
is one. That is left as it is: no detector depends on which way the axes point.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array
from ..observations import Fix, Samples
from .fixes import Fixes
from .json_values import within
from .values import as_number

STANDARD_GRAVITY = 9.80665
NANOSECOND = 1e-9

_AXES = ("x", "y", "z")
COLUMNS: dict[str, tuple[str, ...]] = {
    "totalacceleration": _AXES,
    "accelerometer": _AXES,
    "gravity": _AXES,
    "accelerometeruncalibrated": _AXES,
    "gyroscope": _AXES,
    "barometer": ("pressure",),
    "wristmotion": tuple(
        f"{part}{axis}" for part in ("acceleration", "gravity", "rotationRate") for axis in "XYZ"
    ),
}
"""The sensors of use, by their names in lower case without spaces."""
EXTRAS = {
    "orientation": ("attitude", ("roll", "pitch", "yaw")),
    "magnetometer": ("magnetic", _AXES),
    "microphone": ("loudness", ("dBFS",)),
    "heartrate": ("heart_rate", ("bpm",)),
}
"""Those that only taught tasks use. A reading of them that makes no sense is passed over."""
COLUMNS |= {key: columns for key, (_, columns) in EXTRAS.items()}
_IN_G = 3.0
"""Gravity that feels weaker than this is given in g."""

Logged = tuple[object, object, Any]
"""A reading, as (sensor, nanoseconds, values)."""


class MissingSensorError(InputError):
    """The app's settings leave out something that is needed."""


class Sensors(NamedTuple):
    """One device's samples, in the units of `Motion`."""

    acceleration: Samples | None
    rotation: Samples | None = None
    pressure: Samples | None = None


def sensor_key(name: object) -> str:
    """Give a sensor's key in `COLUMNS`, from any of its spellings."""
    return str(name).replace(" ", "").casefold()


def by_sensor(readings: Iterable[Logged]) -> dict[str, list[Logged]]:
    """Sort readings by their sensors' keys."""
    spelled: dict[str, list[Logged]] = defaultdict(list)
    for reading in readings:
        spelled[str(reading[0])].append(reading)
    found: dict[str, list[Logged]] = {}
    for name, listed in spelled.items():
        found.setdefault(sensor_key(name), []).extend(listed)
    return found


def gather(readings: Iterable[Logged]) -> dict[str, Samples]:
    """Sort readings into samples by sensor."""
    return samples_of(by_sensor(readings))


def samples_of(readings: Mapping[str, Sequence[Logged]]) -> dict[str, Samples]:
    """Give the samples of the sensors that are of use."""
    found: dict[str, Samples] = {}
    for key, columns in COLUMNS.items():
        listed = readings.get(key, ())
        try:
            found |= {key: _samples(key, listed)} if listed else {}
        except InputError:
            if key not in EXTRAS and key not in ("gyroscope", "barometer"):
                raise
            # A gap in these must not cost the acceleration beside them.
            if sound := [each for each in listed if _has_numbers(each[2], columns)]:
                found[key] = _samples(key, sound)
    return found


def _samples(key: str, readings: Sequence[Logged]) -> Samples:
    columns = COLUMNS[key]
    _, stamps, given = zip(*readings, strict=True)
    try:
        rows = list(map(itemgetter(*columns), given))
    except (KeyError, TypeError):
        raise InputError(f"a reading of {key} lacks one of {', '.join(columns)}") from None
    times = _numbers(stamps, f"the time of {key}", 1e19) * NANOSECOND
    cells = chain.from_iterable(rows) if len(columns) > 1 else rows
    values = _numbers(cells, key, 1e6).reshape(len(rows), -1)
    if (times[1:] < times[:-1]).any():
        order = times.argsort(kind="stable")
        return Samples(times[order], values[order])
    return Samples(times, values)


def _numbers(cells: Iterable[object], what: str, most: float) -> Array:
    try:
        numbers = np.fromiter(cells, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must hold only numbers") from None
    return within(numbers, what, most)


def _has_numbers(values: object, columns: Iterable[str]) -> bool:
    return isinstance(values, Mapping) and all(abs(as_number(values.get(c))) < 1e6 for c in columns)


def extras(sensors: Mapping[str, Samples], *, watch: bool = False) -> dict[str, Samples]:
    """Give a device's `Motion.extras`. The watch has only the pulse."""
    keys = ("heartrate",) if watch else EXTRAS
    return {EXTRAS[key][0]: sensors[key] for key in keys if key in sensors}


def locations(
    fixes: Fixes, now: float | None, device: str, readings: Iterable[Logged]
) -> list[Fix]:
    """Pick the fixes out of readings."""
    found = []
    for sensor, time, given in readings:
        if sensor_key(sensor) == "location" and isinstance(given, Mapping):
            values = {key.casefold(): value for key, value in given.items()}
            found += fixes.read(
                now,
                as_number(time) * NANOSECOND,
                values.get("latitude"),
                values.get("longitude"),
                accuracy=values.get("horizontalaccuracy"),
                altitude=values.get("altitude"),
                speed=values.get("speed"),
                device=device,
            )
    return found


def phone(sensors: Mapping[str, Samples], earlier_gravity: Samples | None = None) -> Sensors:
    """Put gravity back into the phone's acceleration, by the best means that there is."""
    acceleration = sensors.get("totalacceleration")
    linear, gravity = sensors.get("accelerometer"), sensors.get("gravity", earlier_gravity)
    if acceleration is None and linear and gravity:
        felt = [np.interp(linear.times, gravity.times, axis) for axis in gravity.values.T]
        acceleration = Samples(linear.times, linear.values + np.column_stack(felt))
    if acceleration is None and (raw := sensors.get("accelerometeruncalibrated")):
        acceleration = Samples(raw.times, raw.values * _scale(raw.values))
    if acceleration is None and linear:
        raise MissingSensorError("turn on Gravity as well as Accelerometer in Sensor Logger")
    return Sensors(acceleration, sensors.get("gyroscope"), sensors.get("barometer"))


def watch(sensors: Mapping[str, Samples]) -> Sensors:
    """Give the watch's samples, which are in g unless the app standardises them."""
    if (motion := sensors.get("wristmotion")) is None:
        return Sensors(None)
    linear, gravity, rotation = np.hsplit(motion.values, 3)
    total = (linear + gravity) * _scale(gravity)
    return Sensors(Samples(motion.times, total), Samples(motion.times, rotation))


def _scale(with_gravity: Array) -> float:
    weak = np.square(with_gravity).sum(axis=1) < _IN_G**2
    in_g = 2 * np.count_nonzero(weak) > len(weak)
    return STANDARD_GRAVITY if in_g else 1.0
