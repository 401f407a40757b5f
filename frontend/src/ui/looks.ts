/** The colour and icon of each state. */
import {
  mdiAlert,
  mdiAlertOctagon,
  mdiBellRingOutline,
  mdiCalendarAlert,
  mdiCheckBold,
  mdiClipboardAlertOutline,
  mdiCloudOffOutline,
  mdiDoorOpen,
  mdiHandBackRight,
  mdiHelp,
  mdiLanDisconnect,
  mdiMotionSensorOff,
  mdiPause,
  mdiMapMarkerAlert,
  mdiHomeClock,
  mdiWalk,
  mdiWeatherNight,
  mdiPowerPlugOffOutline,
  mdiSchoolOutline,
  mdiWrenchOutline,
} from "@mdi/js";

import { capitalise } from "../format";
import type { Translate } from "../i18n";
import type { Verdict } from "../sentence";
import type { Level } from "../types";
import type { Look, Tone } from "./parts";

export const VERDICTS: Record<Verdict, Look> = {
  ok: ["good", mdiCheckBold],
  learning: ["info", mdiSchoolOutline],
  attention: ["warn", mdiAlert],
  possible_fall: ["warn", mdiAlert],
  emergency: ["bad", mdiAlertOctagon],
  no_data: ["warn", mdiHelp],
  stopped: ["warn", mdiPowerPlugOffOutline],
  paused: ["none", mdiPause],
  stale: ["none", mdiCloudOffOutline],
};

const LEVELS: Record<Level, Tone> = { notice: "info", warning: "warn", urgent: "bad" };
const KINDS: Partial<Record<string, string>> = {
  fall: mdiAlertOctagon,
  help: mdiHandBackRight,
  inactivity: mdiMotionSensorOff,
  no_data: mdiHelp,
  routine_change: mdiCalendarAlert,
  monitoring_fault: mdiWrenchOutline,
  sensor_offline: mdiLanDisconnect,
  sensor_fault: mdiWrenchOutline,
  night_exit: mdiWeatherNight,
  door_open: mdiDoorOpen,
  unusual_place: mdiMapMarkerAlert,
  unusual_route: mdiMapMarkerAlert,
  late_home: mdiHomeClock,
  gait_change: mdiWalk,
  missed_task: mdiClipboardAlertOutline,
  test: mdiBellRingOutline,
};

export function alertLook({ kind, level }: { kind: string; level: Level }): Look {
  return [LEVELS[level], KINDS[kind] ?? mdiAlert];
}

/** The name of a value in a group of strings. A plugin's own is made from its id. */
export function nameOf(t: Translate, group: string, id: string): string {
  return t.maybe(`${group}.${id}`) ?? capitalise(id.replaceAll("_", " "));
}
