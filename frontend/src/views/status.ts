import { css, html, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import {
  mdiAccountAlertOutline,
  mdiAccountCheckOutline,
  mdiAccountQuestionOutline,
  mdiCheck,
  mdiEyeOffOutline,
  mdiInformationOutline,
  mdiMapMarkerOutline,
  mdiPhone,
  mdiTimerSand,
} from "@mdi/js";

import { follow } from "../hass";
import { pathTo } from "../paths";
import { sentence, verdictOf, whereabouts } from "../sentence";
import type { OpenAlert, Told } from "../types";
import { alertLook, nameOf, VERDICTS } from "../ui/looks";
import { english, icon, link, progress } from "../ui/parts";
import { styles } from "../ui/styles";
import { View } from "./view";

function line(path: string, text: unknown) {
  return text ? html`<li class="row">${icon(path)}<span class="grow">${text}</span></li>` : nothing;
}

/** A person's open alerts, then one sentence and one colour. */
@customElement("hbp-status")
export class Status extends View {
  /** The name leads to the person's own page. */
  @property({ type: Boolean }) linked = false;

  protected content() {
    const { alerts } = this.person;
    const draw = (grave: boolean) =>
      repeat(
        alerts.filter(({ level }) => (level !== "notice") === grave),
        ({ id }) => id,
        (alert) => this.alert(alert),
      );
    return html`${draw(true)}${this.summary()}${draw(false)}`;
  }

  private summary() {
    const { person, session, t } = this;
    const verdict = verdictOf(person, session.stale);
    const [tone, path] = VERDICTS[verdict];
    const explained = ["no_data", "stopped"].includes(verdict);
    const gap = session.stale ? "" : explained ? person.reason : person.gap;
    const name = this.linked
      ? html`<a href=${pathTo(person.entry_id, "now")} @click=${follow}>${person.name}</a>`
      : person.name;
    return html`<section class="card summary tone-${tone}">
      <div class="row">
        <span class="badge">${icon(path)}</span>
        <div class="grow">
          <h2>${name}</h2>
          <p class="verdict ink" role="status">${t(`verdict.${verdict}`)}</p>
        </div>
      </div>
      <p class="sentence">${sentence(person, this.format, session.now, session.stale)}</p>
      ${verdict === "learning" ? progress(t("now.learned"), person.learned) : nothing}
      ${
        gap
          ? html`<ul>
              ${line(mdiEyeOffOutline, english(gap))}
            </ul>`
          : nothing
      }
    </section>`;
  }

  private alert(alert: OpenAlert) {
    const { format, person, t } = this;
    const [tone, path] = alertLook(alert);
    const names = (chosen: (told: Told) => boolean) =>
      format.list([...new Set(alert.told.filter(chosen).map(({ name }) => name))]);
    const asked = names((told) => told.reached && told.person);
    const told = names((told) => told.reached && !told.person);
    const missed = names((told) => !told.reached);
    const kind = nameOf(t, "kind", alert.kind);
    return html`<section class="card alert tone-${tone}">
      <div class="head row" role=${alert.level === "notice" ? nothing : "alert"}>
        ${icon(path)}
        <div class="grow">
          <h2>${kind} · ${person.name}</h2>
          ${t(`level.${alert.level}`)} · ${format.near(alert.time, this.session.now)} ·
          ${format.ago(alert.time, this.session.now)}
        </div>
      </div>
      <p class="message">${english(this.format.retimed(alert.message))}</p>
      <ul class="facts">
        ${line(mdiMapMarkerOutline, !alert.placeless && whereabouts(person, format))}
        ${line(mdiAccountQuestionOutline, asked && t("alert.asked", { names: asked }))}
        ${
          told
            ? line(mdiAccountCheckOutline, t("alert.told", { names: told }))
            : line(mdiAccountAlertOutline, t("alert.nobody_told"))
        }
        ${line(mdiAccountAlertOutline, missed && html`<strong class="ink">${t("alert.not_reached", { names: missed })}</strong>`)}
        ${line(mdiInformationOutline, alert.note && english(alert.note))}
        ${line(mdiTimerSand, alert.due && t("alert.due", { time: format.time(alert.due) }))}
      </ul>
      <div class="wrap answers">${this.answers(alert)}</div>
    </section>`;
  }

  private answers(alert: OpenAlert) {
    const { name, phone_number: number } = this.person;
    const { t } = this;
    const send = (service: string) => () => this.api.call(service, { alert_id: alert.id });
    const question = { text: t("alert.false_alarm_text", { name }) };
    return [
      alert.stage === "acknowledged"
        ? nothing
        : this.action(t("alert.acknowledge"), send("acknowledge"), {
            kind: "filled",
            icon: mdiCheck,
          }),
      number
        ? link(t("alert.call"), `tel:${number.replace(/[^\d+*,]/g, "")}`, { icon: mdiPhone })
        : nothing,
      alert.map?.startsWith("https://")
        ? link(t("alert.map"), alert.map, { icon: mdiMapMarkerOutline })
        : nothing,
      alert.lasting ? nothing : this.action(t("alert.all_well"), send("im_ok"), { tone: "none" }),
      ["routine_change", "gait_change"].includes(alert.kind) ? this.acceptRoutine() : nothing,
      this.action(t("alert.false_alarm"), send("false_alarm"), { tone: "none", question }),
    ];
  }

  static override styles = [
    styles,
    css`
      .summary {
        padding: 20px;
        border-color: var(--tone);
        background: var(--wash);
      }
      .summary h2,
      .summary a {
        color: inherit;
        font-size: 1.1rem;
      }
      .badge {
        display: grid;
        place-items: center;
        width: 60px;
        height: 60px;
        border-radius: 50%;
        background: var(--ink);
        color: var(--surface);
        --icon: 34px;
      }
      .verdict {
        font-size: 1.8rem;
        font-weight: 500;
        line-height: 1.2;
      }
      .sentence {
        font-size: 1.4rem;
        line-height: 1.35;
      }
      .alert {
        overflow: hidden;
        border-color: var(--tone);
      }
      .head {
        margin: -16px -16px 0;
        padding: 16px;
        background: var(--wash);
        --icon: 36px;
      }
      .head h2 {
        font-size: 1.5rem;
        font-weight: 500;
      }
      .tone-bad .head {
        background: #c62828;
        color: #fff;
      }
      .tone-warn .head {
        background: #ffb938;
        color: #111;
      }
      .message {
        font-size: 1.25rem;
        line-height: 1.35;
      }
      .facts {
        display: grid;
        gap: 8px;
      }
      .facts .icon {
        color: var(--muted);
      }
      /* Call takes the place of Acknowledge, so that what ends the alert stays where it was. */
      .answers a.button:first-child {
        flex-basis: 100%;
      }
      .answers .button {
        flex: 1 1 130px;
        min-height: 48px;
        border-radius: 24px;
        white-space: nowrap;
        min-width: fit-content;
      }
    `,
  ];
}
