/** @import { Position, Presence, View } from "../types.js" */
import { lastCleared } from "../api.js";
import { nodeBadge } from "../parts/health.js";
import { clearingLink } from "../parts/results.js";
import { session } from "../session.js";
import { communityLink, h, note, panel, patch } from "../ui/dom.js";
import { controls, field } from "../ui/form.js";
import { count, price, priceUnit, quantity } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { interval } from "../ui/time.js";

/** @typedef {Presence & Partial<Position>} Row */

/** @returns {View} */
export function communitiesView() {
  const own = session.holder.communities;
  /** @type {import("../ui/table.js").Column<Row>[]} */
  const columns = [
    texts(
      "Community",
      (row) => row.community,
      (id) => [communityLink(id), own.includes(id) && h("small", {}, " (yours)")],
    ),
    numbers(`Sharing price (${priceUnit()})`, (row) => row.sharingPrice, price),
    numbers("Net export (kW)", (row) => row.netExportKw, quantity),
    numbers("Members", (row) => row.members, count),
    numbers("Connected", (row) => row.connected, count),
    { name: "Node", cell: nodeBadge, order: (row) => Number(row.nodeAlive) },
  ];
  const list = table("Communities", columns, "No community was found.", 200);
  const search = h("input", { type: "search" });
  const source = note();
  /** @type {Row[]} */
  let rows = [];
  const show = () =>
    list.update(rows.filter((row) => row.community.toLowerCase().includes(search.value.trim().toLowerCase())));
  search.addEventListener("input", show);
  return {
    title: "Communities",
    nodes: [panel(controls(field("Find a community", search)), list.node, source)],
    async refresh() {
      const cleared = await lastCleared();
      const positions = new Map(cleared?.communities.map((one) => [one.community, one]));
      rows = session.status.communities
        .map((one) => ({ ...positions.get(one.community), ...one }))
        .sort((a, b) => Number(own.includes(b.community)) - Number(own.includes(a.community)));
      show();
      patch(source, cleared && ["Prices and exports: ", clearingLink(cleared), `, for ${interval(cleared)}.`]);
    },
  };
}
