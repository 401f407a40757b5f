"""Tells a change that somebody in the home made by hand from one that Home Assistant made."""

from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
    STATE_HOME,
    STATE_OFF,
    STATE_STANDBY,
    STATE_UNAVAILABLE,
    STATE_UNKNOWN,
    Platform,
)
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    CoreState,
    Event,
    HomeAssistant,
    State,
    callback,
    split_entity_id,
)
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids
from homeassistant.util import dt as dt_util

from hbp_engine.observations import Role, Source
from hbp_engine.sources.controls import SETTLING_SECONDS

_SLOW_DEVICE_SECONDS = 120.0
"""An entity forgets who called it after 5 seconds, but a TV may take a minute to report.

A judgement, at twice that.
"""
_INDIRECT_SECONDS = 10.0
"""For this long, any light, switch or TV may be obeying a hub's scene or group. A judgement."""
_INDIRECT_DOMAINS = frozenset(
    {"light", "switch", "media_player", "scene", "remote", "hue", "mqtt", "wake_on_lan"}
)
"""Their actions can change entities that the call does not name."""
_SWITCHED_DOMAINS = frozenset({Platform.LIGHT, Platform.SWITCH, Platform.MEDIA_PLAYER})
_TURNS_ON = {"turn_on": True, "turn_off": False}
_MOST_CONTEXTS = 1000
"""A judgement: more calls than a busy home makes while one context lasts."""
_MOST_CALLS = 16
"""Kept for each entity. A judgement: the newest are those that matter."""


def is_commandable(entity_id: str, source: Source) -> bool:
    """Whether this source counts only when used by hand, and an automation can change it too."""
    domain = split_entity_id(entity_id)[0]
    if source.role is Role.APPLIANCE:
        return domain == Platform.SWITCH
    return source.role is Role.CONTROL and domain != Platform.EVENT


@dataclass(frozen=True, slots=True)
class _Call:
    time: float
    turns_on: bool | None
    """None if it may turn the entity either way."""


class HandCheck:
    """Follows the calls of actions, to rule out the changes that they cause.

    A state's context is not enough. That of a timed automation has neither a parent nor a user,
    just like a wall switch's, and a slow device or a member of a hub's group reports without it.
    """

    def __init__(self, hass: HomeAssistant, sources: Mapping[str, Source]) -> None:
        self._hass = hass
        self._entity_ids = {each for each in sources if is_commandable(each, sources[each])}
        self._person = next(each for each in sources if sources[each].role is Role.TRACKER)
        self._booting = hass.state is not CoreState.running
        self._settled = 0.0
        self._contexts: deque[str] = deque(maxlen=_MOST_CONTEXTS)
        self._scripts: deque[str] = deque(maxlen=_MOST_CONTEXTS)
        self._indirect: deque[float] = deque(maxlen=_MOST_CALLS)
        self._calls: dict[str, deque[_Call]] = defaultdict(lambda: deque(maxlen=_MOST_CALLS))

    @callback
    def async_follow(self) -> list[CALLBACK_TYPE]:
        """Start listening, and return the undos."""
        if not self._entity_ids:
            return []
        if self._booting:  # Restored states are about to be corrected.
            self._settled = dt_util.utcnow().timestamp() + SETTLING_SECONDS
        return [
            self._hass.bus.async_listen(EVENT_CALL_SERVICE, self._async_called),
            self._hass.bus.async_listen("script_started", self._async_script_started),
        ]

    @callback
    def async_allows(self, moment: float, state: State) -> bool:
        """Whether an entity's new state may be taken for the work of a hand."""
        if state.entity_id not in self._entity_ids:
            return True
        context = state.context
        if self._is_residents(context):
            return True
        if context.parent_id or context.user_id or context.id in self._contexts:
            return False
        if moment < self._settled:
            return False
        if state.domain in _SWITCHED_DOMAINS and any(
            0 <= moment - time <= _INDIRECT_SECONDS for time in self._indirect
        ):
            return False
        is_on = state.state not in (STATE_OFF, STATE_STANDBY)
        return not any(
            0 <= moment - call.time <= _SLOW_DEVICE_SECONDS and call.turns_on in (None, is_on)
            for call in self._calls[state.entity_id]
        )

    def _is_residents(self, context: Context) -> bool:
        """Whether the person did it in the app themselves, and is not known to be out."""
        person = self._hass.states.get(self._person)
        return bool(
            person
            and context.user_id
            and context.user_id == person.attributes.get("user_id")
            and person.state in (STATE_HOME, STATE_UNKNOWN, STATE_UNAVAILABLE)
            and not context.parent_id
            and context.id not in self._scripts
        )

    @callback
    def _async_script_started(self, event: Event) -> None:
        """A script keeps its caller's context, however long it waits."""
        self._scripts.append(event.context.id)

    @callback
    def _async_called(self, event: Event) -> None:
        if self._is_residents(event.context):
            return
        self._contexts.append(event.context.id)
        named = self._named(event.data[ATTR_SERVICE_DATA])
        call = _Call(event.time_fired_timestamp, _TURNS_ON.get(event.data[ATTR_SERVICE]))
        for entity_id in (named | self._siblings(named)) & self._entity_ids:
            self._calls[entity_id].append(call)
        if event.data[ATTR_DOMAIN] in _INDIRECT_DOMAINS and (not named or named - self._entity_ids):
            self._indirect.append(call.time)

    def _named(self, data: dict[str, Any]) -> set[str]:
        """Give the entities that a call names, itself or by their device, area, label or group."""
        try:
            selection = TargetSelection(data)
        except TypeError:  # Another integration's action may mean something else by these keys.
            return set()
        registry = er.async_get(self._hass)
        selection.entity_ids = {
            er.async_resolve_entity_id(registry, name.strip()) or name
            for names in selection.entity_ids
            for name in str(names).split(",")
        }
        if "all" in selection.entity_ids:
            return {each for each in self._entity_ids if each.split(".")[0] in _SWITCHED_DOMAINS}
        found = async_extract_referenced_entity_ids(self._hass, selection)
        return found.referenced | found.indirectly_referenced

    def _siblings(self, entity_ids: set[str]) -> set[str]:
        """Give their devices' entities of other kinds: a `remote` turns on its `media_player`."""
        registry = er.async_get(self._hass)
        return {
            other.entity_id
            for entity_id in entity_ids
            if (entity := registry.async_get(entity_id)) and entity.device_id
            for other in er.async_entries_for_device(registry, entity.device_id)
            if other.domain != entity.domain and other.domain in _SWITCHED_DOMAINS
        }
