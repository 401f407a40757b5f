"""Falls from worn motion: a suspicion from the impact, then a verdict from what follows."""

from .detector import FallDetector

__all__ = ["FallDetector"]
