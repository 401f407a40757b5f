"""Reads the recorder's history, so that learning does not start from nothing."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from operator import itemgetter

from homeassistant.components.recorder import history
from homeassistant.components.recorder.db_schema import RecorderRuns
from homeassistant.components.recorder.models import process_timestamp
from homeassistant.const import Platform
from homeassistant.core import CoreState, HomeAssistant, State, split_entity_id
from homeassistant.helpers.recorder import get_instance, session_scope
from homeassistant.util import dt as dt_util
from sqlalchemy.exc import SQLAlchemyError

from hbp_engine.observations import HOME_ROLES, Observation, Role, Source
from hbp_engine.sources.signals import SIGNAL_ROLES

from ..const import LOGGER
from .bridge import EntityBridge
from .by_hand import is_commandable

_REACH = timedelta(weeks=8)
"""As far back as the engine remembers."""


async def async_read_history(
    hass: HomeAssistant, sources: Mapping[str, Source]
) -> list[Observation]:
    """Give the sources' recorded past in order of time, or nothing if there is no recorder."""
    if "recorder" not in hass.config.components:
        return []
    recorder = get_instance(hass)
    if not await recorder.async_db_ready:
        return []
    if hass.state is CoreState.running:
        await recorder.async_block_till_done()
    try:
        return await recorder.async_add_executor_job(_read, hass, sources)
    except SQLAlchemyError as error:
        LOGGER.warning("Learning starts today, as the history cannot be read: %s", error)
        return []


def _read(hass: HomeAssistant, sources: Mapping[str, Source]) -> list[Observation]:
    start = dt_util.utcnow() - _REACH
    with session_scope(hass=hass, read_only=True) as session:
        ends = session.query(RecorderRuns.end).filter(RecorderRuns.end > start)
        shutdowns = [process_timestamp(end).timestamp() for (end,) in ends if end]

    bridge = EntityBridge(sources)
    observations: list[Observation] = []
    for entity_id, source in sources.items():
        if not _is_worth_reading(entity_id, source):
            continue
        states = _states(hass, start, entity_id, source.role)
        if not states:
            continue
        rows: list[tuple[float, State | None]] = [(s.last_updated_timestamp, s) for s in states]
        # While Home Assistant was off, nothing was seen; that must not be learned as stillness.
        rows += [(moment, None) for moment in shutdowns if moment > rows[0][0]]
        for number, (moment, state) in enumerate(sorted(rows, key=itemgetter(0))):
            observations += bridge.read(entity_id, moment, state, first=number == 0)
    return sorted(observations, key=lambda observation: observation.time)


def _is_worth_reading(entity_id: str, source: Source) -> bool:
    if source.role in SIGNAL_ROLES or source.role is Role.BATTERY:
        return False  # Last week's call for help or flat battery is not to be raised now.
    # The history does not say who turned on a light. A voice assistant's states show a wake word.
    by_voice = split_entity_id(entity_id)[0] == Platform.ASSIST_SATELLITE
    return by_voice or not is_commandable(entity_id, source)


def _states(hass: HomeAssistant, start: datetime, entity_id: str, role: Role) -> list[State]:
    if role is Role.TRACKER:  # A walk changes only its attributes.
        every = history.get_significant_states(
            hass, start, entity_ids=[entity_id], significant_changes_only=False
        )
        return [state for state in every.get(entity_id, ()) if isinstance(state, State)]
    # An appliance's unit is among its attributes.
    bare = role is Role.VACUUM or (role in HOME_ROLES and role is not Role.APPLIANCE)
    changes = history.state_changes_during_period(
        hass, start, entity_id=entity_id, no_attributes=bare
    )
    return changes.get(entity_id, [])
