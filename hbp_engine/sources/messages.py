"""A live message's JSON, measured before it is parsed. See docs/reference/limits.md."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ..errors import InputError
from .file_limits import DEEPEST
from .json_records import TOO_DEEP
from .json_values import parse_json

MOST_BYTES = 4 * 2**20
"""Ten seconds of every sensor of a phone at 200 Hz is under half of this."""
MOST_READING_BYTES = 256 * 2**10
"""Of a message from a receiver or a tag system. A hundred Pozyx tags take a third of this."""
_MOST_CONTAINERS = 150_000
"""An empty list takes three bytes to send, and twenty times that in memory."""

_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[{]}"'))

Loads = Callable[[bytes], Any]


class TooLargeError(InputError):
    """A message is over its limit."""

    def __init__(self, most: int = MOST_BYTES) -> None:
        size = f"{most >> 20} MiB" if most >> 20 else f"{most >> 10} KiB"
        super().__init__(f"the message is over {size}: send shorter batches")


def parse_message(
    body: bytes | str, most: int = MOST_READING_BYTES, loads: Loads | None = None
) -> Any:
    """Parse a message within the limits. `loads` is a faster parser, which may be stricter."""
    if len(body) > most:
        raise TooLargeError(most)
    data = body.encode(errors="replace") if isinstance(body, str) else body
    _check_structure(data)
    if loads:
        with suppress(ValueError):  # The parser below reads it, or says what is wrong.
            return loads(data)
    return parse_json(body)


def _check_structure(data: bytes) -> None:
    """Follow the brackets outside strings, without a step of Python for each."""
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    steps = data.translate(_STEPS, _NOT_STRUCTURE).replace(b'""', b"")
    crowded = len(steps) > 2 * _MOST_CONTAINERS
    steps = b"".join(steps[: 2 * _MOST_CONTAINERS].split(b'"')[::2])
    if np.frombuffer(steps, np.int8).cumsum().max(initial=0) > DEEPEST:
        raise InputError(TOO_DEEP)
    if crowded:
        raise InputError(
            f"the JSON has over {_MOST_CONTAINERS:,} lists and objects: send shorter batches"
        )
