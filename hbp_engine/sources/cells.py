"""Numbers and names as people and spreadsheets spell them."""

import re
from collections.abc import Iterable
from math import nan
from unicodedata import normalize

from ..errors import InputError
from .file_limits import LONGEST_NAME, MOST_NAMES

_MISSING = frozenset({"", "nan", "na", "n/a", "#n/a", "null", "none"})
_INVISIBLE = dict.fromkeys(map(ord, "\0\N{ZERO WIDTH SPACE}\N{ZERO WIDTH NO-BREAK SPACE}"))
_UNDECODED = re.compile(r"\\x[89a-f][0-9a-f]")
_FRACTION = re.compile(r"[-+]?\d*([.,])\d+(?:[eE][-+]?\d+)?")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
"""Such as 1,234, which is a little over one, or over a thousand."""
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{RIGHT SINGLE QUOTATION MARK}", "--'")


def plain(cell: str) -> str:
    """Give one spelling of a text's accents, widths and spaces."""
    return " ".join(normalize("NFKC", cell).translate(_INVISIBLE).split())


def keyword(cell: str) -> str:
    """Give one spelling of a word that the format defines."""
    return plain(cell).casefold().removesuffix(".").replace(" ", "_")


def is_missing(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return not cell[:1].isdigit() and plain(cell).casefold() in _MISSING


class Names:
    """Gives names that differ only in case, accents' form or spaces the spelling seen first."""

    def __init__(self, *, optional: bool = False) -> None:
        """With `optional`, a cell such as #N/A is empty. "None" can be meant, and stays."""
        self._missing = _MISSING - {"none"} if optional else frozenset()
        self._by_cell: dict[str, str] = {}
        self._by_key: dict[str, str] = {}

    def read(self, cell: str) -> str:
        """Give the name in a cell."""
        if (name := self._by_cell.get(cell)) is not None:
            return name
        if _UNDECODED.search(cell):
            raise InputError(
                f"'{plain(cell)[:40]}' is in another encoding: save the file as UTF-8, "
                "or name its encoding, as in --encoding cp1252"
            )
        if len(cell) > LONGEST_NAME:
            raise InputError(f"{cell[:40]!r} has over {LONGEST_NAME} characters")
        if len(self._by_cell) >= MOST_NAMES:
            raise InputError(f"there are over {MOST_NAMES:,} different names")
        name = "" if plain(cell).casefold() in self._missing else plain(cell)
        name = self._by_cell[cell] = self._by_key.setdefault(name.casefold(), name)
        return name


class NumberReader:
    """Reads one file's numbers, with either decimal mark and with or without grouped digits."""

    def __init__(self, sample: Iterable[str] = (), separator: str = "") -> None:
        """Learn the decimal mark from those cells of a sample that leave no doubt."""
        self._marks = {
            found[1]
            for cell in map(str.strip, sample)
            if (found := _FRACTION.fullmatch(cell)) and not _EITHER.fullmatch(cell)
        }
        self.has_points = self._marks != {","}
        """Whether `float` is right about every cell that it accepts."""
        self._semicolons = separator == ";"
        self._grouped: str | None = None

    def read(self, cell: str, *, whole: bool = False) -> float:
        """Give a cell's number, or NaN if it says that there is none. It may be infinite."""
        if self.has_points and not whole:
            try:
                return float(cell)
            except ValueError:  # Read in the slower ways below.
                pass
        text = cell if cell.isascii() and " " not in cell else plain(cell).translate(_SIGNS)
        if (either := _EITHER.fullmatch(text)) and not whole and self._is_decimal(either[1], text):
            return float(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
        try:
            number = float(text.replace(",", "."))
        except ValueError:
            if is_missing(text):
                return nan
            raise InputError(f"expected a number, not {cell[:40]!r}") from None
        self._marks.update(mark for mark in ".," if mark in text)
        if self._grouped and len(self._marks) > 1:
            raise _ambiguous(self._grouped)
        return number

    def read_or_nan(self, cell: str) -> float:
        """Give a cell's number, or NaN for anything else."""
        try:
            return self.read(cell)
        except InputError:
            return nan

    def _is_decimal(self, mark: str, text: str) -> bool:
        if len(self._marks) == 1:
            if mark not in self._marks:
                self._grouped = text
            return mark in self._marks
        if mark == "," and not self._semicolons:
            raise _ambiguous(text)
        return True


def _ambiguous(text: str) -> InputError:
    return InputError(
        f"{text!r} may have a decimal mark or a thousands separator: "
        "save the numbers with one decimal mark throughout, and without thousands separators"
    )
