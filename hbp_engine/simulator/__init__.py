"""A simulated household, for the demo, the tests and `hbp simulate`. None of it is real data."""

from .household import Row
from .scenarios import SCENARIOS, simulate

__all__ = ["SCENARIOS", "Row", "simulate"]
