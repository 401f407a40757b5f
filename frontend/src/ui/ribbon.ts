/** A day as a band of time, with its axis and legend. */
import { css, html, nothing } from "lit";
import { styleMap } from "lit/directives/style-map.js";

import type { Format } from "../format";
import { totals, type Stroke } from "./track-colours";

interface Period {
  start: number;
  end: number;
}

/** Narrower strokes have no room for a label on any screen. */
const LABELLED_SECONDS = 3000;

/** How far through a period a time is, as a CSS length. */
export function position({ start, end }: Period, time: number): string {
  return `${((100 * (time - start)) / (end - start)).toFixed(2)}%`;
}

export function describe(format: Format, strokes: Stroke[]): string {
  const parts = totals(strokes).map(
    ([{ label }, seconds]) => `${label} ${format.duration(seconds)}`,
  );
  return parts.join(", ") || format.t("verdict.no_data");
}

/** A `thin` ribbon has no labels. `now` draws a line at the present. */
export function ribbon(
  format: Format,
  day: Period,
  strokes: Stroke[],
  { name, thin = false, now = Infinity }: { name: string; thin?: boolean; now?: number },
) {
  const draw = ([from, to, { label, background }]: Stroke) => {
    const style = {
      left: position(day, from),
      width: position(day, day.start + to - from),
      background,
    };
    const title = `${label}, ${format.time(from)} – ${format.time(to)}`;
    const labelled = !thin && to - from >= LABELLED_SECONDS;
    // Roughly the width of the label, under which it is left out rather than cut.
    const text = html`<span style="--needs:${label.length * 0.56 + 0.6}em">${label}</span>`;
    return html`<div class="stroke" style=${styleMap(style)} title=${title}>
      ${labelled ? text : nothing}
    </div>`;
  };
  return html`<div
    class="ribbon ${thin ? "thin" : ""}"
    role="img"
    aria-label="${name}: ${describe(format, strokes)}"
  >
    ${strokes.map(draw)}
    ${now < day.end ? html`<div class="present" style="left:${position(day, now)}"></div>` : nothing}
  </div>`;
}

export function axis(format: Format, { start, end }: Period) {
  return html`<div class="axis" aria-hidden="true">
    ${format.ticks(start, end).map(({ share, label }) => {
      const shift = share < 0.05 ? 0 : share > 0.95 ? -100 : -50;
      return html`<span style="left:${share * 100}%;transform:translateX(${shift}%)"
        >${label}</span
      >`;
    })}
  </div>`;
}

/** Names the swatches of `timed`, each with its total, and those of `others`. */
export function legend(format: Format, timed: Stroke[], others: Stroke[] = []) {
  const seconds = new Map(totals(timed));
  const swatches = new Set([...seconds.keys(), ...totals(others).map(([swatch]) => swatch)]);
  return html`<ul class="legend">
    ${[...swatches].map((swatch) => {
      const total = seconds.get(swatch);
      return html`<li>
        <span class="swatch" style=${styleMap({ background: swatch.background })}></span>
        ${swatch.label}
        ${total ? html`<span class="muted">${format.duration(total)}</span>` : nothing}
      </li>`;
    })}
  </ul>`;
}

export const ribbonStyles = css`
  .ribbon {
    position: relative;
    height: 40px;
    overflow: hidden;
    border-radius: 6px;
    background: rgb(128 128 128 / 11%);
  }
  .ribbon.thin {
    height: 16px;
    border-radius: 4px;
  }
  .stroke {
    position: absolute;
    top: 0;
    bottom: 0;
    min-width: 1px;
    overflow: hidden;
    display: flex;
    align-items: center;
    justify-content: center;
  }
  .stroke span {
    max-width: calc((100% - var(--needs)) * 999);
    overflow: hidden;
    color: #111;
    font-size: 0.86rem;
    font-weight: 500;
    white-space: nowrap;
  }
  .present {
    position: absolute;
    top: 0;
    bottom: 0;
    border-left: 2px solid var(--primary-text-color);
  }
  .axis {
    container-type: inline-size;
    position: relative;
    height: 18px;
    color: var(--muted);
    font-size: 0.8rem;
  }
  @container (max-width: 230px) {
    .axis span:nth-child(even) {
      display: none;
    }
  }
  .axis span {
    position: absolute;
    white-space: nowrap;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 16px;
    font-size: 0.86rem;
    --icon: 16px;
  }
  .legend li {
    display: flex;
    align-items: center;
    gap: 6px;
  }
  .swatch {
    flex: none;
    width: 16px;
    height: 16px;
    border-radius: 4px;
  }
`;
