/** Each value of a track has a name, a colour and a pattern, so that colour is never the only cue. */
import type { Translate } from "../i18n";
import type { Span, Tracks } from "../types";
import { nameOf } from "./looks";

export interface Swatch {
  label: string;
  background: string;
}
export type Stroke = [from: number, to: number, swatch: Swatch];

const MARK = "rgb(255 255 255 / 34%)";
const stripes = (angle: number, colour = MARK) =>
  `repeating-linear-gradient(${angle}deg, ${colour} 0 1.5px, transparent 1.5px 6px),`;
const dots = (gap: number) =>
  `radial-gradient(${MARK} 1.4px, transparent 1.7px) 0 0 / ${gap}px ${gap}px,`;
const DOTS = dots(5);
// No upright stripes: they would read as short stays.
const PATTERNS = [DOTS, "", stripes(45), stripes(0), stripes(135), dots(10), DOTS + stripes(45)];
const COLOURS = [
  "#f2708f",
  "#8796e3",
  "#c9a08c",
  "#ffb74d",
  "#c79be0",
  "#7fd0e6",
  "#d9cb5a",
  "#4db6ac",
];

const nth = (index: number) =>
  `${PATTERNS[index % PATTERNS.length] ?? ""}${COLOURS[index % COLOURS.length] ?? ""}`;

const GAP = `${stripes(135, "#8a8a8a")}#d4d4d4`;
const RESTING = "#c3d0d9";
const NO_TASK = "none";
const FIXED: Partial<Record<string, string>> = {
  "whereabouts.home": RESTING,
  "whereabouts.out": `${stripes(45)}${stripes(135)}#6cbf73`,
  "task.none": RESTING,
  "sleep.false": RESTING,
  "sleep.true": `${DOTS}#8f9fe8`,
  "activity.still": RESTING,
  "activity.lying": `${DOTS}#8f9fe8`,
  "activity.walking": `${stripes(45)}#ff9f5a`,
  "activity.falling": `${stripes(135)}#ff7b72`,
};
const ACTIVITIES = [
  "sitting",
  "cycling",
  "vehicle",
  "standing",
  "stairs_up",
  "stairs_down",
  "running",
  "sitting_on_ground",
  "on_all_fours",
  "going_down",
  "standing_up",
];

function without(spans: Span[], [start, end]: Span): Span[] {
  return spans
    .flatMap(([from, to, value]): Span[] => [
      [from, Math.min(to, start), value],
      [Math.max(from, end), to, value],
    ])
    .filter(([from, to]) => from < to);
}

export class TrackColours {
  private readonly swatches = new Map<string, Swatch>();
  private readonly taught = new Map<string, Swatch>();

  constructor(
    private readonly t: Translate,
    private readonly rooms: Record<string, string>,
  ) {
    this.swatches.set("gap.", { label: t("day.gap"), background: GAP });
  }

  track(name: string, spans: Span[] = []): Stroke[] {
    if (name === "task") return this.tasks(spans);
    return spans.map(([from, to, value]) => [from, to, this.swatch(name, value)]);
  }

  gaps(gaps: [number, number][]): Stroke[] {
    return gaps.map(([from, to]) => [from, to, this.swatch("gap", "")]);
  }

  /** A whole day in one lane: the rooms or, failing those, being at home; and the outings. */
  places({ room, whereabouts }: Tracks): Stroke[] {
    if (!room?.length) return this.track("whereabouts", whereabouts);
    const outings = whereabouts?.filter(([, , value]) => value === "out") ?? [];
    return [
      ...this.track("room", outings.reduce(without, room)),
      ...this.track("whereabouts", outings),
    ];
  }

  /** Tasks are brief, so they are drawn over the time between them. Their names are the family's. */
  private tasks(spans: Span[]): Stroke[] {
    const between = spans.filter(([, , value]) => value === NO_TASK);
    const done = spans.filter(([, , value]) => value !== NO_TASK);
    return [...between, ...done].map(([from, to, value]) => {
      if (value === NO_TASK) return [from, to, this.swatch("task", value)];
      const swatch = this.taught.get(value) ?? { label: value, background: nth(this.taught.size) };
      this.taught.set(value, swatch);
      return [from, to, swatch];
    });
  }

  private swatch(track: string, value: string): Swatch {
    const key = `${track}.${value}`;
    const order = track === "room" ? Object.keys(this.rooms).sort() : ACTIVITIES;
    const swatch = this.swatches.get(key) ?? {
      label: (track === "room" ? this.rooms[value] : undefined) ?? nameOf(this.t, track, value),
      background: FIXED[key] ?? nth(order.includes(value) ? order.indexOf(value) : order.length),
    };
    this.swatches.set(key, swatch);
    return swatch;
  }
}

/** The seconds spent in each swatch, the longest first. */
export function totals(strokes: Stroke[]): [Swatch, number][] {
  const seconds = new Map<Swatch, number>();
  for (const [from, to, swatch] of strokes)
    seconds.set(swatch, (seconds.get(swatch) ?? 0) + to - from);
  return [...seconds].sort((a, b) => b[1] - a[1]);
}
