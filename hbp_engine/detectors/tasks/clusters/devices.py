"""Picks the devices to listen to, and turns their blocks into moments of the person."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from hbp_engine.findings import MotionBlock
from hbp_engine.profile import Placement
from hbp_engine.units import MINUTE

from .description import Describer
from .pairing import Moment, Pairing
from .stance import Bearing

_BRIEF = 5 * MINUTE
"""After a longer gap, a device may have been put on another way round."""
_MOST_REMEMBERED = 8


@dataclass(slots=True)
class Wear:
    """What is kept of a device across a gap or a restart."""

    placement: Placement
    heard: float
    bearing: Bearing = field(default_factory=Bearing)


class Devices:
    """One device on the body and one on a wrist are used: the first of each to be carried."""

    def __init__(self, wear: dict[str, Wear]) -> None:
        self.pairing = Pairing()
        self._wear = wear
        self._carried: set[str] = set()
        self._used: dict[bool, tuple[str, Describer]] = {}

    @property
    def worn(self) -> bool:
        """Whether any device is on the person."""
        return bool(self._carried)

    def carry(self, stream: str, *, carried: bool) -> None:
        """Note that a device has been put on, or has been put down or has stopped."""
        if carried:
            self._carried.add(stream)
        else:
            self._carried.discard(stream)
            self._release(stream)

    def add(self, block: MotionBlock) -> Iterator[Moment]:
        """Take a second of any stream."""
        stream, wrist = block.stream, block.placement == "wrist"
        if stream not in self._carried:
            return
        wear = self._wear.pop(stream, None)
        if not wear or wear.placement != block.placement or block.time - wear.heard > _BRIEF:
            wear = Wear(block.placement, block.time)
            self._release(stream)
        elif block.fresh:
            self._release(stream)
        if len(self._wear) >= _MOST_REMEMBERED:
            del self._wear[next(iter(self._wear))]
        self._wear[stream], wear.heard = wear, block.time
        if wrist not in self._used:
            self._used[wrist] = stream, Describer(wear.bearing)
        chosen, describer = self._used[wrist]
        if chosen == stream:
            yield from self.pairing.add(describer.add(block), wrist=wrist, both=len(self._used) > 1)

    def _release(self, stream: str) -> None:
        self._used = {side: used for side, used in self._used.items() if used[0] != stream}
