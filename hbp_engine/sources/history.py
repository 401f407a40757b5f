"""The history export of Home Assistant: `entity_id,state,last_changed`."""

from collections.abc import Iterator
from datetime import datetime
from operator import itemgetter

from ..errors import InputError
from ..observations import Observation, Role
from .naming import guess_source
from .recording import ReadOptions, Recording
from .signals import reader_for
from .states import StateReader
from .text import Table
from .times import LATEST, parse_time

COLUMNS = ("entity_id", "state", "last_changed")

_Row = tuple[float, StateReader, str, int]


def is_history(columns: list[str]) -> bool:
    """Whether a header is that of a history export."""
    return set(COLUMNS) <= set(columns)


def read_history(table: Table, options: ReadOptions) -> Recording:
    """Read the whole export: it is grouped by entity, so it has to be sorted."""
    pick = itemgetter(*(table.columns.index(column) for column in COLUMNS))
    zone, lines = options.profile.zone, table.rows
    readers: dict[str, StateReader | None] = {}
    rows: list[_Row] = []
    unused: list[float] = []
    for row in lines:
        try:
            entity_id, state, stamp = pick(row)
            time = _utc_time(stamp) or parse_time(stamp, zone)
            if entity_id not in readers:
                readers[entity_id] = _reader(entity_id, readers, options)
        except (IndexError, InputError) as error:
            if not "".join(row).strip() or is_history([cell.strip().lower() for cell in row]):
                continue
            missing = f"expected {', '.join(COLUMNS)}, but the row has {len(row)} cells"
            raise table.error(missing if isinstance(error, IndexError) else error) from None
        if reader := readers[entity_id]:
            rows.append((time, reader, state, lines.line_num))
        else:
            unused.append(time)

    if not rows and not unused:
        raise InputError(f"{table.name}: there are no rows below the header")
    rows.sort(key=itemgetter(0))
    times = unused + [row[0] for row in rows[:1] + rows[-1:]]
    skipped = tuple(entity_id for entity_id, reader in readers.items() if reader is None)
    return Recording(_observations(rows, table), min(times), max(times), skipped)


def _utc_time(stamp: str) -> float | None:
    """The quick way, for times as Home Assistant writes them."""
    try:
        time = datetime.fromisoformat(stamp).timestamp() if stamp[-1:] == "Z" else -1.0
    except ValueError:
        return None
    return time if 0 <= time < LATEST else None


def _reader(
    written: str, readers: dict[str, StateReader | None], options: ReadOptions
) -> StateReader | None:
    entity_id = written.strip().casefold()
    if "." not in entity_id:
        raise InputError(f"{written[:40]!r} is not an entity id")
    for reader in readers.values():
        if reader and reader.source.id == entity_id:
            return reader
    source = options.sources.get(entity_id, guess_source(entity_id))
    return reader_for(source) if source else None


def _observations(rows: list[_Row], table: Table) -> Iterator[Observation]:
    for time, reader, state, line in rows:
        try:
            yield from reader.read(time, state)
        except InputError as error:
            yield from _respelled(time, reader, state, table, line, error)


def _respelled(
    time: float, reader: StateReader, state: str, table: Table, line: int, error: InputError
) -> Iterator[Observation]:
    """Try a state again as it was before a spreadsheet changed its case or decimal mark."""
    plain = state.strip().casefold()
    if table.separator != "," and reader.source.role is Role.APPLIANCE:
        plain = plain.replace(",", ".")
    try:
        yield from reader.read(time, plain)
    except InputError:
        raise InputError(
            f"{table.name}, line {table.header_line + line}: {reader.source.id}: {error}. "
            f"If it is no {reader.source.role} sensor, add --map {reader.source.id}=skip"
        ) from None
