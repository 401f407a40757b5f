"""Carries the engine's messages to the person and the caregivers, and their answers back."""

from .notifier import Notifier

__all__ = ["Notifier"]
