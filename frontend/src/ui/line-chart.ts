import { css, html, nothing, svg, type SVGTemplateResult } from "lit";

export interface Point {
  label: string;
  /** Null breaks the line. */
  value: number | null;
  limit: number | null;
}

export function isAbove({ value, limit }: Pick<Point, "value" | "limit">): boolean {
  return value !== null && limit !== null && value >= limit;
}

interface Frame {
  description: string;
  /** The figures at the top, the middle and the bottom. */
  levels: (string | number)[];
  /** Spread along the horizontal axis. */
  labels: string[];
  /** Drawn in a box of 100 by 100, which is stretched to fit. */
  shapes: SVGTemplateResult;
  /** Laid over the shapes, and not stretched. */
  markers?: unknown;
}

/** The axes and grid of a line chart. The element that shows it needs `lineChartStyles`. */
export function chartFrame({ description, levels, labels, shapes, markers }: Frame) {
  return html`<div class="chart" role="img" aria-label=${description}>
    <div class="levels">${levels.map((level) => html`<span>${level}</span>`)}</div>
    <div class="plot">
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <path class="grid" d="M0 0H100M0 50H100M0 100H100" />
        ${shapes}
      </svg>
      ${markers}
    </div>
    <div class="labels">${labels.map((label) => html`<span>${label}</span>`)}</div>
  </div>`;
}

/** Values from 0 to `top` against a dashed limit. Those that reach it are diamonds. */
export function lineChart(points: Point[], top: number, description: string) {
  const x = (index: number) => (100 * (index + 0.5)) / points.length;
  const y = (value: number) => 100 - (100 * value) / top;
  const path = (key: "value" | "limit") =>
    points
      .map(({ [key]: value }, index) => {
        const joined = typeof points[index - 1]?.[key] === "number";
        return value === null ? "" : `${joined ? "L" : "M"}${x(index)} ${y(value)}`;
      })
      .join("");
  const labels = new Set([points[0], points[points.length >> 1], points.at(-1)]);
  return chartFrame({
    description,
    levels: [top, top / 2, 0],
    labels: [...labels].map((point) => point?.label ?? ""),
    shapes: svg`<path class="limit" d=${path("limit")} /><path class="line" d=${path("value")} />`,
    markers: points.map((point, index) =>
      point.value === null
        ? nothing
        : html`<span
            class="point ${isAbove(point) ? "above" : ""}"
            style="left:${x(index)}%;top:${y(point.value)}%"
            title="${point.label}: ${Math.round(point.value)}"
          ></span>`,
    ),
  });
}

export const lineChartStyles = css`
  .chart {
    display: grid;
    grid-template: 170px auto / auto 1fr;
    gap: 8px;
    color: var(--muted);
    font-size: 0.8rem;
  }
  .levels,
  .labels {
    display: flex;
    justify-content: space-between;
  }
  .levels {
    flex-direction: column;
    margin: -0.5em 0;
    line-height: 1;
    text-align: end;
  }
  .labels {
    grid-column: 2;
  }
  .plot {
    position: relative;
  }
  .plot svg {
    position: absolute;
    width: 100%;
    height: 100%;
    overflow: visible;
  }
  .plot path {
    fill: none;
    stroke: var(--line);
    vector-effect: non-scaling-stroke;
  }
  .plot .line {
    stroke: var(--primary-color);
    stroke-width: 2;
    stroke-linejoin: round;
  }
  .plot .limit {
    stroke: var(--muted);
    stroke-width: 1.5;
    stroke-dasharray: 5 4;
  }
  .dashes {
    width: 20px;
    border-top: 2px dashed var(--muted);
  }
  .point {
    position: absolute;
    width: 7px;
    height: 7px;
    border-radius: 50%;
    background: var(--primary-color);
    transform: translate(-50%, -50%);
  }
  .above {
    display: inline-block;
    width: 9px;
    height: 9px;
    border: 1px solid var(--primary-text-color);
    border-radius: 1px;
    background: var(--warning-color);
    transform: rotate(45deg);
  }
  .point.above {
    transform: translate(-50%, -50%) rotate(45deg);
  }
`;
