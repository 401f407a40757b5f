"""Unusual silence: no sign of life for longer than this person's own habits explain."""

from .detector import SilenceDetector

__all__ = ["SilenceDetector"]
