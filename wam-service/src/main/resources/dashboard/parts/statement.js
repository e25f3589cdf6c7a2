/** @import { BasisRule, Statement } from "../types.js" */
import { communityPath, memberPath, remember, setting } from "../address.js";
import { download, get, loader } from "../api.js";
import { session } from "../session.js";
import { button, card, h, patch } from "../ui/dom.js";
import { actionButton, bound, controls, field, outcome, select } from "../ui/form.js";
import { date, period } from "../ui/time.js";
import { memberLink } from "./awards.js";
import { explainBasis, loadBases } from "./basis.js";
import { bill } from "./bill.js";
import { gaps, unbalanced } from "./gaps.js";
import { linesTable, shapeOf } from "./statement-lines.js";

const LINES = [
  ["day", "Day"],
  ["month", "Month"],
  ["interval", "Interval"],
];

/** @param {string} instant */
const firstOfMonth = (instant) => `${date(instant).slice(0, 7)}-01`;

/**
 * A community's statement, or one member's. It starts with the last clearing's month or, if that is empty, with the
 * last month that is not.
 * @param {string} community
 * @param {string} [member]
 * @param {(statement: Statement, bases: BasisRule[]) => void} [onShown]
 */
export function statementCard(community, member, onShown) {
  const path = `${member ? memberPath(community, member) : communityPath(community)}/statement`;
  const result = outcome();
  const refresh = () => void result.run(load);
  const month = firstOfMonth(session.status.last?.intervalStart ?? session.status.serverTime);
  const from = bound("from", h("input", { type: "date", value: !setting("all") && month }), refresh);
  const to = bound("to", h("input", { type: "date" }), refresh);
  const per = bound("lines", select(LINES), refresh);
  const query = () => ({ ...period(from.value, to.value), per: member && per.value });
  const allTime = button("All time", () => {
    from.value = to.value = "";
    remember({ from: "", to: "", all: "yes" });
    refresh();
  });
  const totals = h("div", { class: "statement" });
  const holder = h("div");
  /** @type {{shape: string, list: ReturnType<typeof linesTable>} | undefined} */
  let lines;

  /** @returns {Promise<Statement>} */
  async function fetchStatement() {
    /** @type {Statement} */
    const statement = await get(path, query());
    const earlier = statement.lastInterval && firstOfMonth(statement.lastInterval);
    if (!earlier || earlier >= from.value || ["from", "to", "all"].some(setting)) return statement;
    from.value = earlier;
    return get(path, query());
  }

  /** @param {string} id */
  const linkTo = (id) => memberLink(community, id, { from: from.value, to: to.value, all: from.value ? "" : "yes" });

  const load = loader(
    () => Promise.all([fetchStatement(), loadBases()]),
    ([statement, bases]) => {
      if (lines?.shape !== shapeOf(statement)) {
        lines = { shape: shapeOf(statement), list: linesTable(statement, linkTo) };
        holder.replaceChildren(lines.list.node);
      }
      patch(
        totals,
        gaps(statement),
        unbalanced(statement),
        explainBasis(statement, bases),
        statement.totals.intervals > 0 && bill(statement),
      );
      lines.list.update(statement.lines);
      onShown?.(statement, bases);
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
  );
  return { node, refresh: () => result.run(load) };
}
