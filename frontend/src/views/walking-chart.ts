/** A measure's days as dots, with their running median, over the usual range. */
import { css, html, nothing, svg } from "lit";

import { shiftDate, type Format } from "../format";
import { chartFrame, lineChartStyles } from "../ui/line-chart";
import type { Chart, Measure } from "./walking-types";
import { figure, withUnit } from "./walking-words";

const DAY_MS = 86_400_000;
const FEWEST_DAYS = 28;
/** The median takes in so many days on either side, and the line breaks at a longer gap. */
const REACH = 3;

function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;
}

export function trendChart(format: Format, measure: Measure, { days }: Chart, today: string) {
  const { t } = format;
  const { usual } = measure;
  const points = days.map(([date, value]) => ({
    date,
    value,
    age: (Date.parse(today) - Date.parse(date)) / DAY_MS,
  }));
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return html`<p class="muted">${t("verdict.no_data")}</p>`;

  const span = Math.max(first.age, FEWEST_DAYS);
  const values = [...points.map(({ value }) => value), ...(usual ? [usual.low, usual.high] : [])];
  // The margin keeps a steady walker's small wobbles from filling the chart.
  const bottom = Math.floor(9.3 * Math.min(...values)) / 10;
  const top = Math.ceil(10.7 * Math.max(...values) + 0.01) / 10;
  const x = (age: number) => 100 - (100 * age) / span;
  const y = (value: number) => (100 * (top - value)) / (top - bottom);
  const line = points.map(({ age }, index) => {
    const near = points.filter((point) => Math.abs(point.age - age) <= REACH);
    const joined = (points[index - 1]?.age ?? Infinity) - age <= 2 * REACH;
    return `${joined ? "L" : "M"}${x(age)} ${y(median(near.map(({ value }) => value)))}`;
  });
  const levels = [top, (top + bottom) / 2, bottom];
  const dates = [span, span >> 1, 0].map((age) => format.date(shiftDate(today, -age)));
  const ends = [first, last].map(
    ({ date, value }) => `${format.date(date)}: ${withUnit(format, measure, value)}`,
  );
  const band = usual
    ? svg`<rect width="100" y=${y(usual.high)} height=${y(usual.low) - y(usual.high)} />`
    : nothing;
  const dots = points.map(({ age, value }) => `M${x(age)} ${y(value)}h0.01`);
  const chart = chartFrame({
    description: ends.join("; "),
    levels: levels.map((level) => figure(format, measure, level)),
    labels: dates,
    shapes: svg`${band}<path class="days" d=${dots.join("")} /><path class="line" d=${line.join("")} />`,
  });
  return html`${chart}
    <ul class="legend">
      <li><span class="speck"></span>${t("walking.a_day")}</li>
      <li><span class="trend"></span>${t("walking.trend")}</li>
      ${usual ? html`<li><span class="band"></span>${t("routine.usual_range")}</li>` : nothing}
    </ul>`;
}

export const trendChartStyles = [
  lineChartStyles,
  css`
    .plot rect {
      fill: var(--primary-color);
      opacity: 0.2;
    }
    .plot .days {
      stroke: var(--muted);
      stroke-width: 4;
      stroke-linecap: round;
    }
    .speck {
      width: 4px;
      height: 4px;
      border-radius: 50%;
      background: var(--muted);
    }
    .trend {
      width: 20px;
      border-top: 2px solid var(--primary-color);
    }
  `,
];
