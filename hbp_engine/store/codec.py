"""Dataclasses to plain JSON values and back, guided by their type hints."""

from collections import deque
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np

T = TypeVar("T")
_PLAIN = frozenset({NoneType, bool, int, float, str})
_SEQUENCES = (list, tuple, deque)


def encode(value: Any) -> Any:
    """Copy `value` into what `json.dumps` accepts."""
    cls: type = type(value)
    if cls in _PLAIN:
        return value
    if isinstance(value, _SEQUENCES):
        return [item if type(item) in _PLAIN else encode(item) for item in value]
    if (names := _field_names(cls)) is not None:
        return {name: encode(getattr(value, name)) for name in names}
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, set | frozenset):
        return sorted(encode(item) for item in value)
    if isinstance(value, Mapping):
        if not all(isinstance(key, str) for key in value):
            raise TypeError("only dictionaries with string keys can be saved")
        return {key: encode(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} cannot be saved")


def decode(cls: type[T], data: Any) -> T:
    """Rebuild a `cls`. Missing fields take their defaults, and unknown ones are dropped."""
    return cast("T", _decode(cls, data))


@cache
def _field_names(cls: type) -> tuple[str, ...] | None:
    return tuple(item.name for item in fields(cls)) if is_dataclass(cls) else None


@cache
def _hints(cls: type) -> dict[str, Any]:
    hints = get_type_hints(cls)
    return {item.name: hints[item.name] for item in fields(cls) if item.init}


def _decode(hint: Any, data: Any) -> Any:
    origin, args = get_origin(hint), get_args(hint)
    if origin in (Union, UnionType):
        if data is None and NoneType in args:
            return None
        return _decode(args[0], data)
    if origin is Literal:
        if data not in args:
            raise ValueError(f"expected one of {', '.join(map(str, args))}, not {data!r}")
        return data
    if origin is not None:
        return _decode_collection(origin, args, data)
    if isinstance(hint, type) and is_dataclass(hint):
        hints = _hints(hint)
        return hint(**{key: _decode(hints[key], data[key]) for key in data if key in hints})
    if isinstance(hint, type) and issubclass(hint, Enum):
        return hint(data)
    if hint in _PLAIN and not isinstance(data, int | float if hint is float else hint):
        raise ValueError(f"expected {hint.__name__}, not {data!r}")
    return data


def _decode_collection(origin: Any, args: tuple[Any, ...], data: Any) -> Any:
    if origin in (dict, Mapping):
        return {key: _decode(args[1], item) for key, item in data.items()}
    if origin is tuple and args[-1] is not Ellipsis:
        return tuple(_decode(hint, item) for hint, item in zip(args, data, strict=True))
    if origin in (list, tuple, set, frozenset, deque):
        return origin(_decode(args[0], item) for item in data)
    return np.array(data)
