/** @import { Award, Page } from "../types.js" */
/** @import { Query } from "../address.js" */
/** @typedef {import("../ui/table.js").Column<Award & {billed: boolean}>} Column */
import { queryText } from "../address.js";
import { download, get } from "../api.js";
import { session } from "../session.js";
import { communityLink, link, note, panel, patch } from "../ui/dom.js";
import { actionButton, controls } from "../ui/form.js";
import { price, priceUnit, quantity, smallMoney } from "../ui/format.js";
import { numbers, pagedTable, texts } from "../ui/table.js";
import { interval } from "../ui/time.js";
import { basisAt, billsAwards, loadBases } from "./basis.js";

/** @param {string} community @param {string} member @param {Query} [period] of its statement */
export const memberLink = (community, member, period = {}) =>
  link(`/household${queryText({ community, member, ...period })}`, member);

/** A page of awards, each with whether its interval's basis bills it. @param {string} path @param {Query} query */
export async function loadAwards(path, query) {
  const [page, bases] = await Promise.all([/** @type {Promise<Page<Award>>} */ (get(path, query)), loadBases()]);
  const items = page.items.map((award) => ({ ...award, billed: billsAwards(basisAt(bases, award.intervalStart)) }));
  return { ...page, items };
}

/** @type {Record<string, Column>} */
const NAMING = {
  interval: { name: "Interval", cell: (row) => link(`/clearings/${row.clearing}`, interval(row)) },
  member: { name: "Member", cell: (row) => memberLink(row.community, row.prosumer) },
  community: texts("Community", (row) => row.community, communityLink),
};

/** @param {{billed: boolean}[]} awards */
const anyBilled = (awards) => awards.some((award) => award.billed);

/** @param {("interval" | "member" | "community")[]} naming the first columns @param {string} path @param {Query} [query] */
export function awardsPanel(naming, path, query = {}) {
  /** @type {Column[]} */
  const columns = [
    ...naming.map((name) => NAMING[name]),
    { ...numbers("Shared (kW)", (row) => row.sharedKw, quantity), when: anyBilled },
    { ...numbers("Planned (kW)", (row) => row.sharedKw, quantity), when: (rows) => !anyBilled(rows) },
    numbers(`Sharing price (${priceUnit()})`, (row) => row.sharingPrice, price),
    {
      name: `Amount (${session.status.currency})`,
      cell: (row) => (row.billed ? smallMoney(row.amount) : "Not billed"),
      numeric: true,
      when: anyBilled,
    },
  ];
  const meaning = note();
  const list = pagedTable("Awards", columns, "There are no awards.", async (cursor) => {
    const page = await loadAwards(path, { ...query, cursor, limit: 20 });
    patch(
      meaning,
      anyBilled(page.items) && "Positive: the member sells and is paid. Negative: it buys and pays. ",
      page.items.some((row) => !row.billed) &&
        "Where sharing is billed by the meters, an award is only a plan that steers devices: positive to sell, negative to buy. Neither its price nor its amount in the download is billed.",
    );
    return page;
  });
  const node = panel(
    list.node,
    meaning,
    controls(actionButton("Download awards (CSV)", () => download("awards.csv", path, { ...query, format: "csv" }))),
  );
  return { node, refresh: list.refresh };
}
