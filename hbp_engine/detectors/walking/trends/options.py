"""The options of the mobility detectors."""

from dataclasses import dataclass
from typing import Literal

MEMORY_DAYS = 120
"""Normal days that are remembered of each measure."""
_FEWEST_LEARNING_DAYS = 7


@dataclass(frozen=True)
class MethodOptions:
    """`published` is the method of Luštrek et al. (2009, 3.4)."""

    method: Literal["default", "published"] = "default"


@dataclass(frozen=True)
class MobilityOptions(MethodOptions):
    """The length of learning is that of Fernandes (2019, 4.2.3)."""

    learning_days: int = 14

    def __post_init__(self) -> None:
        if not _FEWEST_LEARNING_DAYS <= self.learning_days <= MEMORY_DAYS:
            raise ValueError(f"learning_days must be from {_FEWEST_LEARNING_DAYS} to {MEMORY_DAYS}")
