import { css, html, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { mdiCalendarBlankOutline, mdiChevronLeft, mdiChevronRight, mdiTimerSand } from "@mdi/js";

import { capitalise, shiftDate } from "../format";
import { navigate } from "../hass";
import { pathTo } from "../paths";
import type { Day, DayView, Tracks } from "../types";
import { isAbove } from "../ui/line-chart";
import { alertLook, nameOf, VERDICTS } from "../ui/looks";
import { TrackColours, type Stroke } from "../ui/track-colours";
import { button, card, empty, english, item } from "../ui/parts";
import { styles } from "../ui/styles";
import { DaysView } from "./days-view";
import { lanes, laneStyles } from "./lanes";

const TRACKS = ["room", "activity", "task", "whereabouts", "sleep"] as const;

@customElement("hbp-today")
export class Today extends DaysView {
  /** Empty for today. */
  @property() date = "";

  private readonly view = this.request(
    () => this.api.get("day", this.date ? { date: this.date } : {}),
    () => this.date,
  );

  protected content() {
    const draw = (view: DayView) =>
      html`<div class="columns">
        <div class="stack">${this.tracks(view)}</div>
        ${this.summary(view)}
      </div>`;
    return html`${this.picker()}${this.answer(this.view, draw)}`;
  }

  private picker() {
    const { t } = this;
    const { today, entry_id: id } = this.person;
    const date = this.date || today;
    const first = this.view.value?.first ?? "";
    const open = (day: string) => navigate(pathTo(id, "today", day === today ? "" : day));
    const step = (label: string, path: string, days: number, disabled: boolean) =>
      button(label, () => open(shiftDate(date, days)), { kind: "round", icon: path, disabled });
    const choose = ({ target }: { target: HTMLInputElement }) => {
      if (target.value && target.validity.valid) open(target.value);
    };
    return html`<div class="wrap">
      <h2 class="date">${capitalise(this.format.date(date, "long"))}</h2>
      <div class="wrap">
        ${step(t("day.previous"), mdiChevronLeft, -1, date <= first)}
        <input
          type="date"
          aria-label=${t("day.choose")}
          min=${first}
          max=${today}
          .value=${date}
          @change=${choose}
        />
        ${step(t("day.next"), mdiChevronRight, 1, date >= today)}
      </div>
    </div>`;
  }

  private tracks(view: DayView) {
    const { format, t } = this;
    const { day, usual } = view;
    const tracks = TRACKS.filter((track) => day.tracks[track]?.length);
    if (!tracks.length) return empty(mdiCalendarBlankOutline, t("day.empty"), t("day.empty_text"));
    const colours = new TrackColours(t, view.rooms);
    return tracks.map((track, index) => {
      const strokes = (all: Tracks) =>
        track === "room" ? colours.places(all) : colours.track(track, all[track]);
      const actual = [...strokes(day.tracks), ...colours.gaps(day.gaps)];
      const chart = lanes(format, view, this.session.now, actual, strokes(usual), !index);
      return card(t(`track.${track}`), html`${chart}${this.asList(actual)}`);
    });
  }

  private asList(strokes: Stroke[]) {
    const { format } = this;
    const rows = [...strokes]
      .sort((a, b) => a[0] - b[0])
      .map(
        ([from, to, { label }]) =>
          html`<li class="row">
            <span class="when muted">${format.time(from)}</span>
            <span class="grow">${label}</span>
            <span class="muted">${format.duration(to - from)}</span>
          </li>`,
      );
    return html`<details>
      <summary>${this.t("day.as_list")}</summary>
      <ol>
        ${rows}
      </ol>
    </details>`;
  }

  private summary({ day, first, usual, usual_days: days }: DayView) {
    const { format, t } = this;
    const hasUsual = Object.values(usual).some((spans) => spans?.length);
    return card(
      t("day.summary"),
      html`<ul class="list">
          ${this.score(day)}
          ${day.alerts.map((alert) => item(alertLook(alert), nameOf(t, "kind", alert.kind), format.time(alert.time)))}
          ${day.unusual === null ? nothing : this.markedDay(day, t("mark.marked"))}
        </ul>
        ${day.reasons.map((reason) => html`<p>${english(this.format.retimed(capitalise(reason)))}</p>`)}
        <p class="muted">${hasUsual ? t("day.usual_from", { days }) : t("day.no_usual")}</p>
        ${day.unusual === null ? this.markDay(day.date, first) : nothing}`,
    );
  }

  private score({ date, score, threshold }: Day) {
    const { format, t } = this;
    if (score === null || threshold === null) {
      return item(
        ["none", mdiTimerSand],
        t(date === this.person.today ? "day.not_over" : "day.unscored"),
        "",
      );
    }
    const detail = t("day.score", {
      score: format.number(score),
      threshold: format.number(threshold),
    });
    return isAbove({ value: score, limit: threshold })
      ? item(VERDICTS.attention, t("day.above"), detail)
      : item(VERDICTS.ok, t("day.within"), detail);
  }

  static override styles = [
    styles,
    laneStyles,
    css`
      .date {
        flex: 1 1 auto;
        font-size: 1.5rem;
      }
      .when {
        min-width: 4.6em;
      }
      details {
        margin: -8px 0 -6px;
        font-size: 0.93rem;
      }
    `,
  ];
}
