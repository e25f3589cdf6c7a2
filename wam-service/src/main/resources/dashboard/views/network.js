/** @import { Clearing, View } from "../types.js" */
import { setting } from "../address.js";
import { get, lastCleared } from "../api.js";
import { feederCard } from "../parts/feeder.js";
import { clearingLink, linesTable, pricesTable } from "../parts/results.js";
import { empty, h, link, panel, patch } from "../ui/dom.js";
import { interval } from "../ui/time.js";

/** @returns {View} */
export function networkView() {
  const id = setting("clearing");
  const lead = h("div");
  const feeder = feederCard();
  const lines = linesTable();
  const prices = pricesTable(10);
  const body = h("div", { class: "view" }, feeder.node, panel(lines.node), panel(prices.node));
  return {
    title: "Network",
    nodes: [lead, body],
    async refresh() {
      /** @type {Clearing | undefined} */
      const clearing = await (id ? get(`/clearings/${encodeURIComponent(id)}`) : lastCleared());
      body.hidden = clearing?.status !== "cleared";
      if (!clearing) return patch(lead, empty("The network is drawn here once an interval has cleared."));
      patch(
        lead,
        h(
          "p",
          { class: "lead" },
          clearingLink(clearing),
          `, for ${interval(clearing)}${body.hidden ? ", has no prices or flows" : ""}. `,
          id && link("/network", "Follow the latest clearing"),
        ),
      );
      if (!body.hidden) [feeder, lines, prices].forEach((part) => part.update(clearing));
    },
  };
}
