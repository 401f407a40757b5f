"""The envelope of a model file."""

import json
from collections.abc import Callable
from itertools import islice
from math import isfinite
from typing import TypeVar

from ..errors import InputError
from ..sources.file_limits import LONGEST_LINE
from ..sources.json_records import TOO_DEEP, check_depth
from ..sources.text import open_text
from .codec import decode

FORMAT = "hbp model"
VERSION = 1

_LONGEST = 32 * 2**20
_MOST_VALUES = 2_000_000
"""A value takes two characters to write, and up to a hundred bytes in memory."""
_NO_MODEL = "this is not a model that `hbp teach` wrote, or not all of one"

T = TypeVar("T")


def read_model_file(cls: type[T], path: str, is_sound: Callable[[T], bool]) -> T:
    """Read a model from a file, gzipped or not."""
    with open_text(path) as file:
        text = "".join(islice(file.chunks(), _LONGEST // LONGEST_LINE + 1))
    try:
        return read_model(cls, text, is_sound)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def read_model(cls: type[T], text: str, is_sound: Callable[[T], bool]) -> T:
    """Read the sections that `cls` has fields for, or say why they cannot be used."""
    content = _parse(text)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(_NO_MODEL)
    if (version := content.get("version")) != VERSION:
        raise InputError(
            f"the model is of version {version!r:.20}, and this release reads {VERSION}; "
            "teach it again"
        )
    damaged = InputError("the model is damaged; teach it again")
    try:
        model = decode(cls, content)
        sound = is_sound(model)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise damaged from error
    if not sound:
        raise damaged
    return model


def _parse(text: str) -> object:
    if len(text) > _LONGEST:
        raise InputError(f"the model is larger than {_LONGEST >> 20} MiB")
    if sum(map(text.count, ",[{")) > _MOST_VALUES:
        raise InputError(f"the model has over {_MOST_VALUES:,} values")
    try:
        content = json.loads(
            text.removeprefix("\N{ZERO WIDTH NO-BREAK SPACE}"),
            parse_float=_finite,
            parse_constant=_finite,
        )
    except RecursionError:
        raise InputError(TOO_DEEP) from None
    except ValueError as error:
        raise InputError(f"{_NO_MODEL}: {error}") from None
    check_depth(content)
    return content


def _finite(text: str) -> float:
    if not isfinite(number := float(text)):
        raise InputError(f"the model is damaged: {text[:20]} is no finite number; teach it again")
    return number
