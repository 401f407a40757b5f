"""Repairs: what an administrator has to put right."""

from collections.abc import Mapping

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN


@callback
def async_set_issue(
    hass: HomeAssistant,
    entry: ConfigEntry,
    key: str,
    details: Mapping[str, str] | None,
    *,
    about: str = "",
    persistent: bool = False,
) -> None:
    """Raise the entry's repair `key` with these placeholders, or with None, withdraw it."""
    issue_id = f"{entry.entry_id}_{key}{about}"
    if details is None:
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    # Home Assistant adds the placeholders of a persistent repair to the diagnostics.
    placeholders = details if persistent else {"name": entry.title, **details}
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        is_persistent=persistent,
        severity=ir.IssueSeverity.ERROR,
        translation_key=key,
        translation_placeholders={key: plain(text) for key, text in placeholders.items()},
    )


@callback
def async_delete_issues(hass: HomeAssistant, entry: ConfigEntry, key: str = "") -> None:
    """Withdraw an entry's repairs: those with a key, or all."""
    for domain, issue_id in list(ir.async_get(hass).issues):
        if domain == DOMAIN and issue_id.startswith(f"{entry.entry_id}_{key}"):
            ir.async_delete_issue(hass, DOMAIN, issue_id)


_LOOK_ALIKES = str.maketrans("<>[]`*", "\u2039\u203a()'\u2217")


def plain(text: str) -> str:
    """Keep a user's text from becoming a link, an image or a tag where Markdown is shown.

    Look-alikes stand in for the marks, because the same text also goes into plain titles.
    """
    return text.translate(_LOOK_ALIKES)
