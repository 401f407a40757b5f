"""Tells whoever taught a room how it went."""

from homeassistant.components import persistent_notification
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback

from hbp_engine import Profile
from hbp_engine.findings import RoomLesson, RoomQuality
from hbp_engine.runner import Update

from ..config.issues import plain
from ..const import DOMAIN


def confusions(quality: RoomQuality, profile: Profile) -> list[str]:
    """Say which rooms are taken for which."""
    return [
        f"{profile.room_name(room)} is taken for {profile.room_name(other)} {share}% of the time."
        for room, other, share in quality.confused
    ]


@callback
def async_report_lessons(
    hass: HomeAssistant, entry: ConfigEntry, profile: Profile, update: Update
) -> None:
    """Show a notification when a lesson has ended by itself."""
    for lesson in update.findings:
        if not (isinstance(lesson, RoomLesson) and lesson.outcome in ("done", "no_signal")):
            continue
        room, quality = profile.room_name(lesson.room or ""), update.latest(RoomQuality)
        if lesson.outcome == "no_signal":
            text = f"Nothing was heard from {room}. Check the room sources under Configure."
        elif quality is None or quality.value is None:
            text = f"{room} is learned. Teach another room to see how well they are told apart."
        else:
            text = f"{room} is learned. Rooms are told apart {quality.value}% of the time."
            text = " ".join([text, *confusions(quality, profile)])
        title = plain(f"Rooms for {entry.title}")
        persistent_notification.async_create(
            hass, plain(text), title, f"{DOMAIN}_{entry.entry_id}_lesson"
        )
