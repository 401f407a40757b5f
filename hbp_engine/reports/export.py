"""Everything that is kept about a person, to take away."""

import csv
import re
from collections.abc import Iterable, Sequence
from io import StringIO
from typing import Any

from ..findings import DayMarked, DayScore, Room
from ..profile import Profile
from ..store import Store
from ..store.codec import encode
from ..units import NEVER
from .alerts import read_alerts

_BEFORE_FORMULA = re.compile(
    r"""(?:^|(?<=[;\t\r\n]))(?=[\s\x00-\x1f\ufeff"]*[-=+@\uff0d\uff1d\uff0b\uff20])"""
)
"""A spreadsheet that splits at semicolons or tabs can begin a cell in the middle of a text."""


def as_json(store: Store, profile: Profile) -> dict[str, Any]:
    """Give the whole store."""
    return {
        "name": profile.name,
        "time_zone": profile.time_zone,
        "diary": encode(store.pages()),
        "journal": {kind: store.journal(kind, -NEVER) for kind in store.kinds()},
        "state": store.states(),
    }


def as_tables(store: Store, profile: Profile) -> dict[str, str]:
    """Give the days, the timeline and the alerts, each as the text of a CSV file."""

    def when(moment: float | None) -> str:
        return "" if moment is None else profile.local(moment).isoformat(timespec="seconds")

    pages = store.pages()
    scores = {each.date: (each.value, each.threshold) for each in store.findings(DayScore)}
    marks = {each.date: each.value for each in store.findings(DayMarked)}
    features = {page.date: page.features for page in pages}
    keys = sorted({key for page in pages for key in page.features})
    days = (
        [day, *scores.get(day, (None, None)), marks.get(day), *map(features.get(day, {}).get, keys)]
        for day in sorted({*features, *scores, *marks})
    )
    timeline = (
        [when(since), when(until), track, profile.room_name(value) if track == Room.kind else value]
        for page in pages
        for track in page.tracks
        for since, until, value in page.spans(track)
    )
    alerts = (
        [when(a.time), a.kind, a.level, a.message, a.room, when(a.ended), a.outcome]
        for a in reversed(read_alerts(store, profile))
    )
    return {
        "days": _table(["date", "deviation", "threshold", "unusual_because", *keys], days),
        "timeline": _table(["from", "to", "track", "value"], timeline),
        "alerts": _table(["time", "kind", "level", "message", "room", "ended", "outcome"], alerts),
    }


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_inert(cell) for cell in row] for row in (header, *rows))
    return text.getvalue()


def _inert(cell: object) -> object:
    """Keep a spreadsheet from running text as a formula."""
    return _BEFORE_FORMULA.sub("'", cell) if isinstance(cell, str) else cell
