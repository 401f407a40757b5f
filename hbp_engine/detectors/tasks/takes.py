"""One recording of a task, as the summary that is kept of it."""

from base64 import b64decode, b64encode
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hbp_engine.errors import InputError
from hbp_engine.findings import MotionBlock
from hbp_engine.numerics.arrays import Array
from hbp_engine.profile import Placement

from .features import CHANNELS, COLUMNS, WINDOW, feature_table
from .one_take import Matcher, Template, template

_MOST_ROWS = 32
_STEPS = 6
"""A feature is kept as one byte, in sixths."""
_MISSING = -128
_FLAT = 0.08
"""In m/s². A take that spreads by less shows no movement, only a tremor or the sensor's noise."""
_IDLE = 3.0
"""A window is a pause if its log variance is this far below that of the take's livelier part."""
_SPREADS = [COLUMNS.index(f"acceleration.{axis}.spread") for axis in "xyz"]


@dataclass(frozen=True, slots=True)
class Take:
    """A sample of its windows' features, and its outline. Neither gives back motion or sound."""

    time: float
    seconds: float
    placement: Placement
    channels: tuple[str, ...]
    packed: str
    outline: Template | None = None

    @property
    def id(self) -> str:
        """Tells it from the task's other takes."""
        return f"{self.time:.0f}"

    def rows(self) -> Array:
        """Give the table of features."""
        columns = _columns(self.channels)
        kept = np.frombuffer(b64decode(self.packed), np.int8).reshape(-1, len(columns))
        rows = np.full((len(kept), len(COLUMNS)), np.nan)
        rows[:, columns] = np.where(kept == _MISSING, np.nan, kept / _STEPS)
        return rows

    def is_sound(self) -> bool:
        """Whether it can be learned from. One that is badly damaged raises."""
        rows = self.rows()
        if self.outline:
            _try_out(self.outline)
        return (
            0 < len(rows) <= _MOST_ROWS
            and bool(np.isfinite([self.time, self.seconds]).all())
            and bool(np.isfinite(rows[:, CHANNELS["acceleration"]]).all())
        )


def summarise(blocks: Sequence[MotionBlock], time: float) -> Take:
    """Make a take of one stream's blocks, or raise the reason why it is of no use."""
    rows = feature_table(blocks)
    if not len(rows):
        raise InputError(f"The take is too short: it needs {WINDOW} seconds of unbroken motion.")
    if spread(blocks) < _FLAT:
        raise InputError("The take is flat: the device did not move. Was it being worn?")
    liveliness = rows[:, _SPREADS].mean(axis=1)
    rows = rows[liveliness > np.quantile(liveliness, 0.75) - _IDLE]
    rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_ROWS)).round().astype(int)]
    channels = tuple(name for name, at in CHANNELS.items() if np.isfinite(rows[:, at]).any())
    steps = (rows[:, _columns(channels)] * _STEPS).round().clip(-127, 127)
    packed = b64encode(np.nan_to_num(steps, nan=_MISSING).astype(np.int8).tobytes()).decode()
    return Take(time, len(blocks), blocks[0].placement, channels, packed, template(blocks))


def spread(blocks: Sequence[MotionBlock]) -> float:
    """Give the root mean square of the acceleration about its mean."""
    return float(np.linalg.norm(np.concatenate([each.acceleration for each in blocks]).std(axis=0)))


def _columns(channels: Sequence[str]) -> list[int]:
    return [column for name in channels for column in CHANNELS[name]]


def _try_out(outline: Template) -> None:
    """Search for an outline that came from a file, so that a damaged one raises here."""
    if not 0 < outline.parts <= 1000 or not np.isfinite(outline.frames).all():
        raise ValueError("the outline is damaged")
    still = np.ones((MotionBlock.RATE, 3))
    matcher = Matcher({"": outline})
    for second in range(outline.parts // 5 + 2):
        matcher.add(MotionBlock(0, "", "wrist", second, 0, not second, still, still, still))
