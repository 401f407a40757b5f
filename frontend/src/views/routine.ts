import { css, html, nothing } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import { guard } from "lit/directives/guard.js";
import {
  mdiAlert,
  mdiCalendarStar,
  mdiChevronLeft,
  mdiChevronRight,
  mdiDownload,
  mdiPrinterOutline,
} from "@mdi/js";

import { shiftDate } from "../format";
import { follow } from "../hass";
import { pathTo } from "../paths";
import type { Day, RoutineView } from "../types";
import { download, print } from "../ui/files";
import { isAbove, lineChart, lineChartStyles } from "../ui/line-chart";
import { TrackColours, type Stroke } from "../ui/track-colours";
import { button, card, english, icon } from "../ui/parts";
import { axis, legend, ribbon, ribbonStyles } from "../ui/ribbon";
import { styles } from "../ui/styles";
import { DaysView } from "./days-view";
import { features, featureStyles } from "./features";

const PAGE_DAYS = 28;
const REPORT_DAYS = [30, 90, 365];

@customElement("hbp-routine")
export class Routine extends DaysView {
  /** How many pages before the present. */
  @state() private page = 0;
  @query("#period") private period!: HTMLSelectElement;

  private readonly view = this.request(
    () => this.api.get("routine", { until: this.until, days: PAGE_DAYS }),
    () => this.page,
  );

  private get until(): string {
    return shiftDate(this.person.today, -this.page * PAGE_DAYS);
  }

  protected content() {
    const draw = (view: RoutineView) => html`
      <div class="columns">
        ${guard([view, this.format], () => this.days(view))}
        <div class="stack">${this.scores(view)}${this.marks(view)}${this.report()}</div>
      </div>
      ${features(this.format, view, this.person.today)}
    `;
    return html`${this.change()}${this.pager()}${this.answer(this.view, draw)}`;
  }

  private change() {
    const alert = this.person.alerts.find(({ kind }) => kind === "routine_change");
    if (!alert) return nothing;
    return html`<section class="banner wrap tone-warn">
      <div class="row change">
        ${icon(mdiAlert)}
        <div class="grow">
          <h2>${this.t("routine.changed")}</h2>
          <p>${english(this.format.retimed(alert.message))}</p>
        </div>
      </div>
      ${this.acceptRoutine()}
    </section>`;
  }

  private pager() {
    const { format, t, until } = this;
    const from = shiftDate(until, 1 - PAGE_DAYS);
    const oldest = from <= (this.view.value?.first ?? from);
    return html`<div class="row">
      <h2 class="grow period">${format.date(from)} – ${format.date(until)}</h2>
      ${button(t("routine.earlier"), () => this.page++, { kind: "round", icon: mdiChevronLeft, disabled: oldest })}
      ${button(t("routine.later"), () => this.page--, { kind: "round", icon: mdiChevronRight, disabled: !this.page })}
    </div>`;
  }

  private days(view: RoutineView) {
    const { format, t } = this;
    const colours = new TrackColours(t, view.rooms);
    const rows = view.days
      .filter(({ date }) => date >= view.first)
      .map((day) => ({ day, strokes: [...colours.places(day.tracks), ...colours.gaps(day.gaps)] }));
    const latest = rows.at(-1)?.day;
    if (!latest) return card(t("routine.days"), html`<p class="muted">${t("verdict.no_data")}</p>`);
    return card(
      t("routine.days"),
      html`<div>
          <div class="day"><span></span>${axis(format, latest)}</div>
          <ol>
            ${rows.map(({ day, strokes }) => this.day(day, strokes))}
          </ol>
        </div>
        ${legend(
          format,
          [],
          rows.flatMap(({ strokes }) => strokes),
        )}
        <ul class="legend">
          <li><span class="above"></span>${t("day.above")}</li>
          <li>${icon(mdiCalendarStar)}${t("mark.marked")}</li>
        </ul>`,
    );
  }

  private day(day: Day, strokes: Stroke[]) {
    const { format, t } = this;
    const name = format.date(day.date, "short");
    const monday = new Date(day.date).getUTCDay() === 1;
    const flag =
      day.unusual !== null
        ? html`<span role="img" aria-label=${t("mark.marked")} title=${day.unusual}
            >${icon(mdiCalendarStar)}</span
          >`
        : isAbove({ value: day.score, limit: day.threshold })
          ? html`<span class="above" role="img" aria-label=${t("day.above")}></span>`
          : nothing;
    return html`<li class=${monday ? "monday" : ""}>
      <a class="day" href=${pathTo(this.person.entry_id, "today", day.date)} @click=${follow}>
        <span aria-hidden="true">${name}</span>
        ${ribbon(format, day, strokes, { name, thin: true })} ${flag}
      </a>
    </li>`;
  }

  private scores({ days }: RoutineView) {
    const { format, t } = this;
    const points = days.map((day) => ({
      label: format.date(day.date),
      value: day.score,
      limit: day.threshold,
    }));
    const scored = points.filter(({ value }) => value !== null);
    if (!scored.length)
      return card(t("routine.score"), html`<p class="muted">${t("routine.no_scores")}</p>`);
    const summary = t("routine.summary", {
      above: scored.filter(isAbove).length,
      days: scored.length,
    });
    const figures = scored.map(({ label, value }) => `${label}: ${format.number(value ?? 0)}`);
    return card(
      t("routine.score"),
      html`${lineChart(points, 100, figures.join("; "))}
        <ul class="legend">
          <li><span class="dashes"></span>${t("routine.threshold")}</li>
          <li><span class="above"></span>${t("day.above")}</li>
        </ul>
        <p>${summary}</p>`,
    );
  }

  private marks({ days, first }: RoutineView) {
    const marked = days.filter(({ unusual }) => unusual !== null);
    const rows = marked.map((day) => this.markedDay(day, this.format.date(day.date, "long")));
    return card(
      this.t("mark.days"),
      html`${
          rows.length
            ? html`<ul class="list">
                ${rows}
              </ul>`
            : html`<p class="muted">${this.t("mark.text")}</p>`
        }
        <div>${this.markDay(this.until, first)}</div>`,
    );
  }

  private report() {
    const { t } = this;
    const page = async () =>
      (await this.api.get("report", { days: Number(this.period.value) })).html;
    const save = async () =>
      download(`report-${this.person.today}.html`, "text/html", await page());
    return card(
      t("report.title"),
      html`<p class="muted">${t("report.text")}</p>
        <div class="wrap">
          <select id="period" aria-label=${t("report.period")}>
            ${REPORT_DAYS.map((days) => html`<option value=${days}>${t("report.days", { days })}</option>`)}
          </select>
          ${this.action(t("report.print"), async () => print(await page()), { icon: mdiPrinterOutline })}
          ${this.action(t("report.download"), save, { icon: mdiDownload })}
        </div>`,
    );
  }

  static override styles = [
    styles,
    ribbonStyles,
    lineChartStyles,
    featureStyles,
    css`
      .change {
        flex: 1 1 400px;
      }
      .period {
        font-size: 1.5rem;
      }
      .day {
        display: grid;
        grid-template-columns: 7.6em 1fr 16px;
        gap: 6px;
        align-items: center;
        min-height: 24px;
        border-radius: 4px;
        color: var(--muted);
        font-size: 0.86rem;
        text-decoration: none;
        white-space: nowrap;
        --icon: 16px;
      }
      .day .ribbon {
        height: 20px;
      }
      .day > [role="img"]:not(.ribbon) {
        display: flex;
        justify-self: center;
      }
      a.day:hover {
        background: var(--wash);
        color: var(--primary-text-color);
      }
      .monday:not(:first-child) {
        margin-top: 8px;
      }
    `,
  ];
}
