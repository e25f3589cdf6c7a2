/** @import { Clearing, Presence, Status, View } from "../types.js" */
import { lastCleared } from "../api.js";
import { health, isOffline, nodeBadge } from "../parts/health.js";
import { marketLosses } from "../parts/losses.js";
import { clearingLink, pricesTable, statusBadge } from "../parts/results.js";
import { seriesCard } from "../parts/series.js";
import { why } from "../parts/why.js";
import { session } from "../session.js";
import { card, communityLink, empty, figures, h, panel, patch } from "../ui/dom.js";
import { count, price, priceRange, priceUnit, quantity, withUnit } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { date, exactTime, interval } from "../ui/time.js";

/** @returns {View} */
export function overviewView() {
  const verdict = h("div");
  const losses = marketLosses();
  const headline = h("div");
  const reasons = h("div");
  const series = seriesCard();
  const prices = pricesTable(8);
  const pricesPanel = panel(prices.node);
  /** @type {import("../ui/table.js").Column<Presence>[]} */
  const columns = [
    texts("Community", (row) => row.community, communityLink),
    { name: "Node", cell: nodeBadge },
    numbers("Members offline", (row) => row.members - row.connected, count),
    numbers("Members", (row) => row.members, count),
  ];
  const offline = table("Who is offline", columns, "Nobody is offline.", 8);
  /** @type {Clearing | undefined} */
  let cleared;
  /** The last clearing when prices were loaded: rounds do not change them. @type {number | undefined} */
  let shown;
  return {
    title: "Overview",
    followsRounds: true,
    nodes: [
      verdict,
      losses.node,
      headline,
      h("div", { class: "pair wide-first" }, series.node, card("What power costs, and why", reasons)),
      panel(offline.node),
      pricesPanel,
    ],
    refresh: async () => {
      const { status } = session;
      losses.refresh();
      if (shown !== (status.last?.id ?? 0)) {
        [cleared] = await Promise.all([lastCleared(), series.refresh()]);
        shown = status.last?.id ?? 0;
      }
      patch(verdict, health(status));
      patch(headline, keyFigures(status, cleared));
      patch(reasons, cleared ? why(cleared) : empty("Prices appear here once an interval has cleared."));
      pricesPanel.hidden = !cleared;
      if (cleared) prices.update(cleared);
      offline.update(status.communities.filter(isOffline));
    },
  };
}

/** @param {Status} status @param {Clearing | undefined} cleared */
function keyFigures({ last, next, running, paused, communities, serverTime }, cleared) {
  const sum = (/** @type {"members" | "connected"} */ key) => communities.reduce((all, one) => all + one[key], 0);
  const older = cleared && cleared.id !== last?.id && `From clearing ${cleared.id}`;
  const unit = priceUnit(cleared?.currency);
  return figures([
    ["Last clearing", last ? clearingLink(last) : "None yet", last && [statusBadge(last), h("br"), interval(last)]],
    running
      ? ["Next clearing", clearingLink(running), [statusBadge(running), h("br"), interval(running)]]
      : next && !paused
        ? [
            "Next clearing",
            exactTime(next.at),
            [date(next.at) === date(serverTime) ? "Today" : date(next.at), ", for", h("br"), interval(next)],
          ]
        : ["Next clearing", paused ? "Paused" : "None planned"],
    [
      "Balance price",
      withUnit(price(cleared?.balancePrice), unit),
      older || (cleared && `Communities: ${priceRange(cleared.minSharingPrice, cleared.maxSharingPrice)}`),
    ],
    ["Energy shared", withUnit(quantity(cleared?.sharedKwh), "kWh"), older || (cleared && "In the last interval")],
    ["Congested lines", count(cleared?.congestedCount), older],
    ["Members connected", count(sum("connected")), `Of ${count(sum("members"))}`],
  ]);
}
