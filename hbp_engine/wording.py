"""Quantities in the words that a relative would use."""

from collections.abc import Sequence

from .units import DAY, HOUR, MINUTE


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
