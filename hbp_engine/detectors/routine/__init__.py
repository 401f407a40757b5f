"""The daily routine: what is usual, and whether the last few days were."""

from .detector import RoutineDetector

__all__ = ["RoutineDetector"]
