"""The options of a person."""

from typing import Any

import probatio
from homeassistant.config_entries import ConfigFlowResult, OptionsFlowWithReload
from homeassistant.const import PERCENTAGE
from homeassistant.helpers.selector import (
    BooleanSelector,
    NumberSelector,
    NumberSelectorConfig,
    SelectSelector,
    SelectSelectorConfig,
)

from .const import CONF_OTHERS, CONF_PATIENCE, CONF_ROUTINE_METHOD

DETECTION_SCHEMA = probatio.Schema(
    {
        probatio.Required(CONF_OTHERS, default=False): BooleanSelector(),
        probatio.Required(CONF_PATIENCE, default=100): NumberSelector(
            NumberSelectorConfig(min=50, max=200, step=10, unit_of_measurement=PERCENTAGE)
        ),
        probatio.Required(CONF_ROUTINE_METHOD, default="default"): SelectSelector(
            SelectSelectorConfig(
                options=["default", "published"], translation_key=CONF_ROUTINE_METHOD
            )
        ),
    }
)


class HbpOptionsFlow(OptionsFlowWithReload):
    """Changes how readily alerts are raised."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Show the options."""
        options = self.config_entry.options
        if user_input is not None:
            return self.async_create_entry(data=options | user_input)
        return self.async_show_form(
            step_id="init",
            data_schema=self.add_suggested_values_to_schema(DETECTION_SCHEMA, options),
        )
