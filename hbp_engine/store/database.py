"""Reads and writes the store. Every method blocks."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from ..codec import encode
from ..errors import CorruptStoreError, StoreError
from ..findings import Finding
from .migrations import migrate

_CORRUPT = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Store:
    """One person's detector states and journal.

    The file is open only during a call, and each write is one synced transaction, so between
    writes it is complete on its own: a power cut or a backup finds the last write whole.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._written: dict[str, str] = {}

    def load(self) -> dict[str, Any]:
        """Create or migrate the store, and give the saved states by name."""
        with self._connect() as connection:
            (verdict,) = connection.execute("PRAGMA quick_check(1)").fetchone()
            if verdict != "ok":
                raise CorruptStoreError(f"{self.path} is damaged: {verdict}")
            self._written = dict(connection.execute("SELECT name, body FROM state"))
        try:
            return {name: json.loads(body) for name, body in self._written.items()}
        except ValueError as error:
            raise CorruptStoreError(f"{self.path} is damaged: {error}") from error

    def write(self, states: Mapping[str, Any], journal: Iterable[Finding] = ()) -> None:
        """Save the states that have changed, and add to the journal. Other states are kept."""
        bodies = {name: _dump(state) for name, state in states.items()}
        changed = {name: body for name, body in bodies.items() if body != self._written.get(name)}
        rows = [(finding.time, finding.kind, _dump(encode(finding))) for finding in journal]
        with self._connect() as connection, connection:
            connection.executemany("REPLACE INTO state VALUES (?, ?)", changed.items())
            connection.executemany("INSERT INTO journal VALUES (?, ?, ?)", rows)
        self._written |= changed

    def journal(self, kind: str, since: float = 0.0) -> list[dict[str, Any]]:
        """List the journal's findings of one kind, oldest first, as JSON values."""
        query = "SELECT body FROM journal WHERE kind = ? AND time >= ? ORDER BY time, rowid"
        with self._connect() as connection:
            return [json.loads(body) for (body,) in connection.execute(query, (kind, since))]

    def set_aside(self) -> Path:
        """Move a damaged file out of the way, overwriting nothing, and give its new path."""
        number = 1
        while (aside := self.path.with_name(f"{self.path.name}.damaged-{number}")).exists():
            number += 1
        try:
            return self.path.rename(aside)
        except OSError as error:
            raise StoreError(f"{self.path} cannot be set aside: {error}") from error

    def erase(self) -> None:
        """Delete the store, and any copies that were set aside."""
        for path in self.path.parent.glob(f"{self.path.name}*"):
            path.unlink()
        self._written = {}

    @contextmanager
    def _connect(self) -> Iterator[sqlite3.Connection]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path)) as connection:
                migrate(connection)
                yield connection
        except (sqlite3.Error, OSError) as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in _CORRUPT:
                raise CorruptStoreError(f"{self.path} is damaged: {error}") from error
            raise StoreError(f"{self.path} cannot be used: {error}") from error


def _dump(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))
