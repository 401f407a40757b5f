"""Buttons for the family's answers."""

from collections.abc import Callable
from dataclasses import dataclass

from homeassistant.components.button import ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from hbp_engine.observations import AcceptRoutine, AllIsWell, Command

from .coordinator import HbpConfigEntry
from .entity import HbpEntity

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class HbpButtonDescription(ButtonEntityDescription):
    """A button that gives the engine a command."""

    command: Callable[[float], Command]


BUTTONS = (
    HbpButtonDescription(key="im_ok", command=AllIsWell),
    HbpButtonDescription(
        key="accept_routine", entity_category=EntityCategory.CONFIG, command=AcceptRoutine
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the buttons."""
    async_add_entities(HbpButton(entry.runtime_data, description) for description in BUTTONS)


class HbpButton(HbpEntity, ButtonEntity):
    """Gives its command when pressed."""

    entity_description: HbpButtonDescription

    async def async_press(self) -> None:
        await self.coordinator.async_command(self.entity_description.command)
