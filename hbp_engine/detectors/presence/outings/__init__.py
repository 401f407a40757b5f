"""Whether the person is at home, from the doors and from their phone."""

from .detector import OutingsDetector

__all__ = ["OutingsDetector"]
