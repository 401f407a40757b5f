"""Finds the table in a text, below any title and with any usual separator, and reads its rows."""

import csv
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from io import StringIO
from itertools import chain, islice
from operator import itemgetter
from typing import TypeVar

from ..errors import InputError
from .cells import NumberReader, keyword
from .file_limits import LONGEST_LINE
from .text import Text

T = TypeVar("T")

_HEADER_WITHIN = 50
"""Lines of title that may stand above the header."""
_SAMPLE = 200
"""Lines from which the decimal mark is learned."""
_SEPARATORS = ",;\t|"
_NOTHING = " \t\0\x1a\N{NO-BREAK SPACE}\N{ZERO WIDTH NO-BREAK SPACE}"
_OPEN_QUOTE = "a quotation mark is opened and not closed"


class Table:
    """The rows below a header."""

    def __init__(self, text: Text, columns: list[str], separator: str, header_line: int) -> None:
        self.name = text.name
        self.columns = columns
        """In lower case, with underscores for spaces."""
        self.line = header_line
        """Where the row that was read last ends."""
        self._text, self._separator, self._header_line = text, separator, header_line
        sample = islice(StringIO(text.head, newline=""), header_line, header_line + _SAMPLE)
        self.numbers = NumberReader(
            (cell for line in sample for cell in _cells(line, separator)), separator
        )

    def read(
        self,
        parse: Callable[..., T | None],
        columns: Sequence[str],
        optional: Sequence[str] = (),
        *,
        may_be_empty: bool = False,
        ragged: bool = False,
    ) -> Iterator[T]:
        """Give what `parse` makes of each row's cells, unless that is None, and place its errors.

        Empty rows and repeated headers are passed over. An optional cell that is missing is empty.
        With `ragged`, a row may be longer than the header if its last cell of use is no number.
        """
        places = [self._place(column, needed=column in columns) for column in (*columns, *optional)]
        pick, width, least = itemgetter(*places), len(self.columns), max(places[: len(columns)]) + 1
        lines = chain.from_iterable(self._blocks())
        rows = csv.reader(
            islice(lines, self.line, None), delimiter=self._separator, skipinitialspace=True
        )
        found, above = may_be_empty, self._header_line
        try:
            for row in rows:
                self.line += 1
                if self.line != above + rows.line_num:
                    self._check_quotes(row)
                    self.line = above + rows.line_num
                if (not row or row[0][:1] in _NOTHING) and not "".join(row).strip(_NOTHING):
                    continue
                if len(row) != width:
                    row += self._padding(row, least, ragged=ragged)  # noqa: PLW2901
                row.append("")
                try:
                    parsed = parse(*pick(row))
                except InputError:
                    if list(map(keyword, row[:width])) == self.columns:
                        continue
                    raise
                found = True
                if parsed is not None:
                    yield parsed
        except (InputError, csv.Error) as error:
            raise self.error(error, self.line + isinstance(error, csv.Error)) from None
        if not found:
            raise InputError(f"{self.name}: there are no rows below the header")

    def error(self, cause: object, line: int) -> InputError:
        """Make an error that names its place."""
        return InputError(f"{self.name}, line {line}: {cause}")

    def _place(self, column: str, *, needed: bool) -> int:
        if (count := self.columns.count(column)) > 1:
            raise InputError(f"{self.name}: the column {column!r} is there {count} times")
        if needed and not count:
            raise InputError(f"{self.name}: there is no column {column!r}")
        return self.columns.index(column) if count else -1

    def _blocks(self) -> Iterator[StringIO]:
        """Give whole lines, many at a time, and stop at a line or a row that never ends."""
        rest, line, stalled = "", self.line, 0
        for chunk in self._text.chunks():
            block = rest + chunk
            ends = (block.find(end, 0, LONGEST_LINE + 1) for end in "\r\n")
            if len(block) > LONGEST_LINE and max(ends) < 0:
                raise csv.Error(f"the line has over {LONGEST_LINE:,} characters")
            # A carriage return at the very end may be the first half of a line's end.
            cut = max(block.rfind("\n"), block.rfind("\r", 0, -1)) + 1
            yield StringIO(block[:cut], newline="")
            stalled = stalled + cut if line == self.line else 0
            if stalled > LONGEST_LINE:
                raise csv.Error(_OPEN_QUOTE)
            rest, line = block[cut:], self.line
        yield StringIO(rest, newline="")

    def _check_quotes(self, row: list[str]) -> None:
        """A cell may have several lines, but not ones that are rows."""
        for line in (line for cell in row for line in cell.splitlines()[1:]):
            if line.count(self._separator) >= min(len(self.columns) - 1, 2):
                raise InputError(_OPEN_QUOTE)

    def _padding(self, row: list[str], least: int, *, ragged: bool) -> list[str]:
        """Give the empty cells that a row lacks, or refuse it."""
        width = len(self.columns)
        count = f"the row has {len(row)} cells, and the header {width}"
        if len(row) < least:
            raise InputError(f"{count}: there is no {self.columns[least - 1]}")
        if "".join(row[width:]).strip(_NOTHING) and (not ragged or row[least - 1].isdigit()):
            raise InputError(f"{count}; a decimal comma needs quotation marks or semicolons")
        return [""] * (width - len(row))


def headers(text: Text) -> Iterator[tuple[list[str], str, int]]:
    """Give each way to read one of the first lines as a header: columns, separator and line."""
    for number, line in enumerate(islice(StringIO(text.head, newline=""), _HEADER_WITHIN), 1):
        for separator in _SEPARATORS:
            if separator in line or separator == _SEPARATORS[0]:
                yield list(map(keyword, _cells(line, separator))), separator, number


def find_table(text: Text, is_header: Callable[[list[str]], bool]) -> Table | None:
    """Give the table below the first line that is a header."""
    return next((Table(text, *found) for found in headers(text) if is_header(found[0])), None)


def _cells(line: str, separator: str) -> list[str]:
    with suppress(csv.Error):  # A line that is not CSV has no cells.
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return []
