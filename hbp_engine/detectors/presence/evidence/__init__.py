"""Weighs what the home's own sensors report: nothing, movement, a walk, or being up and about."""

from .detector import HomeSignsDetector

__all__ = ["HomeSignsDetector"]
