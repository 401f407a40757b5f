import { css, html, nothing } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import {
  mdiAlert,
  mdiCheck,
  mdiHelp,
  mdiHome,
  mdiMapMarker,
  mdiMapMarkerPath,
  mdiMapOutline,
  mdiPencilOutline,
  mdiRun,
  mdiSchoolOutline,
  mdiWalk,
} from "@mdi/js";

import { button, card, chip, disc, empty, english, icon, item, progress } from "../ui/parts";
import type { Look } from "../ui/parts";
import { styles } from "../ui/styles";
import { length, map, mapStyles } from "./outdoors-map";
import type { OutdoorsView, Place, RouteStatus, Walk } from "./outdoors-types";
import { View } from "./view";

const FIRST_WALKS = 6;
const KM_AN_HOUR = 3.6;
const ALERTS = ["unusual_route", "unusual_place", "late_home"];
const LOOKS: Partial<Record<RouteStatus, Look>> = {
  usual: ["good", mdiCheck],
  unsure: ["warn", mdiHelp],
  unusual: ["bad", mdiAlert],
  unknown: ["none", mdiHelp],
};

@customElement("hbp-outdoors")
export class Outdoors extends View {
  /** The start of the walk that is drawn in place of the present. */
  @state() private chosen?: number;
  @state() private all = false;
  @query(".card") private drawing!: HTMLElement;

  private readonly view = this.request(() => this.api.get("outdoors"));

  protected content() {
    const { t } = this;
    return this.answer(this.view, (view) => {
      const walk = view.walks.find(({ start }) => start === this.chosen);
      if (!view.position)
        return empty(mdiMapMarkerPath, t("outdoors.empty"), t("outdoors.empty_text"));
      return html`<div class="columns">
        <div class="stack">
          ${walk ? this.past(view, walk) : this.present(view, view.position)} ${this.learning(view)}
        </div>
        <div class="stack">${this.walks(view)}${this.places(view)}</div>
      </div>`;
    });
  }

  private present(view: OutdoorsView, position: NonNullable<OutdoorsView["position"]>) {
    const { format, t } = this;
    const { trail, status, now } = view;
    const alerts = this.person.alerts.filter(({ kind }) => ALERTS.includes(kind));
    const flagged = status === "unusual";
    // Somebody who is lost may have stopped, and the way there still matters.
    const path = (trail ?? (flagged ? view.walks[0] : undefined))?.path ?? [];
    const look = LOOKS[status];
    const seen = t("outdoors.seen", {
      ago: format.ago(position.time, now),
      accuracy: length(format, position.accuracy),
    });
    return card(
      trail
        ? t("outdoors.walking", { time: format.near(trail.start, now) })
        : t("outdoors.last_seen"),
      html`${look ? html`<div>${chip(look, t(`route.${status}`))}</div>` : nothing}
      ${alerts.map(({ message }) => html`<p>${english(format.retimed(message))}</p>`)}
      ${map(format, view, { path, position, flagged })} ${this.footer(seen, position.link)}`,
    );
  }

  private past(view: OutdoorsView, walk: Walk) {
    const { format, t } = this;
    const speed = (value: number) => `${format.number(KM_AN_HOUR * value)} km/h`;
    const figures = [
      [t("outdoors.distance"), length(format, walk.value)],
      [t("outdoors.time"), format.duration(walk.end - walk.start)],
      [t("outdoors.speed"), speed(walk.mean_speed)],
      [t("outdoors.fast_speed"), speed(walk.fast_speed)],
      [t("outdoors.climb"), walk.climb === null ? "–" : length(format, walk.climb)],
    ];
    return card(
      format.dateTime(walk.start),
      html`${map(format, view, { ...walk, position: null })}
        <dl>
          ${figures.map(
            ([name, value]) =>
              html`<div>
                <dt class="muted">${name}</dt>
                <dd>${value}</dd>
              </div>`,
          )}
        </dl>
        ${this.footer(t("outdoors.ended", { time: format.time(walk.end) }), walk.link)}`,
      button(t("tab.now"), () => (this.chosen = undefined)),
    );
  }

  private footer(text: string, href: string) {
    return html`<div class="wrap footer">
      <p class="muted">${text}</p>
      <a class="button" href=${href} target="_blank" rel="noreferrer">
        ${icon(mdiMapOutline)}${this.t("outdoors.open_map")}
      </a>
    </div>`;
  }

  private learning({ learned, watch }: OutdoorsView) {
    if (watch !== "full") return html`<p class="muted">${this.t(`limit.routes_${watch}`)}</p>`;
    if (learned >= 100) return nothing;
    const title = this.t("route.learning");
    return card(
      title,
      html`${progress(title, learned)}
        <p class="muted">${this.t("outdoors.learning_text")}</p>`,
      disc(["info", mdiSchoolOutline]),
    );
  }

  private walks({ walks }: OutdoorsView) {
    const { t } = this;
    if (!walks.length)
      return card(t("outdoors.walks"), html`<p class="muted">${t("outdoors.no_walks")}</p>`);
    const shown = this.all ? walks : walks.slice(0, FIRST_WALKS);
    const more = button(t("outdoors.more"), () => (this.all = true), { kind: "plain" });
    return card(
      t("outdoors.walks"),
      html`<ul>
          ${shown.map((walk) => this.walk(walk))}
        </ul>
        ${shown.length < walks.length ? html`<div>${more}</div>` : nothing}`,
    );
  }

  private walk({ start, end, value, mean_speed: speed, flagged }: Walk) {
    const { format, t } = this;
    const choose = () => {
      this.chosen = start;
      this.drawing.scrollIntoView({ block: "nearest" });
    };
    const figures = [
      length(format, value),
      format.duration(end - start),
      `${format.number(KM_AN_HOUR * speed)} km/h`,
      ...(flagged ? [t("kind.unusual_route")] : []),
    ];
    return html`<li>
      <button class="row choice" aria-pressed=${start === this.chosen} @click=${choose}>
        ${disc(flagged ? ["bad", mdiAlert] : ["none", mdiWalk])}
        <span class="grow">
          <strong>${format.dateTime(start)}</strong><br />
          <span class="muted">${figures.join(" · ")}</span>
        </span>
      </button>
    </li>`;
  }

  private places({ places }: OutdoorsView) {
    const { t } = this;
    return card(
      t("outdoors.places"),
      places.length
        ? html`<ul class="list">
            ${places.map((place) => this.place(place))}
          </ul>`
        : html`<p class="muted">${t("outdoors.no_places")}</p>`,
    );
  }

  private place({ id, name, days, home, vigorous, link }: Place) {
    const { t } = this;
    const fields = html`<label>
      ${t("outdoors.name")}<input name="name" maxlength="60" .value=${name} />
    </label>`;
    const rename = this.action(
      t("outdoors.rename", { name }),
      (answer) => this.api.call("name_place", { place: id, name: answer?.get("name") }),
      {
        kind: "round",
        icon: mdiPencilOutline,
        question: { text: t("outdoors.name_text"), fields },
      },
    );
    const detail = [
      ...(days ? [t("outdoors.days", { days })] : []),
      ...(vigorous ? [t("outdoors.vigorous")] : []),
    ];
    const picture = home ? mdiHome : vigorous ? mdiRun : mdiMapMarker;
    const label = `${t("outdoors.open_map")}: ${name}`;
    const show = html`<a
      class="button round"
      href=${link}
      target="_blank"
      rel="noreferrer"
      aria-label=${label}
      >${icon(mdiMapOutline)}</a
    >`;
    return item(["none", picture], name, detail.join(" · "), [show, rename]);
  }

  static override styles = [
    styles,
    mapStyles,
    css`
      dl {
        display: grid;
        grid-template-columns: repeat(auto-fit, minmax(88px, 1fr));
        gap: 12px;
      }
      dd {
        font-size: 1.15rem;
      }
      .card {
        scroll-margin-top: 120px;
      }
      .footer {
        justify-content: space-between;
      }
      .choice {
        width: calc(100% + 16px);
        margin-inline: -8px;
        padding: 6px 8px;
        border: 0;
        border-radius: var(--radius);
        background: none;
        color: inherit;
        font: inherit;
        text-align: start;
        cursor: pointer;
      }
      .choice:hover {
        box-shadow: inset 0 0 0 1px var(--line);
      }
      .choice[aria-pressed="true"] {
        box-shadow: inset 0 0 0 2px var(--ink);
      }
    `,
  ];
}
