"""Argument types that commands share."""

import argparse
import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from ..observations import HOME_ROLES, Role, Source
from ..profile import Place, Zone
from ..sources.naming import is_remote
from ..sources.recording import ReadOptions
from ..sources.times import DateOrder
from ..store.codec import decode

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = Any


def time_zone(text: str) -> str:
    """Check the name of a time zone."""
    try:
        ZoneInfo(text)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a time zone; write one like Europe/Lisbon"
        ) from None
    return text


def add_spelling(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that say what a file cannot say about itself."""
    add = parser.add_argument
    add("--encoding", type=_encoding, metavar="NAME", help="such as cp1252; default: UTF-8")
    add("--date-order", choices=get_args(DateOrder), help="of dates such as 04/03/2026")


def spelling(arguments: argparse.Namespace) -> ReadOptions:
    """Give the options that `add_spelling` asked for."""
    return ReadOptions(encoding=arguments.encoding, date_order=arguments.date_order)


def _encoding(text: str) -> str:
    try:
        b"text".decode(text, "backslashreplace")
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not an encoding; write one like cp1252"
        ) from None
    return text


def mapping(text: str) -> tuple[str, Source | None]:
    """Read ENTITY=ROLE[:ROOM], or ENTITY=skip."""
    entity_id, _, target = text.partition("=")
    entity_id = entity_id.casefold()
    role, _, room = target.partition(":")
    if role == "skip":
        return entity_id, None
    if role not in set(Role):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not ENTITY=ROLE[:ROOM]; the roles are {', '.join(Role)} and skip"
        )
    placed = role in HOME_ROLES or role in (Role.SIGNAL_STRENGTH, Role.BATTERY)
    remote = role in (Role.CONTROL, Role.APPLIANCE) and is_remote(entity_id)
    return entity_id, Source(entity_id, Role(role), room or None if placed else None, remote=remote)


def option(text: str) -> tuple[str, str, Any]:
    """Read DETECTOR.OPTION=VALUE."""
    key, equals, value = text.partition("=")
    detector, dot, name = key.partition(".")
    if not (equals and dot):
        raise argparse.ArgumentTypeError(f"{text!r} is not DETECTOR.OPTION=VALUE")
    try:
        return detector, name, json.loads(value)
    except ValueError:  # What is not JSON is a plain string.
        return detector, name, value


def whole_number(least: int, most: int) -> Callable[[str], int]:
    """Make a reader of whole numbers within bounds."""

    def read(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least} to {most}")
        return int(text)

    return read


def place(text: str) -> Place:
    """Read USE:X,Y,X,Y."""
    use, _, corners = text.partition(":")
    try:
        x, y, other_x, other_y = map(float, corners.split(","))
        spans = {"x": sorted((x, other_x)), "y": sorted((y, other_y))}
        return decode(Place, {"use": use, **spans})
    except ValueError:  # Refused below, like numbers out of range.
        raise argparse.ArgumentTypeError(
            f"{text!r} is not lying:X,Y,X,Y or sitting:X,Y,X,Y, in metres"
        ) from None


def zone(text: str) -> Zone:
    """Read NAME:LAT,LON[,RADIUS]. The zone named `home` is the home."""
    name, _, numbers = text.rpartition(":")
    try:
        north, east, radius = map(float, (numbers + ",100" * (numbers.count(",") < 2)).split(","))
    except ValueError:
        north = east = radius = 0.0
    if not (name and abs(north) <= 90 and abs(east) <= 180 and 0 < radius < 1e5):
        raise argparse.ArgumentTypeError(f"{text!r} is not like home:51.5,-0.12 or shop:51,0,50")
    return Zone(name, north, east, radius, home=name.casefold() == "home")
