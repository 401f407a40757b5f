import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import {
  mdiAccessPoint,
  mdiAccountGroupOutline,
  mdiAlertOutline,
  mdiBattery,
  mdiBatteryAlertVariantOutline,
  mdiBedOutline,
  mdiCalendarSyncOutline,
  mdiCellphone,
  mdiCheck,
  mdiCircleHalfFull,
  mdiClipboardCheckOutline,
  mdiClose,
  mdiCogOutline,
  mdiDoor,
  mdiDownload,
  mdiFloorPlan,
  mdiLightbulbOnOutline,
  mdiMotionSensor,
  mdiPause,
  mdiPowerPlugOutline,
  mdiSchoolOutline,
  mdiShieldAccountOutline,
  mdiSleep,
  mdiMapOutline,
  mdiWalk,
  mdiHelp,
  mdiTimerSand,
  mdiWatch,
} from "@mdi/js";

import { SETTINGS } from "../paths";
import type { CoverageView, NextStep, SourceHealth, Watched } from "../types";
import { download } from "../ui/files";
import { VERDICTS } from "../ui/looks";
import { card, chip, icon, item, link, progress, type Look } from "../ui/parts";
import "./rooms";
import { View } from "./view";

const LOW_BATTERY = 20;
const STATES: Record<Watched["state"] | SourceHealth["state"], Look> = {
  on: ["good", mdiCheck],
  ok: ["good", mdiCheck],
  partly: ["warn", mdiCircleHalfFull],
  learning: ["info", mdiSchoolOutline],
  paused: ["none", mdiPause],
  unknown: ["none", mdiHelp],
  quiet: ["none", mdiSleep],
  asleep: ["good", mdiSleep],
  battery: ["warn", mdiBatteryAlertVariantOutline],
  noisy: ["warn", mdiAlertOutline],
  stuck: ["bad", mdiAlertOutline],
  silent: ["bad", mdiClose],
  off: ["warn", mdiClose],
  offline: ["bad", mdiClose],
};
const TOPICS: Record<Watched["key"], string> = {
  falls: mdiShieldAccountOutline,
  silence: mdiTimerSand,
  routine: mdiCalendarSyncOutline,
  rooms: mdiFloorPlan,
  outings: mdiDoor,
  outdoors: mdiMapOutline,
  walking: mdiWalk,
  tasks: mdiClipboardCheckOutline,
  family: mdiAccountGroupOutline,
};
const ROLES: Partial<Record<string, string>> = {
  motion: mdiMotionSensor,
  presence: mdiMotionSensor,
  entrance: mdiDoor,
  door: mdiDoor,
  bed: mdiBedOutline,
  appliance: mdiPowerPlugOutline,
  phone: mdiCellphone,
  body_motion: mdiWatch,
};
const IN_SETTINGS: NextStep[] = [
  "repair",
  "add_sensors",
  "add_caregiver",
  "watch_falls",
  "add_door",
];

@customElement("hbp-coverage")
export class Coverage extends View {
  private readonly view = this.request(() => this.api.get("coverage"));

  protected content() {
    return this.answer(
      this.view,
      (view) =>
        html`${this.nextStep(view)}
          <div class="columns">
            <div class="stack">${this.watched(view)}${this.sources(view)}</div>
            <div class="stack">
              ${this.learning(view)}
              <hbp-rooms
                .session=${this.session}
                .person=${this.person}
                .rooms=${view.rooms}
                @forgotten=${() => this.view.refresh()}
              ></hbp-rooms>
              ${this.data()}
            </div>
          </div>`,
    );
  }

  private nextStep({ next_step: step }: CoverageView) {
    const { t } = this;
    if (!step) return nothing;
    const settings = this.isAdmin
      ? link(t("coverage.configure"), step.key === "repair" ? "/config/repairs" : SETTINGS, {
          kind: "filled",
        })
      : t("coverage.ask_admin");
    const action =
      step.key === "test_alert"
        ? this.testAlert("filled")
        : IN_SETTINGS.includes(step.key) && settings;
    return html`<section class="banner stack">
      <div class="row">
        ${icon(mdiLightbulbOnOutline)}
        <h2>${t("coverage.next")}</h2>
      </div>
      <p>${t(`next.${step.key}`, { name: step.name })}</p>
      ${action ? html`<div>${action}</div>` : nothing}
    </section>`;
  }

  private testAlert(kind?: "filled") {
    return this.action(this.t("coverage.test"), () => this.api.call("test_alert"), { kind });
  }

  private state(state: keyof typeof STATES) {
    const old = this.session.stale || this.view.failure;
    return old
      ? chip(VERDICTS.stale, this.t("unknown"))
      : chip(STATES[state], this.t(`state.${state}`));
  }

  private watched({ watched, limits, next_step: step }: CoverageView) {
    const said = (prefix: string) =>
      limits
        .filter((key) => key.startsWith(prefix))
        .map((key) => this.t(`limit.${key}`))
        .join(" ");
    const notes: Record<string, string> = { falls: said("falls_"), outdoors: said("routes_") };
    const others = limits.filter((key) => !/^(falls|routes)_/.test(key));
    const rows = watched.map(({ key, state }) =>
      item(["info", TOPICS[key]], this.t(`watched.${key}`), notes[key] ?? "", this.state(state)),
    );
    return card(
      this.t("coverage.watched"),
      html`<ul class="list">
          ${rows}
        </ul>
        ${others.map((key) => html`<p class="muted">${this.t(`limit.${key}`)}</p>`)}
        ${step?.key === "test_alert" ? nothing : html`<div>${this.testAlert()}</div>`}`,
    );
  }

  private sources({ sources }: CoverageView) {
    const { t } = this;
    const body = sources.length
      ? html`<ul class="list">
          ${sources.map((source) => this.source(source))}
        </ul>`
      : html`<p class="muted">${t("coverage.no_sources")}</p>`;
    return card(t("coverage.sources"), body);
  }

  private source({ name, role, room, state, last_seen: seen, battery }: SourceHealth) {
    const { format, t } = this;
    const about = [
      t.maybe(`role.${role}`) ?? t("role.other"),
      room,
      seen === null ? t("coverage.never") : format.ago(seen, this.session.now),
    ];
    const charge =
      battery === null
        ? nothing
        : chip(
            battery <= LOW_BATTERY ? ["warn", mdiBatteryAlertVariantOutline] : ["none", mdiBattery],
            `${t("coverage.battery")} ${format.percent(battery)}`,
          );
    const detail = html`<div class="wrap">${about.filter(Boolean).join(" · ")}${charge}</div>`;
    return item(["none", ROLES[role] ?? mdiAccessPoint], name, detail, this.state(state));
  }

  private learning({ learning: { percent, days, needed } }: CoverageView) {
    const { t } = this;
    return card(
      t("now.learned"),
      html`${progress(t("now.learned"), percent)}
        <p class="muted">
          ${t(percent < 100 ? "coverage.days" : "coverage.learned", { days, needed })}
        </p>`,
      html`<strong>${this.format.percent(percent)}</strong>`,
    );
  }

  private data() {
    const { t } = this;
    const { name } = this.person;
    const save = (format: "json" | "csv") =>
      this.action(t("data.export", { format: format.toUpperCase() }), () => this.export(format), {
        icon: mdiDownload,
      });
    const admin = [
      link(t("coverage.configure"), SETTINGS, { icon: mdiCogOutline }),
      this.action(t("data.erase"), () => this.api.call("erase"), {
        tone: "bad",
        question: { text: t("data.erase_text", { name }), danger: true },
      }),
    ];
    return card(
      t("data.title"),
      html`<p class="muted">${t("data.text", { name })}</p>
        <div class="wrap">${save("json")}${save("csv")}${this.isAdmin ? admin : nothing}</div>`,
    );
  }

  private async export(format: "json" | "csv") {
    const data = await this.api.call("export", { format }, true);
    const stem = `${this.person.name}-${this.person.today}`;
    if (format === "json") download(`${stem}.json`, "application/json", JSON.stringify(data));
    else {
      for (const [table, text] of Object.entries(data as Record<string, string>)) {
        download(`${stem}-${table}.csv`, "text/csv", text);
      }
    }
  }
}
