"""Reads and writes the store. Every method blocks."""

import json
import logging
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from datetime import date
from pathlib import Path
from typing import Any, Literal, TypeVar

from ..errors import CorruptStoreError, StoreError
from ..findings import Finding
from ..reports.diary import Page
from ..units import NEVER
from .codec import decode, encode
from .migrations import migrate

FindingT = TypeVar("FindingT", bound=Finding)

_LOGGER = logging.getLogger(__name__)
_CORRUPT = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Store:
    """One person's detector states, journal and diary.

    The file is open only during a call, and each write is one synced transaction, so between
    writes it is complete on its own: a power cut or a backup finds the last write whole.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.suspect = False
        """Some call has met damage, which a write to another part of the file would not."""
        self.vanished = False
        """The file was deleted or emptied while in use, and has been made anew."""
        self._spare = path.with_name(f"{path.name}.spare")
        self._written: dict[str, str] = {}

    def load(self) -> dict[str, Any]:
        """Create or migrate the store, and give the saved states by name."""
        self.check()
        self._written = dict(self._rows("SELECT name, body FROM state"))
        try:
            return {name: json.loads(body) for name, body in self._written.items()}
        except ValueError as error:
            raise CorruptStoreError(f"{self.path} is damaged: {error}") from error

    def check(self) -> None:
        """Read the whole file, and raise `CorruptStoreError` if any of it is damaged."""
        self.suspect = False
        ((verdict,),) = self._rows("PRAGMA quick_check(1)")
        if verdict != "ok":
            raise CorruptStoreError(f"{self.path} is damaged: {verdict}")

    def write(
        self, states: Mapping[str, Any], journal: Iterable[Finding] = (), pages: Iterable[Page] = ()
    ) -> None:
        """Save the states that have changed and the pages, and add to the journal."""
        bodies = {name: _dump(state) for name, state in states.items()}
        rows = [(finding.time, finding.kind, _dump(encode(finding))) for finding in journal]
        days = [(page.date, _dump(encode(page))) for page in pages]
        with self._connect() as connection, connection:
            changed = {n: body for n, body in bodies.items() if body != self._written.get(n)}
            connection.executemany("REPLACE INTO diary VALUES (?, ?)", days)
            connection.executemany("REPLACE INTO state VALUES (?, ?)", changed.items())
            connection.executemany("INSERT INTO journal VALUES (?, ?, ?)", rows)
        self._written |= changed

    def states(self) -> dict[str, Any]:
        """Give the states as last saved. Unlike `load`, it may be called while they are in use."""
        return {name: json.loads(body) for name, body in self._rows("SELECT * FROM state")}

    def journal(self, kind: str, since: float = 0.0, until: float = NEVER) -> list[dict[str, Any]]:
        """List the journal's findings of one kind, oldest first, as JSON values."""
        query = "SELECT body FROM journal WHERE kind = ? AND time >= ? AND time < ?"
        rows = self._rows(f"{query} ORDER BY time, rowid", kind, since, until)
        return [json.loads(body) for (body,) in rows]

    def findings(
        self, cls: type[FindingT], since: float = -NEVER, until: float = NEVER
    ) -> list[FindingT]:
        """List the journal's findings of one type, oldest first."""
        return [decode(cls, body) for body in self.journal(cls.kind, since, until)]

    def kinds(self) -> list[str]:
        """List the kinds of finding in the journal."""
        return [kind for (kind,) in self._rows("SELECT DISTINCT kind FROM journal ORDER BY kind")]

    def time_back(self, kind: str, count: int, before: float = NEVER) -> float | None:
        """Give the time of the `count`th last finding of a kind, if there are that many."""
        query = "SELECT time FROM journal WHERE kind = ? AND time < ? ORDER BY time DESC"
        rows = self._rows(f"{query} LIMIT 1 OFFSET ?", kind, before, count - 1)
        return float(rows[0][0]) if rows else None

    def pages(self, first: date = date.min, last: date = date.max) -> list[Page]:
        """List the diary's pages from one day to another, oldest first."""
        query = "SELECT body FROM diary WHERE date BETWEEN ? AND ? ORDER BY date"
        return [Page.read(json.loads(body)) for (body,) in self._rows(query, str(first), str(last))]

    def first_day(self) -> date | None:
        """Give the date of the diary's first page."""
        ((first,),) = self._rows("SELECT min(date) FROM diary")
        return date.fromisoformat(first) if first else None

    def last_page(self) -> Page | None:
        """Give the page that was being written."""
        rows = self._rows("SELECT body FROM diary ORDER BY rowid DESC LIMIT 1")
        return Page.read(json.loads(rows[0][0])) if rows else None

    def forget_before(self, moment: float, day: date) -> None:
        """Delete the journal up to a moment, the diary up to a day, and older damaged stores."""
        self._forget("<", moment, day)
        for path in self.path.parent.glob(f"{self.path.name}.damaged-*"):
            try:
                if path.stat().st_mtime < moment:
                    path.unlink()
            except OSError as error:
                _LOGGER.warning("Cannot delete the damaged store %s: %s", path, error)

    def forget_after(self, moment: float, day: date) -> None:
        """Delete the journal from a moment on, and the diary after a day."""
        self._forget(">", moment, day)

    def make_spare(self) -> None:
        """Put a whole copy beside the store, for a backup that may catch the store in a write."""
        self.drop_spare()
        with self._connect() as connection, closing(sqlite3.connect(self._spare)) as copy:
            connection.backup(copy)

    def drop_spare(self) -> None:
        """Delete that copy."""
        try:
            self._spare.unlink(missing_ok=True)
        except OSError as error:
            _LOGGER.warning("Cannot delete the spare store %s: %s", self._spare, error)

    def set_aside(self) -> Path:
        """Move a damaged file away, overwriting nothing, and give its new path.

        The spare, if there is one, takes its place.
        """
        number = 1
        while (aside := self.path.with_name(f"{self.path.name}.damaged-{number}")).exists():
            number += 1
        self._written, self.suspect = {}, False
        try:
            self.path.rename(aside)
            with suppress(FileNotFoundError):  # There is a journal only during a write.
                Path(f"{self.path}-journal").rename(f"{aside}-journal")
            with suppress(FileNotFoundError):  # There is a spare only around a backup.
                self._spare.rename(self.path)
        except OSError as error:
            raise StoreError(f"{self.path} cannot be set aside: {error}") from error
        return aside

    def erase(self) -> None:
        """Delete the store, and any copies that were set aside."""
        for path in self.path.parent.glob(f"{self.path.name}*"):
            path.unlink()
        self._written = {}

    def _forget(self, side: Literal["<", ">"], moment: float, day: date) -> None:
        with self._connect() as connection, connection:
            connection.execute("PRAGMA secure_delete = ON")
            connection.execute(f"DELETE FROM journal WHERE time {side} ?", (moment,))
            connection.execute(f"DELETE FROM diary WHERE date {side} ?", (str(day),))

    def _rows(self, query: str, *values: object) -> list[Any]:
        with self._connect() as connection:
            return connection.execute(query, values).fetchall()

    @contextmanager
    def _connect(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path)) as connection:
                if migrate(connection) == 0 and self._written:
                    self._written, self.vanished = {}, True
                yield connection
        except (sqlite3.Error, OSError) as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in _CORRUPT:
                self.suspect = True
                raise CorruptStoreError(f"{self.path} is damaged: {error}") from error
            raise StoreError(f"{self.path} cannot be used: {error}") from error


def _dump(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))
