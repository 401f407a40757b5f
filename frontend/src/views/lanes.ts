/** A day's ribbon above the usual day's. */
import { css, html, nothing } from "lit";

import type { Format } from "../format";
import type { DayView } from "../types";
import { alertLook, nameOf } from "../ui/looks";
import type { Stroke } from "../ui/track-colours";
import { icon } from "../ui/parts";
import { axis, legend, position, ribbon, ribbonStyles } from "../ui/ribbon";

export function lanes(
  format: Format,
  { day }: DayView,
  now: number,
  actual: Stroke[],
  usual: Stroke[],
  withAlerts = true,
) {
  const { t } = format;
  const name = t(now < day.end ? "tab.today" : "day.this");
  const pins = (withAlerts ? day.alerts : []).map((alert) => {
    const [tone, path] = alertLook(alert);
    const label = `${nameOf(t, "kind", alert.kind)}, ${format.time(alert.time)}`;
    return html`<span
      class="ink tone-${tone}"
      style="left:${position(day, alert.time)}"
      role="img"
      aria-label=${label}
      title=${label}
      >${icon(path)}</span
    >`;
  });
  return html`<div class="lanes">
      ${pins.length ? html`<div class="pins">${pins}</div>` : nothing}
      <span class="lane">${name}</span>${ribbon(format, day, actual, { name, now })}
      ${
        usual.length
          ? html`<span class="lane muted">${t("day.usual")}</span>
              ${ribbon(format, day, usual, { name: t("day.usual"), thin: true })}`
          : nothing
      }
      ${axis(format, day)}
    </div>
    ${legend(format, actual, usual)}`;
}

export const laneStyles = [
  ribbonStyles,
  css`
    .lanes {
      display: grid;
      grid-template-columns: auto 1fr;
      gap: 4px 8px;
      align-items: center;
    }
    .lane {
      grid-column: 1;
      font-size: 0.86rem;
    }
    .lanes .axis,
    .pins {
      grid-column: 2;
    }
    .pins {
      position: relative;
      height: 20px;
    }
    .pins span {
      position: absolute;
      transform: translateX(-50%);
    }
  `,
];
