"""Times in files: epoch seconds or ISO 8601."""

from datetime import UTC, datetime, tzinfo

from ..errors import InputError

LATEST = 4_102_444_800.0
"""The year 2100. A larger number is in milliseconds or nanoseconds."""


def parse_time(text: str, zone: tzinfo) -> float:
    """Give epoch seconds. A date without an offset is taken to be in `zone`."""
    text = text.strip()
    try:
        seconds = float(text.replace(",", "."))
    except ValueError:
        try:
            moment = datetime.fromisoformat(text.upper().removesuffix(" UTC").replace("/", "-"))
        except ValueError:
            raise InputError(
                f"{text[:40]!r} is not a time: write epoch seconds or ISO 8601, "
                "as in 2026-03-04T08:15:02Z"
            ) from None
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=UTC if text.upper().endswith(" UTC") else zone)
        seconds = moment.timestamp()
    if not 0 <= seconds < LATEST:
        raise InputError(f"{text[:40]!r} is not between 1970 and 2100; epoch times are in seconds")
    return seconds
