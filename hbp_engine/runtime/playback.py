"""Plays recordings through a monitor, as if they were arriving live."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..findings import Finding
from ..monitor import Monitor
from ..observations import EndOfInput
from ..sources.recording import Recording, merged

_BATCH = 256


def play(monitor: Monitor, recordings: Sequence[Recording]) -> Iterator[Finding]:
    """Merge the recordings into one timeline, and run to the end of the last."""
    whole = merged(recordings)
    timeline = iter(whole.observations)
    while batch := list(islice(timeline, _BATCH)):
        yield from monitor.feed(batch)
    yield from monitor.feed([EndOfInput(whole.end)])
    yield from monitor.advance(whole.end)
