"""Quantities in the words that a relative would use."""

from collections.abc import Sequence

from .findings import Feature
from .units import DAY, HOUR, MINUTE

_CLOCK_STEP = 5
"""Times of day are rounded to this many minutes."""
_WHOLE_FROM = 10
"""Smaller numbers keep one decimal."""
_FINE_UNITS = ("m/s", "s")


def count(number: int, noun: str) -> str:
    """Give "1 hour" or "2 hours"."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def duration(seconds: float) -> str:
    """Give a length of time, no more exactly than is useful."""
    if seconds >= 2 * DAY:
        return count(round(seconds / DAY), "day")
    if seconds >= 6 * HOUR:
        return count(round(seconds / HOUR), "hour")
    minutes = round(seconds / MINUTE)
    if minutes < 60:
        return count(minutes, "minute")
    hours, minutes = divmod(5 * round(minutes / 5), 60)
    return count(hours, "hour") + (f" {minutes} minutes" if minutes else "")


def listing(words: Sequence[str]) -> str:
    """Give "a, b and c"."""
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def capitalised(text: str) -> str:
    """Raise the first letter, and leave the others as they are."""
    return text[:1].upper() + text[1:]


def amount(feature: Feature, value: float) -> str:
    """Give a feature's value, with no unit unless it is a duration."""
    if feature.unit == "minutes":
        return duration(max(value, 0) * MINUTE)
    if feature.unit == "clock":
        hours, minutes = divmod(_CLOCK_STEP * round(value / _CLOCK_STEP), 60)
        return f"{hours % 24:02}:{minutes:02}"
    if abs(value) >= _WHOLE_FROM:
        return f"{value:,.0f}"
    if feature.unit in _FINE_UNITS:
        return f"{value:z.2f}"
    return f"{value:z.1f}".removesuffix(".0")


def unit_of(feature: Feature) -> str:
    """Give what follows a feature's `amount`."""
    if feature.unit in ("", "minutes", "clock", feature.label):
        return ""
    return feature.unit if feature.unit.startswith("%") else f" {feature.unit}"


def beside_usual(feature: Feature, value: float, usual: float) -> str:
    """Give "Trips at night: 4 a night, usually 1"."""
    now = amount(feature, value) + unit_of(feature)
    before = amount(feature, usual) + ("%" if feature.unit.startswith("%") else "")
    return f"{capitalised(feature.label)}: {now}, usually {before}"


def map_link(latitude: float, longitude: float) -> str:
    """Give the address of a map with a marker. Nothing is sent anywhere until it is opened."""
    north, east = f"{latitude:.5f}", f"{longitude:.5f}"
    return f"https://www.openstreetmap.org/?mlat={north}&mlon={east}#map=17/{north}/{east}"
