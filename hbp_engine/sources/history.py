"""The history export of Home Assistant: `entity_id,state,last_changed`."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from math import inf

from ..errors import InputError
from ..observations import HOME_ROLES, Observation, Role, Source
from .cells import Names, plain
from .file_limits import LONGEST_NAME
from .naming import guess_source, is_tv, readable
from .power import PowerRange
from .recording import ReadOptions, Recording
from .signals import SIGNAL_ROLES, reader_for
from .spool import Row, Timeline
from .states import StateReader
from .table import Table
from .times import LATEST, check_serials

COLUMNS = ("entity_id", "state", "last_changed")

_LOGGER = logging.getLogger(__name__)
_RUN = 131_072
"""Rows that are sorted in memory: some months of a home."""
_CLOSEST = 0.9
"""Seconds between rows, on average."""
_USUAL = {"on": "on", "off": "off"}
_COUNTS = frozenset({Role.STEPS_TODAY, Role.STEPS_TOTAL})
_MEASURES = _COUNTS | {
    Role.APPLIANCE,
    Role.HEART_RATE,
    Role.SLEEP_CONFIDENCE,
    Role.SLEEP_DURATION,
    Role.SLEEP_SEGMENT,
}
_AS_WRITTEN = frozenset({Role.WIFI, Role.FALL_SIGNAL, Role.HELP_BUTTON, Role.CONTROL})
"""Roles whose state may be a network's name, or a time."""
_NAMED = HOME_ROLES | SIGNAL_ROLES | {Role.BATTERY}
_KILOWATTS = {"unit_of_measurement": "kW"}


def is_history(columns: list[str]) -> bool:
    """Whether a header is that of a history export."""
    return set(COLUMNS) <= set(columns)


def read_history(table: Table, options: ReadOptions) -> Recording:
    """Read the whole export: it is grouped by entity, so it has to be sorted."""
    history = _History(table, options)
    rows = Timeline(table.read(history.parse, COLUMNS, ragged=True), _RUN)
    check_serials(table.name, rows, _CLOSEST)
    start, end = min(rows.start, history.start), max(rows.end, history.end)
    skipped = tuple(entity_id for entity_id, reader in history.readers.items() if reader is None)
    return Recording(history.observations(rows), start, end, skipped)


class _History:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.readers: dict[str, StateReader | None] = {}
        self.start, self.end = inf, -inf
        """Of the rows that are of no use."""
        self._table, self._sources, self._times = table, options.sources, options.times(table)
        self._names = Names()
        self._used: dict[str, str] = {}
        """Entity ids by their spellings. One that is of no use is empty."""
        self._powers: dict[str, PowerRange] = defaultdict(PowerRange)
        self._batteries: set[str] = set()
        """The devices whose battery is read already."""

    def parse(self, entity: str, state: str, stamp: str) -> Row | None:
        try:  # The quick way, for times as Home Assistant writes them.
            time = datetime.fromisoformat(stamp).timestamp() if stamp[-1:] == "Z" else -1.0
        except ValueError:
            time = -1.0
        if not 0 <= time < LATEST:
            time = self._times.read(stamp)
        if (entity_id := self._used.get(entity)) is None:
            entity_id = self._used[entity] = self._meet(entity)
        if not entity_id:
            self.start, self.end = min(self.start, time), max(self.end, time)
            return None
        return time, entity_id, _USUAL.get(state) or self._state(entity_id, state), self._table.line

    def observations(self, rows: Timeline) -> Iterator[Observation]:
        readers = {entity_id: reader for entity_id, reader in self.readers.items() if reader}
        units = dict.fromkeys(self._in_kilowatts(), _KILOWATTS)
        for time, entity_id, state, line in rows:
            try:
                if entity_id in units:
                    yield from readers[entity_id].read(time, state, units[entity_id])
                else:
                    yield from readers[entity_id].read(time, state)
            except InputError as error:
                if readers[entity_id].source.role is Role.BATTERY:
                    continue  # Makers have many words for a charge, and none is worth the file.
                advice = f"If it is no {readers[entity_id].source.role} sensor, add --map"
                cause = f"{entity_id}: {error}. {advice} {entity_id}=skip"
                raise self._table.error(cause, line) from None

    def _in_kilowatts(self) -> Iterator[str]:
        """An export has no units. A TV whose values stay this low is on standby."""
        for entity_id, power in self._powers.items():
            if power.is_kilowatts and not is_tv(entity_id):
                _LOGGER.warning(
                    "%s is read as kW, as it never exceeds %g; if it is not, add --map %s=skip",
                    *(entity_id, power.most, entity_id),
                )
                yield entity_id

    def _source(self, entity_id: str) -> Source | None:
        guess = guess_source(entity_id)
        source = self._sources.get(entity_id, guess)
        if source and source.role in _NAMED and not source.name:
            source = replace(source, name=(guess and guess.name) or readable(entity_id))
        if source and source.role is Role.BATTERY:
            if source.name in self._batteries:
                return None
            self._batteries.add(source.name)
        return source

    def _meet(self, written: str) -> str:
        entity_id = self._names.read(written).casefold()
        if "." not in entity_id:
            raise InputError(f"{written[:40]!r} is not an entity id")
        if entity_id not in self.readers:
            source = self._source(entity_id)
            self.readers[entity_id] = reader_for(source) if source else None
        return entity_id if self.readers[entity_id] else ""

    def _state(self, entity_id: str, written: str) -> str:
        """Give a state as it was before a spreadsheet changed its case or its numbers."""
        if len(written) > LONGEST_NAME:
            raise InputError(f"the state of {entity_id} has over {LONGEST_NAME} characters")
        reader = self.readers[entity_id]
        assert reader
        state, role = plain(written), reader.source.role
        if role is Role.BATTERY and state[:1].isdigit():
            return repr(self._table.numbers.read_or_nan(state))
        if role in _MEASURES and state[:1].isdigit():
            value = self._table.numbers.read(state, whole=role in _COUNTS)
            if role is Role.APPLIANCE:
                self._powers[entity_id].add(value)
            return repr(value)
        folded = state.casefold()
        keep = role in _AS_WRITTEN and folded not in ("unavailable", "unknown", "on", "off")
        return state if keep else folded
