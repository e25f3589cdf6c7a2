/** @import { Statement, StatementLine } from "../types.js" */
import { communityPath, remember, setting } from "../address.js";
import { download, get, loader } from "../api.js";
import { session } from "../session.js";
import { badge, button, card, figures, h, note, patch } from "../ui/dom.js";
import { actionButton, bound, controls, field, outcome, select } from "../ui/form.js";
import { count, counted, money, quantity, withUnit } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { date, dateTime, period } from "../ui/time.js";
import { memberLink } from "./awards.js";

const LINES = [
  ["day", "Day"],
  ["month", "Month"],
  ["interval", "Interval"],
];

/** A community's statement, or one member's. It starts with the last clearing's month. @param {string} community @param {string} [member] */
export function statementCard(community, member) {
  const path = `${communityPath(community)}${member ? `/members/${encodeURIComponent(member)}` : ""}/statement`;
  const result = outcome();
  const refresh = () => void result.run(load);
  const month = date(session.status.last?.intervalStart ?? session.status.serverTime).slice(0, 7);
  const from = bound("from", h("input", { type: "date", value: !setting("all") && `${month}-01` }), refresh);
  const to = bound("to", h("input", { type: "date" }), refresh);
  const per = bound("lines", select(LINES), refresh);
  const query = () => ({ ...period(from.value, to.value), per: member && per.value });
  const allTime = button("All time", () => {
    from.value = to.value = "";
    remember({ from: "", to: "", all: "yes" });
    refresh();
  });
  const totals = h("div");
  const holder = h("div");
  /** @type {{currency: string, list: ReturnType<typeof linesTable>} | undefined} */
  let lines;

  const load = loader(
    () => get(path, query()),
    (/** @type {Statement} */ statement) => {
      // An older period may have been settled in another currency.
      if (lines?.currency !== statement.currency) {
        lines = { currency: statement.currency, list: linesTable(statement.currency, member ? undefined : community) };
        holder.replaceChildren(lines.list.node);
      }
      patch(totals, statement.totals.intervals > 0 && summary(statement), gaps(statement));
      lines.list.update(statement.lines);
    },
  );
  const node = card(
    "Statement",
    controls(
      field("First day", from),
      field("Last day", to),
      member && field("A line for each", per),
      allTime,
      actionButton("Download statement (CSV)", () => download("statement.csv", path, { ...query(), format: "csv" })),
    ),
    result.node,
    totals,
    holder,
    note(
      "Positive money is owed to the member. Utility is what was metered beyond the awards, at the utility's tariff.",
    ),
  );
  return { node, refresh: () => result.run(load) };
}

/** @param {string} currency @param {string} [community] if the lines are its members */
function linesTable(currency, community) {
  /** @type {import("../ui/table.js").Column<StatementLine>[]} */
  const columns = [
    community
      ? texts(
          "Member",
          (row) => row.label,
          (id) => memberLink(community, id),
        )
      : texts(
          "Period",
          (row) => row.label,
          (label) => (label.includes("T") ? dateTime(label) : label),
        ),
    numbers(`Total (${currency})`, (row) => row.total, money),
    numbers(`Sharing (${currency})`, (row) => row.sharing, money),
    numbers(`Payback (${currency})`, (row) => row.payback, money),
    numbers(`Utility (${currency})`, (row) => row.utility, money),
    numbers(`Saving (${currency})`, (row) => row.saving, money),
    numbers("Awarded (kWh)", (row) => row.awardedKwh, quantity),
    numbers("Metered (kWh)", (row) => row.meteredKwh, quantity),
    numbers("Missing readings", (row) => row.missingReadings, count),
  ];
  return table("Statement lines", columns, "Nothing was settled in this period.");
}

/** @param {Statement} statement */
const summary = ({ totals, currency, operator }) =>
  figures([
    ["Total", withUnit(money(totals.total), currency), totals.total < 0 ? "To pay" : "To receive"],
    totals.saving !== undefined && ["Saving", withUnit(money(totals.saving), currency), "Against the utility alone"],
    totals.estimatedSaving !== undefined && [
      "Estimated saving",
      withUnit(money(totals.estimatedSaving), currency),
      "Where readings are missing",
    ],
    ["Awarded", withUnit(quantity(totals.awardedKwh), "kWh"), "Net export"],
    operator && ["Operator's margin", withUnit(money(operator.total), currency)],
  ]);

/** @param {Statement} statement */
function gaps({ complete, totals, unsettledClearings, unclearedIntervals }) {
  const remarks = [
    totals.missingReadings && `${counted(totals.missingReadings, "meter reading is", "meter readings are")} missing.`,
    unsettledClearings && `${counted(unsettledClearings, "clearing is", "clearings are")} not booked yet.`,
    unclearedIntervals && `${counted(unclearedIntervals, "interval")} did not clear; the utility bills those as usual.`,
  ].filter(Boolean);
  const state = complete ? totals.intervals > 0 && badge("good", "Complete") : badge("warn", "Provisional");
  return h("p", {}, state, " ", remarks.join(" "));
}
