"""What one device's signal has looked like in each room."""

from collections.abc import Collection
from dataclasses import dataclass, field
from random import Random

import numpy as np

from hbp_engine.units import HOUR

from .frames import Frame

WEAKEST, STRONGEST = -110, -38
"""Levels are kept as whole numbers in this range. Beyond it they say no more about the room."""
_CLOSE, _CLOSE_SCALE = -45.0, 0.25
"""Above this many dBm an arm's length changes the level greatly, so differences count for less."""
UNHEARD = 0
UNTRIED = 1
"""The receiver was off, or not yet there."""

SAMPLES = 100
"""The frames that a survey of a room keeps."""
MOST_ROOMS = 24
MOST_RECEIVERS = 40
_SAME_TOUR = 3 * HOUR
"""A receiver that turns up this soon after a room was first taught was there all along."""


def level(dbm: float) -> int:
    """Give a strength as it is kept."""
    if dbm > _CLOSE:
        dbm = _CLOSE + _CLOSE_SCALE * (dbm - _CLOSE)
    return min(max(round(dbm), WEAKEST), STRONGEST)


@dataclass(slots=True)
class Survey:
    """A fair sample of one room's frames, oldest first, with a column a receiver."""

    began: float = 0.0
    seen: int = 0
    samples: list[list[int]] = field(default_factory=list)


@dataclass(slots=True)
class Fingerprints:
    """The surveys of the rooms. Its size is bounded, however long it learns."""

    receivers: list[str] = field(default_factory=list)
    rooms: dict[str, Survey] = field(default_factory=dict)

    def learn(
        self, room: str, frame: Frame, off: Collection[str] = (), memory: int | None = None
    ) -> None:
        """Offer a frame to a room's sample, which reaches back about `memory` frames, or to all."""
        if frame.partial or (room not in self.rooms and len(self.rooms) >= MOST_ROOMS):
            return
        survey = self.rooms.setdefault(room, Survey(frame.time))
        survey.seen += 1
        if len(survey.samples) >= SAMPLES:
            # Reservoir sampling, seeded by the count so that a restart changes nothing.
            place = Random(survey.seen).randrange(min(survey.seen, memory or survey.seen))
            if place >= SAMPLES:
                return
            del survey.samples[place]
        if new := [name for name in frame.levels if name not in self.receivers]:
            self._add_receivers(new, frame)
        heard = {name: level(dbm) for name, dbm in frame.levels.items()}
        survey.samples.append(
            [heard.get(name, UNTRIED if name in off else UNHEARD) for name in self.receivers]
        )

    def drop_receiver(self, receiver: str) -> None:
        """Forget a receiver's part in every room."""
        if receiver in self.receivers:
            column = self.receivers.index(receiver)
            del self.receivers[column]
            for survey in self.rooms.values():
                for sample in survey.samples:
                    del sample[column]

    def forget(self, room: str | None) -> None:
        """Forget a room, or with None, all."""
        self.rooms = {name: each for name, each in self.rooms.items() if room not in (name, None)}
        if not self.rooms:
            self.receivers = []

    def is_sound(self) -> bool:
        """Whether this could have been learned, as one from a file may not have been."""
        kept = {*range(WEAKEST, STRONGEST + 1), UNHEARD, UNTRIED}
        return len(self.receivers) <= MOST_RECEIVERS and all(
            len(sample) == len(self.receivers) and kept.issuperset(sample)
            for survey in self.rooms.values()
            for sample in survey.samples
        )

    def _add_receivers(self, new: list[str], frame: Frame) -> None:
        """Add columns, if need be in place of those that were heard least."""
        if (excess := len(self.receivers) + len(new) - MOST_RECEIVERS) > 0:
            samples = np.array([row for survey in self.rooms.values() for row in survey.samples])
            heard = dict(zip(self.receivers, (samples < 0).sum(axis=0), strict=True))
            absent = (name for name in self.receivers if name not in frame.levels)
            for name in sorted(absent, key=heard.__getitem__)[:excess]:
                self.drop_receiver(name)
        self.receivers += new
        for survey in self.rooms.values():
            before = UNHEARD if frame.time - survey.began < _SAME_TOUR else UNTRIED
            for sample in survey.samples:
                sample.extend([before] * len(new))
