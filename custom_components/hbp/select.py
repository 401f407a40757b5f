"""The select with which a room is taught."""

from functools import partial

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from hbp_engine.findings import RoomLesson
from hbp_engine.observations import TeachRoom

from .coordinator import HbpConfigEntry
from .entity import HbpEntity

PARALLEL_UPDATES = 0

TEACH_ROOM = SelectEntityDescription(key="teach_room", entity_category=EntityCategory.CONFIG)
_IDLE = "-"


async def async_setup_entry(
    hass: HomeAssistant, entry: HbpConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    """Add the select."""
    async_add_entities([HbpTeachRoom(entry.runtime_data, TEACH_ROOM)])


class HbpTeachRoom(HbpEntity, SelectEntity):
    """Choosing an area starts a lesson in it, and it returns to "-" when that is over."""

    @property
    def options(self) -> list[str]:
        return [_IDLE, *sorted(self.coordinator.config.profile.rooms.values())]

    @property
    def current_option(self) -> str:
        lesson = self.coordinator.data.latest(RoomLesson)
        room = lesson.room if lesson and lesson.outcome == "running" else None
        return self.coordinator.config.profile.rooms.get(room or "", _IDLE)

    async def async_select_option(self, option: str) -> None:
        rooms = self.coordinator.config.profile.rooms
        room = next((area_id for area_id, name in rooms.items() if name == option), None)
        await self.coordinator.async_command(partial(TeachRoom, room=room), self._context)
