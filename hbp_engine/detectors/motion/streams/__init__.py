"""The signal path: uneven batches in, even and filtered seconds out."""

from .detector import MotionDetector

__all__ = ["MotionDetector"]
