"""Times in files: epoch seconds, ISO 8601, or a date as a spreadsheet writes it."""

import logging
import re
from datetime import datetime, tzinfo
from math import inf, isnan
from typing import Literal

from ..errors import InputError
from .cells import NumberReader, plain
from .spool import Timeline

DateOrder = Literal["dmy", "mdy"]

LATEST = 4_102_444_800.0
"""The year 2100. A larger number is in milliseconds or nanoseconds."""

_LOGGER = logging.getLogger(__name__)
_MONTHS = (
    *("JANUARY", "FEBRUARY", "MARCH", "APRIL", "MAY", "JUNE", "JULY", "AUGUST"),
    *("SEPTEMBER", "OCTOBER", "NOVEMBER", "DECEMBER"),
)
_SPELLED = re.compile(
    r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?"
    r"(\d{1,4}|[A-Z]{3,9})([-/. ]) ?(\d\d?|[A-Z]{3,9})[-/.,]? ?(?<!\d)(\d{1,4})\.?,?[ T]"
    r"(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?) ?([AP]M)? ?(Z|[-+]\d\d(?::?\d\d)?)?",
    re.ASCII,
)
_UTC = re.compile(r" ?(?:UTC|GMT)([-+]\d\d:?\d\d)?$")
_DATE_ALONE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}")
_FORMAT_IT = "format the column as yyyy-mm-dd hh:mm:ss, or write epoch seconds"
_ROUNDED = re.compile(r"\s*\d(?:[.,]\d{0,5})?[eE]\+?(?:0?9|1\d)\s*")
"""An epoch time as a spreadsheet shows, and then saves, a number that is too wide."""
_SERIALS = ((40_000, 60_000), (20_090_000, 20_650_000))
"""The years 2009 to 2064, as a spreadsheet counts days, and as yyyymmdd."""


class TimeReader:
    """Reads one file's times. A date without an offset is taken to be in `zone`."""

    def __init__(self, zone: tzinfo, numbers: NumberReader, order: DateOrder | None = None) -> None:
        self._zone, self._numbers, self._order = zone, numbers, order
        self._last, self._warned = -inf, False

    def read(self, text: str) -> float:
        """Give epoch seconds."""
        if ":" in text or isnan(seconds := self._numbers.read_or_nan(text)):
            seconds = self._seconds(self._moment(text), text)
        else:
            check_digits(text)
        if not 0 <= seconds < LATEST:
            raise InputError(
                f"{text.strip()[:40]!r} is not between 1970 and 2100; epoch times are in seconds"
            )
        self._last = seconds
        return seconds

    def _moment(self, text: str) -> datetime:
        if ":" not in text and _DATE_ALONE.fullmatch(text.strip()):
            raise InputError(f"{text.strip()!r} has no time of day: {_FORMAT_IT}")
        try:
            return datetime.fromisoformat(text)
        except ValueError:  # Not ISO 8601, so try the other forms.
            tidy = plain(text[:80]).upper().replace(" AT ", " ").replace(".M.", "M")
            tidy = _UTC.sub(lambda found: found[1] or "Z", tidy)
        try:
            if spelled := _SPELLED.fullmatch(tidy):
                tidy = self._iso(spelled)
            return datetime.fromisoformat(tidy.replace("/", "-"))
        except ValueError:
            raise InputError(
                f"{text.strip()[:40]!r} is not a time: write epoch seconds or ISO 8601, "
                "as in 2026-03-04T08:15:02Z"
            ) from None

    def _iso(self, spelled: re.Match[str]) -> str:
        first, mark, second, third, hours, minutes, half, offset = spelled.groups("")
        if first.isdigit() and len(first) == 4:
            year, month, day = first, second, third
        elif self._is_day_first(first, mark, second, third, spelled[0]):
            day, month, year = first, second, third
        else:
            month, day, year = first, second, third
        if month.isalpha():
            month = str([name.startswith(month) for name in _MONTHS].index(True) + 1)
        hour = int(hours) % 12 + 12 * (half == "PM") if half else int(hours)
        century = "20" if len(year) == 2 else ""
        return f"{century}{year}-{month:0>2}-{day:0>2}T{hour:02}{minutes}{offset}"

    def _is_day_first(self, first: str, mark: str, second: str, year: str, text: str) -> bool:
        if first.isalpha() or second.isalpha():
            return second.isalpha()
        if self._order:
            return self._order == "dmy"
        if mark == ".":
            return True
        if len(year) == 4 and (first == second or max(int(first), int(second)) > 12):
            return int(first) > 12
        raise InputError(
            f"{text!r} is not a time that can be read only one way: "
            "add --date-order dmy or --date-order mdy"
        )

    def _seconds(self, moment: datetime, text: str) -> float:
        """In the hour that comes twice, a time is the first, unless that would be a step back."""
        if moment.tzinfo:
            return moment.timestamp()
        first = moment.replace(tzinfo=self._zone).timestamp()
        second = moment.replace(tzinfo=self._zone, fold=1).timestamp()
        if first != second and not self._warned:
            self._warned = True
            _LOGGER.warning(
                "%r falls in a change of the clocks in %s, and is placed by the order of the rows; "
                "write times with an offset to be sure",
                text,
                self._zone,
            )
        return second if first < self._last <= second else first


def check_digits(text: str) -> None:
    """Refuse an epoch time of which a spreadsheet has kept only the first digits."""
    if ("E" in text or "e" in text) and _ROUNDED.fullmatch(text):
        raise InputError(
            f"a spreadsheet has rounded the time to {text.strip()!r}: "
            "use the original file, or format the column as a number before saving"
        )


def check_serials(name: str, timeline: Timeline, spacing: float = 5e-4) -> None:
    """Refuse times that count days: as seconds, the rows would be closer than `spacing`."""
    start, end = timeline.start, timeline.end
    counts_days = any(least < start <= end < most for least, most in _SERIALS)
    if counts_days and end - start < spacing * (len(timeline) - 1):
        raise InputError(
            f"{name}: times such as {start} look like a spreadsheet's count of days: {_FORMAT_IT}"
        )
