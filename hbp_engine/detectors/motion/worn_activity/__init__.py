"""Activity from a worn stream, and whether its device is on the body at all."""

from .detector import ON_THE_MOVE, WornActivityDetector

__all__ = ["ON_THE_MOVE", "WornActivityDetector"]
