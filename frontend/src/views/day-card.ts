import { html } from "lit";
import { customElement, property } from "lit/decorators.js";
import { mdiChevronRight } from "@mdi/js";

import { pathTo } from "../paths";
import { TrackColours } from "../ui/track-colours";
import { card, link } from "../ui/parts";
import { styles } from "../ui/styles";
import { lanes, laneStyles } from "./lanes";
import { View } from "./view";

/** Today's rooms and outings in one lane, against the usual day. */
@customElement("hbp-day-card")
export class DayCard extends View {
  static override styles = [styles, laneStyles];

  @property() heading = "";

  private readonly view = this.request(() => this.api.get("day"));

  protected content() {
    const { format, t } = this;
    const path = pathTo(this.person.entry_id, "today");
    const open = link(t("now.open_day"), path, { kind: "round", icon: mdiChevronRight });
    return this.answer(this.view, (view) => {
      const colours = new TrackColours(t, view.rooms);
      const actual = [...colours.places(view.day.tracks), ...colours.gaps(view.day.gaps)];
      const body = actual.length
        ? lanes(format, view, this.session.now, actual, colours.places(view.usual))
        : html`<p class="muted">${t("day.empty")}</p>`;
      return card(this.heading, body, open);
    });
  }
}
