/** @import { Statement, StatementLine } from "../types.js" */
/** @typedef {import("../ui/table.js").Column<StatementLine>} Column */
import { count, money, price, priceUnit, quantity } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { dateTime } from "../ui/time.js";
import { billsAwards } from "./basis.js";

/** Statements of the same shape share a table, which keeps its order. An older period may have another currency. @param {Statement} statement */
export const shapeOf = ({ currency, basis, totals }) =>
  JSON.stringify([currency, billsAwards(basis), Object.keys(totals.charges)]);

/** @param {Column} column @returns {Column} */
const unlessEmpty = (column) => ({
  ...column,
  when: (rows) => rows.some((row) => /[1-9]/.test(`${column.cell(row)}`)),
});

/** @param {Statement} statement @param {(member: string) => Node} memberLink */
export function linesTable({ prosumer, currency, basis, totals }, memberLink) {
  /** @param {string} name @param {(row: StatementLine) => number | undefined} value */
  const cash = (name, value) => numbers(`${name} (${currency})`, value, money);
  /** @param {string} name @param {(row: StatementLine) => number | undefined} value */
  const mean = (name, value) => unlessEmpty(numbers(`${name} (${priceUnit(currency)})`, value, price));
  /** @type {Column[]} */
  const columns = [
    texts(
      prosumer ? "Period" : "Member",
      (row) => row.label,
      (label) => (prosumer ? (label.includes("T") ? dateTime(label) : label) : memberLink(label)),
    ),
    cash("Saving", (row) => row.saving),
    numbers("Bought (kWh)", (row) => row.sharedImportKwh, quantity),
    mean("Bought at", (row) => row.meanBuyPrice),
    mean("Retailer asks", (row) => row.retailBuyPrice),
    numbers("Sold (kWh)", (row) => row.sharedExportKwh, quantity),
    mean("Sold at", (row) => row.meanSellPrice),
    mean("Retailer pays", (row) => row.retailSellPrice),
    cash("Sharing", (row) => row.sharing),
    ...Object.keys(totals.charges).map((name) =>
      cash(`Charge: ${name}`, (row) => (Object.hasOwn(row.charges, name) ? row.charges[name] : 0)),
    ),
    unlessEmpty(cash("Payback", (row) => row.payback)),
    unlessEmpty(cash("Not shared", (row) => row.deviation)),
    unlessEmpty(cash("Not delivered", (row) => row.undelivered)),
    cash("Community's bill", (row) => row.invoiced),
    cash("Retailer's part", (row) => row.utility),
    cash("Total", (row) => row.total),
    { ...numbers("Awarded (kWh)", (row) => row.awardedKwh, quantity), when: () => billsAwards(basis) },
    numbers("Metered (kWh)", (row) => row.meteredKwh, quantity),
    unlessEmpty(numbers("Missing readings", (row) => row.missingReadings, count)),
  ];
  return table("Statement lines", columns, "Nothing was billed in this period.");
}
