// What a statement lacks, and whether its figures can still change.
/** @import { Statement } from "../types.js" */
import { isMarketOperator } from "../session.js";
import { badge, h, notice } from "../ui/dom.js";
import { counted, quantity } from "../ui/format.js";
import { dateTime } from "../ui/time.js";

/** @param {Statement} statement */
export function gaps(statement) {
  const { provisional, totals, unsettledClearings, waitingIntervals } = statement;
  const missing = totals.missingReadings;
  const notes = clearingNotes(statement);
  if (!provisional) {
    const state = missing > 0 ? badge("warn", "Settled with gaps") : badge("good", "Complete");
    const without =
      missing > 0 &&
      `${counted(missing, "meter reading was", "meter readings were")} missing. A late one still counts. `;
    return h("p", {}, totals.intervals > 0 && state, " ", without, notes.join(" "));
  }
  const remarks = [
    missing > 0 &&
      `${counted(missing, "meter reading is", "meter readings are")} missing${statement.prosumer ? " from this home" : ""}.`,
    waitingIntervals > 0 &&
      `${counted(waitingIntervals, "interval waits", "intervals wait")} for readings. Sharing by the meters is worked out once all homes have theirs.`,
    unsettledClearings > 0 && `${counted(unsettledClearings, "clearing is", "clearings are")} not booked yet.`,
    ...unbilledRemarks(statement),
  ].filter(Boolean);
  return notice(
    "Provisional: these figures can still change",
    h(
      "ul",
      { tabindex: 0, "aria-label": "What is missing" },
      [...(remarks.length ? remarks : ["New readings are being billed."]), ...notes].map((one) => h("li", {}, one)),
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

/** Clearings that add nothing, or may not be meant to count. @param {Statement} statement */
function clearingNotes({ unclearedIntervals, voidClearings, rehearsals }) {
  return [
    unclearedIntervals > 0 &&
      `${counted(unclearedIntervals, "interval")} did not clear; the retailer bills those as usual.`,
    voidClearings > 0 && `${counted(voidClearings, "clearing is", "clearings are")} void, and not billed.`,
    rehearsals > 0 && `${counted(rehearsals, "rehearsal is", "rehearsals are")} billed here until voided.`,
  ].filter(Boolean);
}

/** @param {Pick<Statement, "unbilled" | "unbilledIntervals">} report */
export function unbilledRemarks({ unbilled, unbilledIntervals }) {
  const unlisted = unbilled.reduce((rest, one) => rest - one.intervals, unbilledIntervals);
  return [
    ...unbilled.map(
      (one) =>
        `${counted(one.intervals, "interval")} from ${dateTime(one.from)} to ${dateTime(one.to)} could not be billed: ${one.reason}.`,
    ),
    ...(unlisted > 0 ? [`${counted(unlisted, "more interval")} could not be billed.`] : []),
  ];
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
