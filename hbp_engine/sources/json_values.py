"""Checked values out of untrusted JSON."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..numerics.arrays import Array

_LONGEST_NAME = 64


def parse_json(body: bytes | str) -> Any:
    """Parse JSON, or say where it goes wrong."""
    try:
        return json.loads(body)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"this is not JSON: {error}") from None


def table(rows: object, columns: int, what: str, most: float) -> Array:
    """Give rows of so many finite numbers, none further from zero than `most`."""
    try:
        numbers = np.array(rows, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must hold only numbers, {columns} a sample") from None
    if numbers.ndim != 2 or numbers.shape[1] != columns:
        raise InputError(f"{what} must be a list of samples with {columns} numbers each")
    return within(numbers, what, most)


def within(numbers: Array, what: str, most: float) -> Array:
    """Give numbers that are finite, and none further from zero than `most`."""
    if not np.abs(numbers).max(initial=0) <= most:
        raise InputError(f"{what} holds a value that is missing or too large to be a reading")
    return numbers


def scalar(message: Mapping[str, Any], key: str, least: float, most: float) -> float:
    """Give a number within bounds."""
    value = message.get(key)
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most:
        raise InputError(f"`{key}` must be a number from {least:g} to {most:g}")
    return float(value)


def name(message: Mapping[str, Any], key: str, default: str = "") -> str:
    """Give a short, printable text."""
    value = message.get(key, default)
    if not (isinstance(value, str) and len(value) <= _LONGEST_NAME and value.isprintable()):
        raise InputError(f"`{key}` must be a text of at most {_LONGEST_NAME} characters")
    return value
