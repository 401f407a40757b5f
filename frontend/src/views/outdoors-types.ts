/** Latitude and longitude. */
export type Point = [number, number];

export type RouteStatus = "learning" | "no_walk" | "usual" | "unsure" | "unusual" | "unknown";

export interface Walk {
  /** In metres. */
  value: number;
  start: number;
  end: number;
  mean_speed: number;
  fast_speed: number;
  climb: number | null;
  path: Point[];
  flagged: boolean;
  link: string;
}

export interface Place {
  id: string;
  name: string;
  latitude: number;
  longitude: number;
  days: number;
  home: boolean;
  vigorous: boolean;
  link: string;
}

export interface OutdoorsView {
  now: number;
  status: RouteStatus;
  learned: number;
  /** What is still watched of somebody whose walks vary. */
  watch: "full" | "loosened" | "patterns" | "none";
  position: { time: number; point: Point; accuracy: number; link: string } | null;
  trail: { start: number; path: Point[] } | null;
  walks: Walk[];
  routes: { path: Point[]; walks: number }[];
  places: Place[];
  home: Point | null;
}
