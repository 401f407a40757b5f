import assert from "node:assert/strict";
import { test } from "node:test";

import { translator } from "../src/i18n";
import { TrackColours, totals } from "../src/ui/track-colours";

test("time out of the home is not also counted in the last room", () => {
  const colours = new TrackColours(translator("en"), { hall: "Hall" });
  const strokes = colours.places({
    room: [[0, 100, "hall"]],
    whereabouts: [
      [0, 20, "home"],
      [20, 50, "out"],
    ],
  });
  assert.deepEqual(
    totals(strokes).map(([{ label }, seconds]) => [label, seconds]),
    [
      ["Hall", 70],
      ["Out", 30],
    ],
  );
});

test("a task keeps the name that it was given, and is drawn over the time between tasks", () => {
  const strokes = new TrackColours(translator("en"), {}).track("task", [
    [0, 10, "iPad_time"],
    [10, 90, "none"],
  ]);
  assert.deepEqual(
    strokes.map(([, , { label }]) => label),
    ["No task", "iPad_time"],
  );
});
