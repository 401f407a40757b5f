"""Kinds of movement found without labels, and the time spent active or sitting."""
