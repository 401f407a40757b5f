"""How much a file may hold. docs/reference/limits.md states these limits."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from ..errors import InputError

LONGEST_LINE = 65_536
"""Characters in a line of a table."""
LONGEST_RECORD = 262_144
"""Characters in one item of a JSON file, or one tag or comment of an XML file."""
LONGEST_NAME = 255
"""Characters in a name or a state. Home Assistant allows no more."""
MOST_NAMES = 50_000
MOST_XML_NAMES = 2_000
DEEPEST = 32
MOST_EXPANSION = 200
"""Of a gzip or zip file. Recordings shrink to a tenth or so, and a bomb to a thousandth."""
ANY_EXPANSION = 4 * 2**20
"""Up to this size, a file may have been compressed however well."""
LARGEST_ZIP_DIRECTORY = 4 * 2**20
MOST_SAMPLES_A_SECOND = 5_000
MOST_YEARS = 20

# Of what is held in memory at once, to learn from it or to send it:
MOST_HELD_SAMPLES = 10_000_000
MOST_HELD_READINGS = 2_000_000
MOST_HELD_STRETCHES = 100_000

T = TypeVar("T")


def at_most(items: Iterable[T], most: int, name: str, what: str) -> Iterator[T]:
    """Pass a file's items on, and refuse it at the first that is too many."""
    remaining = iter(items)
    yield from islice(remaining, most)
    for _ in remaining:
        raise InputError(f"{name}: it has over {most:,} {what}: split it")


def check_expansion(packed: int, unpacked: int) -> None:
    """Refuse what unpacks to more than any recording would."""
    if unpacked > max(ANY_EXPANSION, MOST_EXPANSION * packed):
        raise OSError(f"it unpacks to over {MOST_EXPANSION} times its size: unpack it first")
