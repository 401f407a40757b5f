"""Pasts that the recorder cannot hold, such as weeks of walking, learned straight into a store."""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import cast

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant

from custom_components.hbp.config.resolved import ResolvedConfig, async_resolve_config
from custom_components.hbp.coordinator import store_of
from hbp_engine import Runner
from hbp_engine.detector import Event
from hbp_engine.observations import Observation
from hbp_engine.simulator import Row
from hbp_engine.simulator.stories import STORIES
from hbp_engine.sources.signals import reader_for


async def async_tell(
    hass: HomeAssistant, entry: ConfigEntry, name: str, rows: Sequence[Row], now: float
) -> None:
    """Fill an empty store from the household's rows and a story."""
    config = async_resolve_config(hass, entry)

    async def history() -> Iterable[Observation]:
        events = await hass.async_add_executor_job(_events, config, name, rows, now)
        return cast("list[Observation]", events)

    options = {key: value for key, value in config.options.items() if key != "care"}
    runner = Runner(config.profile, store_of(hass, entry), options=options)
    await runner.load(history)
    await runner.start()
    await runner.stop()


def _events(config: ResolvedConfig, name: str, rows: Sequence[Row], now: float) -> list[Event]:
    readers = {entity_id: reader_for(source) for entity_id, source in config.sources.items()}
    events = STORIES[name].tell(config.profile, now)
    for row in rows:
        if reader := readers.get(row.entity_id):
            events += reader.read(row.time, row.state)
    return sorted(events, key=attrgetter("time"))
