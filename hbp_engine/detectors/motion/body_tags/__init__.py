"""Activity and posture from radio tags on the body (Luštrek et al. 2009, sections 3.1 to 3.3)."""

from .detector import BodyTagsDetector

__all__ = ["BodyTagsDetector"]
