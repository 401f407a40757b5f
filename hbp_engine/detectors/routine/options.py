"""The routine detector's options."""

from dataclasses import dataclass, field
from math import isfinite
from typing import Literal

_FEWEST_LEARNING_DAYS = 7
"""Every day of the week has to be seen."""


@dataclass(frozen=True)
class RoutineOptions:
    """The lengths of learning and of the window are those of Fernandes (2019, 4.2.3)."""

    method: Literal["default", "published"] = "default"
    learning_days: int = 14
    window_days: int = 5
    memory_days: int = 56
    """Normal days that are remembered: eight weekends, yet few enough to follow the seasons."""
    weights: dict[str, float] = field(default_factory=dict)
    """By feature key or group, in place of the features' own. 0 leaves a feature out."""

    def __post_init__(self) -> None:
        if not _FEWEST_LEARNING_DAYS <= self.learning_days <= self.memory_days:
            raise ValueError(f"learning_days must be from {_FEWEST_LEARNING_DAYS} to memory_days")
        if not 1 <= self.window_days <= self.learning_days:
            raise ValueError("window_days must be from 1 to learning_days")
        if not all(isfinite(weight) and weight >= 0 for weight in self.weights.values()):
            raise ValueError("weights must be 0 or more")
