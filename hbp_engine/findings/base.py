"""What every finding has."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar


@dataclass(frozen=True, slots=True)
class Finding:
    """A conclusion, offered to every other detector."""

    kind: ClassVar[str] = ""
    """Its name outside the engine, where it needs a `value`. Without one it stays inside."""
    standing: ClassVar[bool] = False
    """It holds until the next of its type, so the latest is kept across restarts."""
    journaled: ClassVar[bool] = False
    """Every one is kept in the store."""
    charted: ClassVar[bool] = False
    """Its `value`, from its `since` if it has one, is a track of the diary, named by its `kind`."""

    time: float


@dataclass(frozen=True, slots=True)
class BackgroundJob(Finding):
    """Slow work to do elsewhere. `work` must share nothing mutable with its detector.

    The result comes back as `JobResult`, unless the monitor stops first.
    """

    detector: str
    work: Callable[[], object] = field(compare=False)
