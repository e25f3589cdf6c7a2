// What a statement lacks, and whether its figures can still change.
/** @import { Statement } from "../types.js" */
import { isMarketOperator } from "../session.js";
import { badge, h, notice } from "../ui/dom.js";
import { counted, quantity } from "../ui/format.js";
import { dateTime } from "../ui/time.js";

/** @param {Statement} statement */
export function gaps(statement) {
  const { provisional, totals, unsettledClearings, unclearedIntervals, waitingIntervals, unbilledIntervals, unbilled } =
    statement;
  const missing = totals.missingReadings;
  const uncleared =
    unclearedIntervals > 0 &&
    `${counted(unclearedIntervals, "interval")} did not clear; the retailer bills those as usual.`;
  if (!provisional) {
    const state = missing > 0 ? badge("warn", "Settled with gaps") : badge("good", "Complete");
    const without =
      missing > 0 &&
      `${counted(missing, "meter reading was", "meter readings were")} missing. A late one still counts. `;
    return h("p", {}, totals.intervals > 0 && state, " ", without, uncleared);
  }
  const unlisted = unbilled.reduce((rest, one) => rest - one.intervals, unbilledIntervals);
  const remarks = [
    missing > 0 &&
      `${counted(missing, "meter reading is", "meter readings are")} missing${statement.prosumer ? " from this home" : ""}.`,
    waitingIntervals > 0 &&
      `${counted(waitingIntervals, "interval waits", "intervals wait")} for readings. Sharing by the meters is worked out once all homes have theirs.`,
    unsettledClearings > 0 && `${counted(unsettledClearings, "clearing is", "clearings are")} not booked yet.`,
    ...unbilled.map(
      (one) =>
        `${counted(one.intervals, "interval")} from ${dateTime(one.from)} to ${dateTime(one.to)} could not be billed: ${one.reason}.`,
    ),
    unlisted > 0 && `${counted(unlisted, "more interval")} could not be billed.`,
  ].filter(Boolean);
  return notice(
    "Provisional: these figures can still change",
    h(
      "ul",
      { tabindex: 0, "aria-label": "What is missing" },
      [...(remarks.length ? remarks : ["New readings are being billed."]), uncleared].map(
        (remark) => remark && h("li", {}, remark),
      ),
    ),
    waitingIntervals > 0 &&
      isMarketOperator() &&
      h(
        "p",
        {},
        h("code", {}, "commonwatt market settle --month YYYY-MM"),
        " settles without the missing readings. With ",
        h("code", {}, "--status"),
        " it only says whose they are.",
      ),
  );
}

/** Only a community's statement has these figures. @param {Statement} statement */
export function unbalanced({ unbalancedIntervals, unallocatedKwh = 0 }) {
  if (!unbalancedIntervals) return false;
  const [more, less] = unallocatedKwh > 0 ? ["sold", "bought"] : ["bought", "sold"];
  return notice(
    "The allocations do not balance",
    h(
      "p",
      {},
      `In ${counted(unbalancedIntervals, "interval")}, the shared export that the network operator reports differs from the shared import. `,
      unallocatedKwh === 0
        ? "Over the period the differences cancel."
        : `In all, members ${more} ${quantity(Math.abs(unallocatedKwh))} kWh more than they ${less}.`,
      " Unless they share with other communities, check the meter files.",
    ),
  );
}
