"""Reads the state that formats 1 and 2 saved, in which each watch kept its own alert."""

from collections.abc import Mapping
from typing import Any


def upgraded(state: Mapping[str, Any]) -> Mapping[str, Any]:
    """Make the gravest alert that was open into the case."""
    if "case" in state:
        return state
    cases = [
        {
            "kind": watch["raised"],
            "why": why,
            "since": watch["since"],
            "urgent_at": watch["told_at"],
            **{key: watch[key] for key in ("place", "usual", "level", "told_at")},
        }
        for name, why in (("anyone", "still"), ("own", "not_up"))
        if (watch := state[name])["raised"]
    ]
    return {**state, "case": min(cases, key=lambda case: case["kind"] == "no_data", default=None)}
