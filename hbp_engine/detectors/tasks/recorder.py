"""Gathers the motion of a take, in memory only."""

from collections.abc import Sequence

from hbp_engine.errors import InputError
from hbp_engine.findings import MotionBlock
from hbp_engine.units import MINUTE

from .features import WINDOW
from .takes import Take, spread, summarise

LONGEST_TAKE = 10 * MINUTE
_CLOSE_ENOUGH = 2.5
"""Seconds that may be missing from the end, which is spent on reaching for the button."""


class Recorder:
    """Collects every stream's blocks for a take, from `began` on."""

    def __init__(self, began: float) -> None:
        self.began = began
        self.ended: float | None = None
        self._streams: dict[str, list[MotionBlock]] = {}

    def add(self, block: MotionBlock) -> None:
        """Take a second, if it is part of the take. Batches come late, so its own time counts."""
        middle = block.start + block.offset + 0.5
        blocks = self._streams.get(block.stream, [])
        if self.began <= middle <= (self.ended or middle) and len(blocks) < LONGEST_TAKE:
            self._streams.setdefault(block.stream, blocks).append(block)

    def is_complete(self) -> bool:
        """Whether it has ended, and no stream has yet to send its last seconds."""
        ends = [each[-1].start + each[-1].offset + 1 for each in self._streams.values()]
        return self.ended is not None and all(end >= self.ended - _CLOSE_ENOUGH for end in ends)

    def take(self, placement: str | None) -> Take:
        """Summarise the best stream: at the task's placement, else a moving wrist, else any."""
        if not self._streams:
            raise InputError("No motion arrived. Is the device streaming?")

        def merit(blocks: Sequence[MotionBlock]) -> tuple[bool, bool, float]:
            place = blocks[0].placement
            weight = 3 if place == "wrist" else 1
            return place == placement, len(blocks) >= WINDOW, weight * spread(blocks)

        return summarise(max(self._streams.values(), key=merit), self.began)
