// One clearing's results, as several views show them.
/** @import { Clearing, Constraint, Limit, Line, Position, Summary } from "../types.js" */
import { badge, communityLink, h, link, note } from "../ui/dom.js";
import { count, price, priceUnit, quantity, signedPrice, words } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";

/** @param {Summary} clearing */
export const statusBadge = ({ status, rehearsal, voidReason }) =>
  voidReason
    ? badge("warn", "Void")
    : badge(
        status === "cleared" ? "good" : status === "running" ? "busy" : "bad",
        words(status) + (rehearsal ? " (rehearsal)" : ""),
      );

/** @param {Summary} clearing */
export const clearingLink = ({ id }) => link(`/clearings/${id}`, `Clearing ${id}`);

/** @param {Limit} limit */
export const isCongested = (limit) => limit.congestionPrice !== 0;

/** The share of its limit that is used; nothing if it has none. @param {Line | Constraint} limit */
export function loading(limit) {
  if (limit.limitKw === undefined) return undefined;
  if (limit.limitKw <= 0) return isCongested(limit) || !("constraint" in limit) ? 1 : undefined;
  return ("constraint" in limit ? limit.flowKw : Math.abs(limit.flowKw)) / limit.limitKw;
}

/** @param {Line | Constraint} limit */
export const limitName = (limit) => ("constraint" in limit ? limit.constraint : `${limit.fromBus} → ${limit.toBus}`);

/** Each community's price, and the parts that it is made of. @param {number} [firstRows] */
export function pricesTable(firstRows) {
  /** @type {import("../ui/table.js").Column<Position & {balancePrice: number}>[]} */
  const columns = [
    texts("Community", (row) => row.community, communityLink),
    numbers(`Sharing price (${priceUnit()})`, (row) => row.sharingPrice, price),
    numbers(`Base price (${priceUnit()})`, (row) => row.basePrice, price),
    numbers(
      `From congestion (${priceUnit()})`,
      (row) => row.basePrice - row.balancePrice,
      (value) => signedPrice(value ?? 0),
    ),
    numbers("Net export (kW)", (row) => row.netExportKw, quantity),
    numbers("Members", (row) => row.members, count),
    texts("Bus", (row) => row.bus ?? "–"),
  ];
  const { node, update } = table("Prices by community", columns, "There are no prices.", firstRows);
  node.append(
    note(
      "Members trade at the sharing price. The base price is the balance price plus what congestion adds. " +
        "The sharing price lies below it where a community exports, and above it where it imports.",
    ),
  );
  return {
    node,
    /** @param {Clearing} clearing */
    update: ({ communities, balancePrice = 0 }) =>
      update(communities.map((row) => ({ ...row, balancePrice })).sort((a, b) => b.sharingPrice - a.sharingPrice)),
  };
}

/** Lines and general constraints, the fullest first. */
export function linesTable() {
  /** @type {import("../ui/table.js").Column<Line | Constraint>[]} */
  const columns = [
    texts("Line", limitName, (name, row) => ("constraint" in row ? [name, h("small", {}, " (constraint)")] : name)),
    texts(
      "State",
      (row) => (isCongested(row) ? "Congested" : row.limitKw === undefined ? "No limit" : "Within limit"),
      (state, row) => (isCongested(row) ? badge("warn", state) : state),
    ),
    numbers("Flow (kW)", (row) => row.flowKw, quantity),
    numbers("Limit (kW)", (row) => row.limitKw, quantity),
    numbers("Loading (%)", loading, (share) => count(share && share * 100)),
    numbers(`Congestion price (${priceUnit()})`, (row) => row.congestionPrice, price),
  ];
  const { node, update } = table("Lines", columns, "This market has no lines, so nothing limits sharing.", 10);
  node.append(
    note(
      "Flow is positive along the arrow. A congestion price is what one more kWh of room would be worth; its sign is the direction that is full.",
    ),
  );
  return {
    node,
    /** @param {Clearing} clearing */
    update: ({ lines, constraints }) => update([...lines, ...constraints].sort((a, b) => rank(b) - rank(a))),
  };
}

/** Rounded, so that full lines keep their order from one clearing to the next. @param {Line | Constraint} limit */
const rank = (limit) => (isCongested(limit) ? 1000 : Math.round((loading(limit) ?? -1) * 100));
