/** @import { Clearing, Exclusion, View } from "../types.js" */
import { download, get } from "../api.js";
import { awardsPanel } from "../parts/awards.js";
import { convergenceCard } from "../parts/convergence.js";
import { curveCard } from "../parts/curve.js";
import { linesTable, pricesTable, statusBadge } from "../parts/results.js";
import { why } from "../parts/why.js";
import { isMarketOperator, session } from "../session.js";
import { card, communityLink, figures, h, note, pair, panel, patch } from "../ui/dom.js";
import { actionButton, controls } from "../ui/form.js";
import { count, counted, price, priceUnit, quantity, withUnit, words } from "../ui/format.js";
import { table, texts } from "../ui/table.js";
import { interval } from "../ui/time.js";

/** @type {import("../ui/table.js").Column<Exclusion>[]} */
const EXCLUSIONS = [
  texts("Community", (row) => row.community, communityLink),
  texts("Member", (row) => row.prosumer ?? "All members"),
  texts("Reason", (row) => words(row.reason)),
  texts(
    "Detail",
    (row) => row.detail,
    (detail) => h("span", { class: "prose" }, detail),
  ),
  texts("Traded", (row) => (row.standingBid ? "By standing bid" : row.reason === "bounded" ? "In part" : "No")),
];

/** @param {string} id @returns {View} */
export function clearingView(id) {
  const headline = h("div", { class: "view" });
  const convergence = convergenceCard();
  const charts = pair(convergence.node);
  const results = h("div", { class: "view" });
  let finished = false;
  return {
    title: `Clearing ${id}`,
    followsRounds: true,
    nodes: [headline, charts, panel(convergence.table), results],
    async refresh() {
      if (finished) return;
      /** @type {Clearing} */
      const clearing = await get(`/clearings/${id}`);
      const running = clearing.status === "running";
      const curve = curveCard(clearing);
      const mayHaveAwards = clearing.status === "cleared" && session.holder.role !== "viewer";
      const awards = mayHaveAwards ? awardsPanel(["member", "community"], `/clearings/${id}/awards`) : undefined;
      await Promise.all([convergence.update(clearing), curve?.refresh(), awards?.refresh()]);
      patch(headline, summary(clearing));
      if (running) return;
      finished = true;
      if (curve) charts.append(curve.node);
      results.append(exclusions(clearing), ...(clearing.status === "cleared" ? tables(clearing) : []));
      if (awards) results.append(awards.node);
      if (isMarketOperator()) results.append(audit(id));
    },
  };
}

/** @param {Clearing} clearing */
const summary = (clearing) => [
  h("p", { class: "lead" }, `For ${interval(clearing)}`),
  clearing.voidReason && h("p", { class: "notice warn" }, `Void, so it counts in no bill: ${clearing.voidReason}`),
  clearing.reason && h("p", { class: `notice ${clearing.status === "cleared" ? "warn" : "bad"}` }, clearing.reason),
  figures([
    ["Status", statusBadge(clearing), clearing.attempts > 1 && `After ${clearing.attempts} attempts`],
    ["Balance price", withUnit(price(clearing.balancePrice), priceUnit(clearing.currency))],
    ["Energy shared", withUnit(quantity(clearing.sharedKwh), "kWh")],
    clearing.status !== "running" && [
      "Rounds",
      count(clearing.rounds),
      `${counted(clearing.exchanges, "exchange")} with agents`,
    ],
    [
      "Time taken",
      withUnit(quantity(clearing.clearingSeconds), "s"),
      clearing.algorithm && `Algorithm: ${clearing.algorithm}`,
    ],
    clearing.status !== "running" && ["Exclusions", count(clearing.exclusionCount)],
  ]),
];

/** @param {Clearing} clearing */
function exclusions(clearing) {
  const unseen = clearing.exclusionCount - clearing.exclusions.length;
  const list = table("Exclusions", EXCLUSIONS, unseen ? "None that this key may see." : "Nobody was left out.");
  list.update(clearing.exclusions);
  return panel(list.node, unseen > 0 && note(`Not shown: ${counted(unseen, "exclusion")} of other members.`));
}

/** @param {Clearing} clearing */
const tables = (clearing) => [
  card("What power cost, and why", why(clearing)),
  ...[pricesTable(), linesTable()].map((part) => {
    part.update(clearing);
    return panel(part.node);
  }),
];

/** @param {string} id */
const audit = (id) =>
  card(
    "Audit",
    h("p", {}, "Every record of this clearing, chained and signed. 'commonwatt audit verify' checks the file."),
    controls(actionButton("Download audit", () => download(`clearing-${id}.jsonl`, `/clearings/${id}/audit`))),
  );
