/** @import { Award } from "../types.js" */
/** @import { Query } from "../address.js" */
/** @typedef {import("../ui/table.js").Column<Award>} Column */
import { queryText } from "../address.js";
import { download, get } from "../api.js";
import { session } from "../session.js";
import { communityLink, link, note, panel } from "../ui/dom.js";
import { actionButton, controls } from "../ui/form.js";
import { price, priceUnit, quantity, smallMoney } from "../ui/format.js";
import { numbers, pagedTable, texts } from "../ui/table.js";
import { interval } from "../ui/time.js";

/** @param {string} community @param {string} member */
export const memberLink = (community, member) => link(`/household${queryText({ community, member })}`, member);

/** @type {Record<string, Column>} */
const NAMING = {
  interval: { name: "Interval", cell: (row) => link(`/clearings/${row.clearing}`, interval(row)) },
  member: { name: "Member", cell: (row) => memberLink(row.community, row.prosumer) },
  community: texts("Community", (row) => row.community, communityLink),
};

/** @param {("interval" | "member" | "community")[]} naming the first columns @param {string} path @param {Query} [query] */
export function awardsPanel(naming, path, query = {}) {
  /** @type {Column[]} */
  const columns = [
    ...naming.map((name) => NAMING[name]),
    numbers("Shared (kW)", (row) => row.sharedKw, quantity),
    numbers(`Sharing price (${priceUnit()})`, (row) => row.sharingPrice, price),
    numbers(`Amount (${session.status.currency})`, (row) => row.amount, smallMoney),
  ];
  const list = pagedTable("Awards", columns, "There are no awards.", (cursor) =>
    get(path, { ...query, cursor, limit: 20 }),
  );
  const node = panel(
    list.node,
    note("Positive: the member sells and is paid. Negative: it buys and pays."),
    controls(actionButton("Download awards (CSV)", () => download("awards.csv", path, { ...query, format: "csv" }))),
  );
  return { node, refresh: list.refresh };
}
