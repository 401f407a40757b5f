"""Feeds the states of the source entities to the engine."""

import time
from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import (
    CALLBACK_TYPE,
    Event,
    EventStateChangedData,
    HomeAssistant,
    State,
    callback,
)
from homeassistant.helpers.event import async_track_state_change_event

from hbp_engine import InputError
from hbp_engine.observations import Observation, SensorChange, Source
from hbp_engine.sources.controls import ControlReader
from hbp_engine.sources.signals import reader_for
from hbp_engine.sources.tracker import TrackerReader

from ..const import LOGGER
from .by_hand import HandCheck, is_commandable


class EntityBridge:
    """Turns states into observations. One that makes no sense is skipped and counted."""

    def __init__(self, sources: Mapping[str, Source]) -> None:
        self.skipped: Counter[str] = Counter()
        self._readers = {
            entity_id: (ControlReader if is_commandable(entity_id, source) else reader_for)(source)
            for entity_id, source in sources.items()
        }

    @property
    def dropped(self) -> Counter[str]:
        """The trackers' fixes that could not be used, by cause."""
        trackers = (each for each in self._readers.values() if isinstance(each, TrackerReader))
        return sum((tracker.fixes.dropped for tracker in trackers), Counter())

    def read(
        self, entity_id: str, moment: float, state: State | None, *, first: bool = False
    ) -> Sequence[Observation]:
        """Read an entity's next state, or with `first`, one of unknown age."""
        reader = self._readers[entity_id]
        if state is None:
            return reader.prime(moment, STATE_UNAVAILABLE)
        try:
            return (reader.prime if first else reader.read)(moment, state.state, state.attributes)
        except InputError as error:
            if not self.skipped[entity_id]:
                LOGGER.warning("Skipping states of %s that make no sense: %s", entity_id, error)
            self.skipped[entity_id] += 1
            return reader.prime(moment, STATE_UNAVAILABLE) if first else ()

    @callback
    def async_follow(
        self,
        hass: HomeAssistant,
        hands: HandCheck,
        submit: Callable[[Sequence[Observation]], object],
    ) -> CALLBACK_TYPE:
        """Submit the present states and every change from now on, and return the undo."""
        now = time.time()
        for entity_id in self._readers:
            submit(self.read(entity_id, now, hass.states.get(entity_id), first=True))

        @callback
        def changed(event: Event[EventStateChangedData]) -> None:
            data = event.data
            first = data["old_state"] is None
            moment = event.time_fired_timestamp
            state = data["new_state"]
            found = self.read(data["entity_id"], moment, state, first=first)
            if found and state and not hands.async_allows(moment, state):
                found = [each for each in found if not isinstance(each, SensorChange)]
            submit(found)

        return async_track_state_change_event(hass, list(self._readers), changed)
