"""Simulated alterations of a recording, which stand in for other people and worse radios."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hbp_engine.observations.anatomy import TAGS

from .tags_examples import Labelled

Alteration = Callable[[Labelled, np.random.Generator], Labelled]

_NOISE, _SHIFT = 0.15, 0.15
"""In metres. Judgements: the papers' radio error once more, and a tag worn a hand too high."""
_SILENCE = 0.25
"""The share of the time for which a tag is not heard. A judgement."""


def _paced(pace: float) -> Alteration:
    return lambda rows, _: [(replace(each, time=each.time / pace), label) for each, label in rows]


def _scaled(size: float) -> Alteration:
    return lambda rows, _: [
        (replace(each, x=each.x * size, y=each.y * size, z=each.z * size), label)
        for each, label in rows
    ]


def _noisy(rows: Labelled, random: np.random.Generator, metres: float = _NOISE) -> Labelled:
    """Add noise on each axis."""
    errors = random.normal(0, metres, (len(rows), 3)).tolist()
    return [
        (replace(each, x=each.x + x, y=each.y + y, z=each.z + z), label)
        for (each, label), (x, y, z) in zip(rows, errors, strict=True)
    ]


def _misplaced(rows: Labelled, random: np.random.Generator) -> Labelled:
    """Raise or lower each tag throughout."""
    shifts = dict(zip(TAGS, random.uniform(-_SHIFT, _SHIFT, len(TAGS)).tolist(), strict=True))
    return [(replace(each, z=each.z + shifts[each.tag]), label) for each, label in rows]


def _patchy(rows: Labelled, random: np.random.Generator, share: float = _SILENCE) -> Labelled:
    """Silence each tag for a share of the time, in spells of 2 s."""
    start = rows[0][0].time
    heard = random.random((int(rows[-1][0].time - start) // 2 + 1, len(TAGS))) > share
    return [row for row in rows if heard[int(row[0].time - start) // 2, TAGS.index(row[0].tag)]]


def roughened(rows: Labelled, random: np.random.Generator) -> Labelled:
    """Give a copy to train on, with some of each fault of the tags."""
    rows = _patchy(_misplaced(rows, random), random, random.uniform(0, _SILENCE))
    return _noisy(rows, random, random.uniform(0, _NOISE))


ALTERATIONS: dict[str, Alteration] = {
    "quicker": _paced(1.25),
    "slower": _paced(0.8),
    "shorter": _scaled(0.88),
    "taller": _scaled(1.12),
    "noisy": _noisy,
    "misplaced": _misplaced,
    "patchy": _patchy,
}
