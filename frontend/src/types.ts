/** What the websocket API sends. Times are epoch seconds, and dates are local, in ISO 8601. */

export type Condition = "learning" | "ok" | "attention" | "emergency" | "no_data" | "paused";
export type Level = "notice" | "warning" | "urgent";

/** An event of `hbp/subscribe`: sent on every change, and at least every `heartbeat` seconds. */
export interface Snapshot {
  time: number;
  heartbeat: number;
  /** The home's, in which days begin and end. */
  time_zone: string;
  /** Only those whom the user may see, whoever most needs attention first. */
  people: Person[];
}

export interface Person {
  entry_id: string;
  name: string;
  /** False while monitoring starts, or if it has failed. The status is then `no_data`. */
  running: boolean;
  status: Condition;
  reason: string;
  /** What is not being watched, as a sentence; empty if nothing is missing. */
  gap: string;
  today: string;
  room: string | null;
  /** `place` names where they are, if it has a name. */
  out: { since: number; place: string | null } | null;
  activity: string | null;
  /** The taught task that is under way. */
  task: string | null;
  take: Take | null;
  asleep: boolean;
  away: boolean;
  last_active: number | null;
  steps: number | null;
  /** In percent. */
  learned: number;
  fall_suspected: boolean;
  phone_number: string | null;
  /** Gravest first. */
  alerts: OpenAlert[];
  lesson: Lesson | null;
}

export interface OpenAlert {
  id: string;
  kind: string;
  /** It has nothing to do with where the person is now. */
  placeless: boolean;
  level: Level;
  message: string;
  time: number;
  /** The address of a map of where the person is. */
  map: string | null;
  stage: "new" | "asked" | "telling" | "acknowledged";
  /** What has come of it so far, as a sentence. */
  note: string;
  /** When the next person is told. */
  due: number | null;
  /** "All is well" does not end it. */
  lasting: boolean;
  told: Told[];
}

export interface Told {
  name: string;
  /** It is the monitored person, who was asked. */
  person: boolean;
  /** False if the message could not be sent. */
  reached: boolean;
}

export interface Lesson {
  area_id: string | null;
  percent: number;
  outcome: "running" | "done" | "no_signal" | "cancelled";
}

/** The latest recording of a task. */
export interface Take {
  stage: "waiting" | "recording" | "learning" | "kept" | "refused" | "cancelled";
  /** When it reached this stage. */
  time: number;
  task: string;
  /** Of the wait while `waiting`, and then of the recording. */
  began: number;
  ends: number | null;
  /** Why it was refused, as a sentence. */
  reason: string;
}

/** From a time, to a time, a value. */
export type Span = [number, number, string];

/**
 * Spans by track: `room` (ids), `activity`, `whereabouts` (`home`, `out`), `sleep` (`true`,
 * `false`), `task` (names, `none`), `movement` and `status`. Plugins can add others. Where a value
 * was unknown there is no span.
 */
export type Tracks = Partial<Record<string, Span[]>>;

export interface Day {
  date: string;
  start: number;
  end: number;
  tracks: Tracks;
  /** When nothing was watching, up to the present. No track has a span there. */
  gaps: [number, number][];
  score: number | null;
  threshold: number | null;
  reasons: string[];
  /** The reason for which the family has marked the day as unusual. It may be empty. */
  unusual: string | null;
  alerts: { id: string; kind: string; level: Level; time: number }[];
}

export interface FeatureRange {
  key: string;
  label: string;
  /** `minutes` is a duration, `clock` is minutes after midnight (it can pass 1440). */
  unit: string;
  direction: "up" | "down" | "both";
  group: string;
  /** The 10th, 50th and 90th percentiles of the learned days; null with too few. */
  low: number | null;
  usual: number | null;
  high: number | null;
}

/** `hbp/day {entry_id, date?}` */
export interface DayView {
  day: Day;
  /** The commonest value at each time of day, laid over this day. Empty with too few days. */
  usual: Tracks;
  usual_days: number;
  /** Names by id. */
  rooms: Record<string, string>;
  /** The first day on record. */
  first: string;
}

/** `hbp/routine {entry_id, until?, days?}` */
export interface RoutineView {
  /** Every day of the period, oldest first, without activities or the shortest stays. */
  days: Day[];
  rooms: Record<string, string>;
  first: string;
  features: FeatureRange[];
  /** Features by date and key. Today's are those so far. */
  values: Partial<Record<string, Partial<Record<string, number>>>>;
}

/** `hbp/history {entry_id, before?}`, newest first. `before` asks for the next page. */
export interface HistoryView {
  alerts: PastAlert[];
  before: number | null;
}

export interface PastAlert {
  id: string;
  kind: string;
  level: Level;
  message: string;
  time: number;
  room: string | null;
  ended: number | null;
  outcome: "cleared" | "checked" | "false_alarm" | "replaced" | null;
  steps: AlertStep[];
}

export interface AlertStep {
  time: number;
  what: "asked" | "told" | "not_reached" | "escalated" | "acknowledged";
  who: string;
}

/** `hbp/coverage {entry_id}` */
export interface CoverageView {
  watched: Watched[];
  /** Why the sensors can't tell everything, even when they all work. */
  limits: (
    | "one_place"
    | "two_places"
    | "no_exits"
    | `falls_${"wrist" | "waist" | "chest" | "pocket" | "tags"}`
    | "routes_loosened"
    | "routes_patterns"
    | "routes_none"
  )[];
  sources: SourceHealth[];
  learning: { percent: number; days: number; needed: number };
  /** `name` is that of the source or the part concerned. */
  next_step: { key: NextStep; name: string } | null;
  rooms: {
    /** There is a radio source, so teaching can work. */
    teachable: boolean;
    areas: { id: string; name: string; taught: boolean }[];
    accuracy: number | null;
    /** A room's name, what it is taken for, and in what percentage of moments. */
    confused: [string, string, number][];
  };
}

export interface Watched {
  key:
    | "falls"
    | "silence"
    | "routine"
    | "rooms"
    | "outings"
    | "outdoors"
    | "walking"
    | "tasks"
    | "family";
  state: "on" | "partly" | "learning" | "paused" | "off";
}

export interface SourceHealth {
  name: string;
  /** A role of the engine, `phone` for a companion app, or `body_motion` for a stream. */
  role: string;
  room: string | null;
  state:
    "ok" | "asleep" | "unknown" | "quiet" | "battery" | "noisy" | "stuck" | "silent" | "offline";
  last_seen: number | null;
  battery: number | null;
}

export type NextStep =
  | "repair" // A detector has failed, or the store cannot be written.
  | "add_sensors"
  | "add_caregiver"
  | "fix_source"
  | "reset_source"
  | "charge_battery"
  | "test_alert"
  | "watch_falls"
  | "add_door"
  | "teach_rooms"
  | "wait";

/** `hbp/report {entry_id, days}`: one self-contained page. */
export interface ReportView {
  html: string;
}
