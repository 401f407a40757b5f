"""GPX tracks, of version 1.0 or 1.1. Waypoints and planned routes are not where anybody was."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import UTC
from math import nan
from xml.parsers import expat

from ..errors import InputError
from ..observations import Fix
from .cells import NumberReader
from .file_limits import DEEPEST, LONGEST_RECORD, MOST_XML_NAMES
from .fixes import Fixes
from .recording import ReadOptions, Recording
from .text import Text
from .times import TimeReader

_METRES_PER_HDOP = 5.0
"""GPX has no accuracy, but a receiver's error is about this times its dilution of precision."""
_FIELDS = ("time", "ele", "hdop", "speed")


def read_gpx(text: Text, options: ReadOptions) -> Recording:
    """Read the track points of a GPX file."""
    track = _Track(options)
    return track.fixes.recording(text.name, _fixes(text, track))


def _fixes(text: Text, track: "_Track") -> Iterator[Fix]:
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = track.open, track.close
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = track.text, _no_doctype
    place = waiting = 0
    try:
        for number, chunk in enumerate(text.chunks()):
            parser.Parse(chunk if number else chunk.lstrip())
            # The parser holds on to a tag until it ends, and may wait for twice as much as that.
            waiting = waiting + len(chunk) if parser.CurrentByteIndex in (place, -1) else 0
            if waiting > 2 * LONGEST_RECORD:
                raise InputError(f"a tag or comment has over {LONGEST_RECORD:,} characters")
            place = place if waiting else parser.CurrentByteIndex
            yield from track.found
            track.found.clear()
        parser.Parse("", True)
    except (expat.ExpatError, InputError) as error:
        raise InputError(f"{text.name}: this is not a whole GPX file: {error}") from None
    yield from track.found


def _no_doctype(*_: object) -> None:
    raise InputError("it has a DOCTYPE")


class _Track:
    def __init__(self, options: ReadOptions) -> None:
        self.fixes, self.found = Fixes(), list[Fix]()
        self._device = options.stream
        self._numbers = NumberReader(separator=";")  # A comma can only be a decimal one.
        self._times = TimeReader(UTC, self._numbers, options.date_order)
        self._names: set[str] = set()
        self._path: list[str] = []
        self._point: dict[str, str] = {}

    def open(self, name: str, attributes: dict[str, str]) -> None:
        self._path.append(name.rpartition(":")[2].casefold())
        if self._path[0] != "gpx":
            raise InputError(f"it begins with <{name[:40]}>")
        if len(self._path) > DEEPEST:
            raise InputError(f"it is nested too deeply: over {DEEPEST} levels")
        self._names.update((name, *attributes))  # The parser keeps each of them.
        if len(self._names) > MOST_XML_NAMES:
            raise InputError(f"it has over {MOST_XML_NAMES:,} kinds of element and attribute")
        if self._path[-1] == "trkpt":
            self._point = {key.casefold(): value for key, value in attributes.items()}

    def text(self, text: str) -> None:
        if "trkpt" in self._path and (field := self._path[-1]) in _FIELDS:
            self._point[field] = (self._point.get(field, "") + text).lstrip()[:64]

    def close(self, _: str) -> None:
        if self._path.pop() != "trkpt":
            return
        point, taken = self._point, nan
        with suppress(InputError):  # A point may have no time, and then keeps NaN.
            taken = self._times.read(point.get("time", ""))
        north, east, hdop, altitude, speed = (
            self._numbers.read_or_nan(point.get(key, "nan"))
            for key in ("lat", "lon", "hdop", "ele", "speed")
        )
        self.found += self.fixes.read(
            None,
            taken,
            north,
            east,
            accuracy=_METRES_PER_HDOP * hdop,
            altitude=altitude,
            speed=speed,
            device=self._device,
        )
