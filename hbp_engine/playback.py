"""Plays recordings through a monitor, as if they were arriving live."""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice
from operator import attrgetter

from .findings import Finding
from .monitor import Monitor
from .observations import EndOfInput
from .sources.recording import Recording

_BATCH = 256


def play(monitor: Monitor, recordings: Sequence[Recording]) -> Iterator[Finding]:
    """Merge the recordings into one timeline, and run to the end of the last."""
    timeline = merge(*(each.observations for each in recordings), key=attrgetter("time"))
    while batch := list(islice(timeline, _BATCH)):
        yield from monitor.feed(batch)
    end = max(each.end for each in recordings)
    yield from monitor.feed([EndOfInput(end)])
    yield from monitor.advance(end)
