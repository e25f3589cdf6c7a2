/** @import { Summary, View } from "../types.js" */
import { download, get } from "../api.js";
import { statusBadge } from "../parts/results.js";
import { session } from "../session.js";
import { h, link, panel } from "../ui/dom.js";
import { actionButton, bound, controls, field, select } from "../ui/form.js";
import { count, price, priceRange, priceUnit, quantity, words } from "../ui/format.js";
import { numbers, pagedTable, texts } from "../ui/table.js";
import { interval, period } from "../ui/time.js";

const STATUSES = ["cleared", "running", "infeasible", "not-converged", "failed", "missed"];

/** @returns {View} */
export function clearingsView() {
  const restart = () => void list.restart();
  const status = bound("status", select([["", "Any"], ...STATUSES.map((code) => [code, words(code)])]), restart);
  const names = session.status.communities.map((one) => [one.community]);
  const community = bound("community", select([["", "Any"], ...names]), restart);
  const from = bound("from", h("input", { type: "date" }), restart);
  const to = bound("to", h("input", { type: "date" }), restart);
  const query = () => ({ status: status.value, community: community.value, ...period(from.value, to.value) });
  /** @type {import("../ui/table.js").Column<Summary>[]} */
  const columns = [
    { name: "Clearing", cell: (row) => link(`/clearings/${row.id}`, String(row.id)) },
    texts("Interval", interval),
    { name: "Status", cell: statusBadge },
    numbers(`Balance price (${priceUnit()})`, (row) => row.balancePrice, price),
    {
      name: `Sharing prices (${priceUnit()})`,
      cell: (row) => priceRange(row.minSharingPrice, row.maxSharingPrice),
      numeric: true,
    },
    numbers("Energy shared (kWh)", (row) => row.sharedKwh, quantity),
    numbers("Congested lines", (row) => row.congestedCount, count),
    numbers("Rounds", (row) => row.rounds, count),
    numbers("Exclusions", (row) => row.exclusionCount, count),
  ];
  const list = pagedTable("Clearings", columns, "No clearing matches.", (cursor) =>
    get("/clearings", { ...query(), cursor, limit: 25 }),
  );
  const filters = controls(
    field("Status", status),
    field("Community", community),
    field("First day", from),
    field("Last day", to),
    actionButton("Download clearings (CSV)", () =>
      download("clearings.csv", "/clearings", { ...query(), format: "csv" }),
    ),
  );
  return { title: "Clearings", nodes: [panel(filters, list.node)], refresh: list.refresh, followsRounds: true };
}
