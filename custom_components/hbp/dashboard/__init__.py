"""The caregivers' panel and cards, and the websocket API behind them."""

from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from homeassistant.components import frontend, panel_custom, websocket_api
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant

from ..const import DOMAIN, LOGGER
from .commands import COMMANDS
from .subscription import ws_subscribe

_BUNDLE = Path(__file__).parent.parent / "www" / "hbp.js"
_URL = f"/{DOMAIN}_static/{_BUNDLE.name}"


async def async_setup_dashboard(hass: HomeAssistant) -> None:
    """Put the panel in every user's sidebar. What each may see is checked in the API."""
    for command in (ws_subscribe, *COMMANDS):
        websocket_api.async_register_command(hass, command)
    if frontend.DOMAIN not in hass.config.components:
        return
    if (version := await hass.async_add_executor_job(_fingerprint)) is None:
        LOGGER.error("There is no dashboard, as %s is missing: install a release's zip", _BUNDLE)
        return
    await hass.http.async_register_static_paths([StaticPathConfig(_URL, str(_BUNDLE))])
    frontend.add_extra_js_url(hass, url := f"{_URL}?v={version}")
    try:
        await panel_custom.async_register_panel(
            hass,
            frontend_url_path=DOMAIN,
            webcomponent_name="hbp-panel",
            sidebar_title="Care",
            sidebar_icon="mdi:account-heart",
            module_url=url,
        )
    except ValueError:
        LOGGER.error("There is no dashboard, as another panel has the address /%s", DOMAIN)


def _fingerprint() -> str | None:
    """Name the bundle's content, so that browsers can keep it until it changes."""
    with suppress(OSError):  # The caller reports a missing bundle.
        return sha256(_BUNDLE.read_bytes()).hexdigest()[:12]
    return None
