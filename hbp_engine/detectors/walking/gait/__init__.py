"""Measures of single walks, turns and stand-ups."""
