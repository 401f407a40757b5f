"""Expert rules for what the model is not told, or has no examples of (sections 3.2.3 and 3.3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hbp_engine.numerics.arrays import Array
from hbp_engine.observations.anatomy import (
    ANKLES,
    BELT,
    FIRST,
    LEFT_ANKLE,
    RIGHT_ANKLE,
    SECOND,
    TRUNK,
)
from hbp_engine.profile import Place

from .cleaning import RATE, Frames
from .recogniser import Second

_WALKED, _SHIFTED = 0.4, 0.2
"""In metres over two seconds: a slow walk, and more than a tag at rest seems to move."""
_STRIDING = 0.06
"""The spread of a distance to an ankle, in metres, that shows steps."""
_HEAP, _TOUCHING = 0.35, 0.15
"""In metres. No pose brings the trunk and the ankles within the first, or all tags the second."""
_RAISED = 0.5
"""In metres. A trunk that lies wholly above this is not on the floor."""
_EDGE = 0.3
"""In metres: how far outside its marked place somebody on a bed may seem to be."""
_TO_ANKLE = np.isin(SECOND, (LEFT_ANKLE, RIGHT_ANKLE))
_TRUNK_TO_ANKLE = _TO_ANKLE & (FIRST <= BELT)


def in_a_heap(frame: Frames, *, already: bool) -> bool:
    """Whether the tags are closer together than they can be on a body. One tag cannot tell."""
    known = ~np.isnan(frame.distances)
    if not (known & (FIRST <= BELT)).any():
        return False
    limit = _HEAP if (known & _TRUNK_TO_ANKLE).any() else _TOUCHING
    return bool(frame.distances[known].max() < limit * (1.6 if already else 1))


@dataclass(frozen=True, slots=True)
class Body:
    """The plain geometry of a second."""

    trunk: Array | None
    """The positions of the chest, the belt or both. Without either, no fall can be seen."""
    ranged: bool
    """A distance from the trunk to an ankle is known, which shows how the legs are bent."""
    modelled: bool
    """There is more to go on than a wrist."""
    travelling: bool
    striding: bool
    still: bool
    may_be_shelved: bool
    """There is one tag, and it is off the floor: at rest, it may be lying on a table."""

    @classmethod
    def of(cls, frames: Frames) -> Self:
        """Measure a second's frames."""
        seconds = frames.positions.reshape(3, RATE, -1, 3).mean(axis=1)
        moves = _known(seconds[2] - seconds[0])
        trunk = _known(seconds[1, TRUNK])
        spreads = _known(frames.distances[:, _TO_ANKLE].std(axis=0)[:, None])
        return cls(
            trunk if len(trunk) else None,
            ranged=bool(np.isfinite(frames.distances[-1, _TRUNK_TO_ANKLE]).any()),
            modelled=bool(len(trunk) or len(spreads) or len(_known(seconds[1, ANKLES]))),
            travelling=len(moves) > 0 and bool(np.hypot(*moves.mean(axis=0)[:2]) > _WALKED),
            striding=len(spreads) > 0 and bool(spreads.max() > _STRIDING),
            still=len(moves) > 0 and bool(np.median(np.linalg.norm(moves, axis=1)) < _SHIFTED),
            may_be_shelved=len(moves) == len(trunk) == 1 and bool(trunk[0, 2] > _RAISED),
        )

    def activity(self, state: str) -> str:
        """Name one of the model's states, claiming no more than these tags can show."""
        moving = self.travelling or self.striding
        if self.trunk is None and not self.ranged:
            return "walking" if moving and (state == "walking" or not self.modelled) else "still"
        if state == "walking":
            resting = self.still if self.trunk is not None else not moving
            return "standing" if resting and not self.travelling else "walking"
        return "lying" if state == "lying_on_ground" else state

    def down(self, second: Second, places: Sequence[Place], *, fell: bool, crawling: bool) -> float:
        """Give the probability of being down in a place that is not meant for it.

        Radio errors blur a low bed with the floor, so just after a fall, lying counts unless it is
        clearly raised. So does being on all fours, which otherwise counts only if `crawling`.
        """
        if self.trunk is None:
            return 0.0
        chances, centre = second.probabilities, self.trunk.mean(axis=0)
        beds = [place for place in places if place.use == "lying"]
        raised = self.trunk[:, 2].min() > _RAISED
        down = chances["on_all_fours"] if fell else 0.0
        if _within(centre, beds):
            return 0.0
        if crawling:
            # So many seconds in a row have agreed, that one second's doubt is no matter.
            return 1.0
        if not _within(centre, places):
            down += chances["sitting_on_ground"]
        if not raised:
            down += chances["lying_on_ground"]
            if (fell or beds) and not _within(centre, places, _EDGE):
                down += chances["lying"]
        seated = all(state == "sitting_on_ground" for _, state in second.states)
        if fell and seated and not _within(centre, places):
            # Somebody slumped fits several low postures in part. Only a chair would be harmless.
            return max(down, 1 - chances["sitting"])
        return down


def _known(rows: Array) -> Array:
    known: Array = rows[~np.isnan(rows[:, 0])]
    return known


def _within(point: Array, places: Sequence[Place], margin: float = 0.0) -> bool:
    return any(
        min(place.x) - margin <= point[0] <= max(place.x) + margin
        and min(place.y) - margin <= point[1] <= max(place.y) + margin
        for place in places
    )
