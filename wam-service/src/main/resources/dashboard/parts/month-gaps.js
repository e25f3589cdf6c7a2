// Whose readings and prices a month lacks, and settling it without them.
/** @import { MemberReadings, MonthOverview, Stretches } from "../types.js" */
import { post } from "../api.js";
import { badge, card, h, note, notice, patch } from "../ui/dom.js";
import { controls, form } from "../ui/form.js";
import { count, counted } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { dateTime } from "../ui/time.js";
import { unbilledRemarks } from "./gaps.js";

const MAX_NAMED = 10;

/** @param {Stretches} some */
function when({ first, stretches }) {
  const named = first.slice(0, 2).map((one) => `${dateTime(one.start)} to ${dateTime(one.end)}`);
  return named.join(", ") + (stretches > named.length ? ` and ${count(stretches - named.length)} more` : "");
}

/** @param {string[]} ids */
const some = (ids) =>
  ids.slice(0, MAX_NAMED).join(", ") + (ids.length > MAX_NAMED ? ` and ${count(ids.length - MAX_NAMED)} more` : "");

export function missingCard() {
  /** @type {import("../ui/table.js").Column<MemberReadings>[]} */
  const columns = [
    texts("Member", (row) => row.prosumer),
    numbers("Missing", (row) => row.missing.intervals, count),
    numbers("Estimated", (row) => row.estimated.intervals, count),
    {
      name: "When",
      cell: ({ missing, estimated }) => [
        missing.intervals > 0 && h("span", { class: "prose" }, `Missing: ${when(missing)}`),
        estimated.intervals > 0 && h("span", { class: "prose" }, `Estimated: ${when(estimated)}`),
      ],
    },
  ];
  const members = table("Intervals by member", columns, "", 10);
  const readings = h("div");
  const prices = h("div");

  /** @param {MonthOverview} month */
  function update(month) {
    const { unread, intervals } = month;
    const rows = month.members.filter((one) => one.missing.intervals > unread.intervals || one.estimated.intervals > 0);
    members.update(rows);
    members.node.hidden = !rows.length;
    const common = `${count(unread.intervals)} of ${counted(intervals, "interval")}: ${when(unread)}.`;
    patch(
      readings,
      unread.intervals > 0 && notice("No member has readings", h("p", {}, common)),
      !rows.length &&
        unread.intervals < intervals &&
        h("p", {}, badge("good", `No ${unread.intervals ? "other " : ""}reading is missing or estimated.`)),
      !intervals && h("p", {}, "This month has not begun."),
    );
    patch(
      prices,
      month.prices.map(({ tariff, prosumers, missing }) =>
        notice(
          `Tariff ${tariff} lacks prices`,
          h("p", {}, `${counted(missing.intervals, "interval")}: ${when(missing)}. It is that of ${some(prosumers)}.`),
          note("The market operator adds them with ", h("code", {}, "commonwatt tariff"), "."),
        ),
      ),
      !month.prices.length && h("p", {}, badge("good", "No price is missing.")),
    );
  }
  return { node: card("See what is missing", readings, members.node, prices), update };
}

/** @param {MonthOverview} month */
export function settlementBadge({ settled, busy, settlement, unread, intervals }) {
  if (busy) return badge("busy", "Being booked");
  if (!settled) return badge("warn", settlement.waitingIntervals ? "Waits for readings" : "Cannot be billed");
  return unread.intervals === intervals ? "Nothing to settle" : badge("good", "Settled");
}

/** @param {string} path of the month's overview @param {() => void} onChange */
export function settleCard(path, onChange) {
  const state = h("div");
  const settle = form(
    () => post(`${path}/settlement`, {}).then(onChange),
    controls(h("button", { class: "primary" }, "Settle without them")),
  );

  /** @param {MonthOverview} month */
  function update(month) {
    const { basis, settledIntervals, incompleteIntervals, waitingIntervals, unbilledIntervals } = month.settlement;
    const progress =
      basis === "awarded"
        ? "Awards are billed, and each reading is booked as it comes."
        : `${counted(settledIntervals, "interval is", "intervals are")} settled on the meters` +
          (incompleteIntervals ? `, ${count(incompleteIntervals)} of them without some readings.` : ".");
    patch(
      state,
      h("p", {}, settlementBadge(month), " · ", progress),
      unbilledIntervals > 0 &&
        notice(
          "Some intervals cannot be billed",
          unbilledRemarks(month.settlement).map((remark) => h("p", {}, remark)),
        ),
      waitingIntervals > 0 &&
        h(
          "p",
          {},
          `${counted(waitingIntervals, "interval waits", "intervals wait")} for readings from this or another community. `,
          month.maySettle
            ? "Upload them, or settle the whole market without them. A reading that comes later still counts."
            : "If they will not come, ask the market operator to settle without them.",
        ),
    );
    settle.hidden = !waitingIntervals || !month.maySettle;
  }
  return { node: card("Settle", state, settle), update };
}
