"""Reports what the body tags show, for the activity and the fall rules to act on."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hbp_engine import models
from hbp_engine.detector import Detector, Event
from hbp_engine.findings import (
    UNKNOWN,
    AllClear,
    Carried,
    Concern,
    Finding,
    Level,
    Posture,
    SignOfLife,
    StreamEnded,
    WornActivity,
)
from hbp_engine.numerics.arrays import Array
from hbp_engine.observations import EndOfInput, Role, Started, TagDistance, TagPosition
from hbp_engine.observations.anatomy import CHEST, STREAM, USUAL_HEIGHT, is_plausible
from hbp_engine.units import MINUTE, NEVER

from .cleaning import HOLD, Cleaner, Frames
from .expert import Body
from .intent import Intent
from .model import CHEST_HEIGHT, Model
from .recogniser import Recogniser, Second
from .resting import Rests, Spot, remembered
from .wearing import Heights, Wearing

_HEIGHTS = (1.3, 2.1)
"""The range, in metres, within which an estimate of the person's height is believed."""
_HEIGHT_MEMORY = 120
"""Seconds of walking over which the height is averaged."""
_HEIGHT_PRIOR = 5
"""Seconds of walking that the usual height is worth. A judgement: one walk should outweigh it."""
_WALK = 2
"""Seconds of walking that are a sign of life."""
_CRAWL = 30
"""Seconds on all fours that are more than looking for something."""
_JUST_FELL = 10.0
"""Seconds for which falling is remembered."""


@dataclass(frozen=True)
class BodyTagsOptions:
    """See docs/how/falls.md."""

    allow_for_intent: bool = True
    """Wait longer at learned resting places and after kneeling. The paper does neither."""


@dataclass(slots=True)
class _State:
    height: float = USUAL_HEIGHT
    measured_for: int = _HEIGHT_PRIOR
    spots: list[Spot] = field(default_factory=list)
    """Where the person has lain down on purpose."""
    activity: str = UNKNOWN
    carried: bool = False
    flat: bool = False
    """Every position has the same height."""
    signalled: float | None = None


@dataclass(slots=True)
class _Live:
    cleaner: Cleaner
    recogniser: Recogniser | None = None
    """None while the tags are off the body."""
    wearing: Wearing = field(default_factory=Wearing)
    heights: Heights = field(default_factory=Heights)
    rests: Rests = field(default_factory=Rests)
    intent: Intent = field(default_factory=Intent)
    fell: float = -NEVER
    walked_for: int = 0
    crawled_for: int = 0


class BodyTagsDetector(Detector[BodyTagsOptions, _State]):
    """Recognises eight activities from one to five tags, or from the distances between them.

    It filters the readings, and combines classifiers with expert rules, after Luštrek et al. (2009,
    3.1 and 3.2). Falls can be seen only with the position of a tag on the chest or the belt, and
    only then are the tags reported as `Carried`. Readings are kept in memory only, for a few
    seconds.
    """

    name = "body_tags"
    watches = "posture and falls, by the body tags"
    consumes = (TagPosition, TagDistance, Started, EndOfInput)
    context = (Started, EndOfInput)
    produces = (WornActivity, Carried, SignOfLife, Posture, StreamEnded, Concern, AllClear)

    _live: _Live | None = None

    @cached_property
    def model(self) -> Model:
        """The shipped model, which a home without tags never loads."""
        return Model(models.load("tags"))

    @property
    def _height(self) -> float:
        return self.profile.height or self.state.height

    def observe(self, event: Event) -> Iterator[Finding]:
        now = event.time
        if not isinstance(event, TagPosition | TagDistance):
            yield from self.advance(now)
        elif is_plausible(event):
            live = self._live = self._live or _Live(Cleaner(now))
            if isinstance(event, TagPosition):
                yield from self._check_heights(now, missing=live.heights.are_missing(event))
            for time, frame in live.cleaner.frames(now, self._height):
                if not self.state.flat:
                    yield from self._take(now, live, time, frame)
            live.cleaner.put(event)
            self.deadline = now + HOLD

    def advance(self, now: float) -> Iterator[Finding]:
        live, self._live, self.deadline = self._live, None, NEVER
        if live:
            for second in live.recogniser.finish(self._height) if live.recogniser else ():
                yield from self._report(now, live, second)
            yield StreamEnded(now, STREAM)
        yield from self._show(now, UNKNOWN, now)
        yield from self._carry(now, carried=False)

    def _check_heights(self, now: float, *, missing: bool | None) -> Iterator[Finding]:
        if missing is None or missing == self.state.flat:
            return
        self.state.flat = missing
        if not missing:
            yield AllClear(now, "sensor_offline", self.name)
            return
        yield from self._show(now, UNKNOWN, now)
        yield from self._carry(now, carried=False)
        message = "The body tags give no heights, so they cannot show a fall. Set them to 3D."
        yield Concern(
            now, "sensor_offline", Level.WARNING, message, self.name, lasting=True, ask=False
        )

    def _take(self, now: float, live: _Live, time: float, frame: Frames) -> Iterator[Finding]:
        if live.wearing.changed(frame):
            live.recogniser, live.fell = None, -NEVER
            live.rests, live.intent = Rests(), Intent()
            if live.wearing.heaped:
                yield Posture(now, STREAM, down=0.0, worn=False)
                yield from self._show(now, UNKNOWN, now)
                yield from self._carry(now, carried=False)
        if not live.wearing.heaped:
            live.recogniser = live.recogniser or Recogniser(self.model)
            if second := live.recogniser.add(time, frame, self._height):
                yield from self._report(now, live, second)

    def _report(self, now: float, live: _Live, second: Second) -> Iterator[Finding]:
        body, before = Body.of(second.frames), self.state.activity
        yield from self._carry(now, carried=body.trunk is not None)
        for time, state in second.states:
            yield from self._show(now, body.activity(state), time)
            if state == "falling":
                live.fell = time
        upright = state == "walking"
        walking = before == self.state.activity == "walking"
        live.walked_for = live.walked_for + 1 if walking and body.travelling else 0
        live.crawled_for = live.crawled_for + 1 if state == "on_all_fours" else 0
        if live.walked_for >= _WALK:
            yield from self._walked(now, live, second)
        if body.trunk is not None:
            fell = live.fell if time - live.fell <= _JUST_FELL and not upright else None
            crawling = live.crawled_for >= _CRAWL
            down = body.down(second, self.profile.places, fell=fell is not None, crawling=crawling)
            if self._intended(live, second, body.trunk.mean(axis=0), down, fell=fell is not None):
                down = 0.0
            # The tags cannot tell a sleeper or a reader from somebody who is unable to move.
            still = body.still and (upright or down >= 0.5) and not body.may_be_shelved
            yield Posture(now, STREAM, down, still, upright, fell)

    def _intended(
        self, live: _Live, second: Second, centre: Array, down: float, *, fell: bool
    ) -> bool:
        if not self.options.allow_for_intent:
            return False
        _, state = second.states[-1]
        if spot := live.rests.follow(state, second.probabilities["going_down"], centre, fell=fell):
            self.state.spots = remembered(self.state.spots, spot)
        spots = [*self.state.spots, *filter(None, [live.rests.current])]
        return live.intent.excuses(state, down, centre, spots, fell=fell)

    def _walked(self, now: float, live: _Live, second: Second) -> Iterator[Finding]:
        state = self.state
        height = float(np.mean(second.frames.positions[:, CHEST, 2])) / CHEST_HEIGHT
        if _HEIGHTS[0] <= height <= _HEIGHTS[1]:
            state.measured_for = min(state.measured_for + 1, _HEIGHT_MEMORY)
            state.height += (height - state.height) / state.measured_for
        due = state.signalled is None or now - state.signalled >= MINUTE
        if live.wearing.travelled() and due:
            state.signalled = now
            yield SignOfLife(now, None, Role.BODY_MOTION)

    def _show(self, now: float, activity: str, since: float) -> Iterator[Finding]:
        if activity != self.state.activity:
            self.state.activity = activity
            yield WornActivity(now, activity, since, STREAM, "chest")

    def _carry(self, now: float, *, carried: bool) -> Iterator[Finding]:
        if carried != self.state.carried:
            self.state.carried = carried
            yield Carried(now, carried, STREAM)
