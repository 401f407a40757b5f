"""Turns detectors' concerns into alerts, and everything into one status."""

from .care import Care

__all__ = ["Care"]
