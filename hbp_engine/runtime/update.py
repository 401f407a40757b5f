"""What a runner tells its subscribers."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar, cast

from ..errors import StoreError
from ..findings import DetectorFailed, Finding

FindingT = TypeVar("FindingT", bound=Finding)


@dataclass(frozen=True)
class Update:
    """What one step of the monitor found, and how things stand after it."""

    findings: tuple[Finding, ...] = ()
    standing: Mapping[type[Finding], Finding] = field(default_factory=dict)
    failures: tuple[DetectorFailed, ...] = ()
    store_error: StoreError | None = None
    """Why the last save failed. Monitoring goes on, and saving is tried again."""
    set_aside: Path | None = None
    """Where the store went, if it was found damaged while in use."""
    clock_behind: float = 0.0
    """Seconds by which the system's clock is behind a time that it has already shown."""
    store_vanished: bool = False
    """The store was deleted while in use. What was learned has been written again."""
    stalled: bool = False
    """The last step has not come to an end, so nothing is being watched."""

    def latest(self, cls: type[FindingT]) -> FindingT | None:
        """Give the standing finding of a type."""
        return cast("FindingT | None", self.standing.get(cls))
