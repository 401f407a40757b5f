"""What was learned, and what happened, in one SQLite file a person."""

from .database import Store

__all__ = ["Store"]
