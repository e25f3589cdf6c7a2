// Lists of invoices and credit notes, each with its PDF.
/** @import { Invoice } from "../types.js" */
/** @typedef {import("../ui/table.js").Column<Invoice>} Column */
import { memberPath } from "../address.js";
import { download, get } from "../api.js";
import { panel } from "../ui/dom.js";
import { outcome } from "../ui/form.js";
import { amount } from "../ui/format.js";
import { onRowButton, rowButton, table, texts } from "../ui/table.js";
import { monthName } from "../ui/time.js";

/** @param {string} name @param {(row: Invoice) => number | undefined} value @returns {Column} */
function amounts(name, value) {
  return {
    name,
    cell(row) {
      const own = value(row);
      return own === undefined ? "–" : amount(own, row.currency);
    },
    order: (row) => value(row) ?? 0,
    numeric: true,
    when: (rows) => rows.some((row) => value(row) !== undefined),
  };
}

/** @param {string} caption @param {Column} first @param {Column[]} more @param {string} whenEmpty @param {number} [firstRows] */
export function invoiceTable(caption, first, more, whenEmpty, firstRows) {
  /** @type {Column[]} */
  const columns = [
    first,
    { name: "File", cell: (row) => rowButton("PDF", `Download ${row.file}`, row.file) },
    amounts("Member pays", (row) => (row.total <= 0 ? -row.total : undefined)),
    amounts("Member receives", (row) => (row.total > 0 ? row.total : undefined)),
    amounts("Saving", (row) => row.saving),
    texts("Number", (row) => row.number ?? "Draft"),
    ...more,
  ];
  const list = table(caption, columns, whenEmpty, firstRows);
  const result = outcome();
  /** @type {Invoice[]} */
  let shown = [];
  list.node.append(result.node);
  onRowButton(list.node, (file) => {
    const one = shown.find((invoice) => invoice.file === file);
    if (!one) return;
    const path = `${memberPath(one.community, one.prosumer)}/invoices/${one.month}`;
    void result.run(() => download(file, path, { household: one.household }));
  });
  return { node: list.node, update: (/** @type {Invoice[]} */ invoices) => list.update((shown = invoices)) };
}

/** A member's issued invoices, newest first. It is hidden until there is one. @param {string} community @param {string} member */
export function ownInvoicesPanel(community, member) {
  /** @type {Column} */
  const month = texts("Month", (row) => row.month, monthName);
  const list = invoiceTable("Invoices", month, [texts("Due", (row) => row.dueDate)], "", 3);
  const node = panel(list.node);
  async function refresh() {
    const { items } = await get(`${memberPath(community, member)}/invoices`);
    node.hidden = !items.length;
    list.update(items.reverse());
  }
  return { node, refresh };
}
