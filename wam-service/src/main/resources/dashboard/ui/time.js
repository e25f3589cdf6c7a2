// Times on the market's clock, wherever the browser is.
import { session } from "../session.js";

const MINUTE_MILLIS = 60_000;
const DAY_MILLIS = 86_400_000;

/** @type {Map<string, Intl.DateTimeFormat>} */
const formats = new Map();

/** The market's clock at an instant, as 2026-03-01 12:00:00. @param {string | number} instant */
function wallClock(instant) {
  const zone = session.status.timeZone;
  const millis = new Date(instant).getTime();
  // Java also has zones such as Z and UTC+01:00, which browsers refuse.
  const fixed = /^(?:Z|UTC?|GMT)?(?:([+-])(\d\d):(\d\d))?$/.exec(zone);
  if (fixed) {
    const minutes = fixed[1] ? Number(`${fixed[1]}1`) * (Number(fixed[2]) * 60 + Number(fixed[3])) : 0;
    return new Date(millis + minutes * MINUTE_MILLIS).toISOString().slice(0, 19).replace("T", " ");
  }
  // Swedish dates are written the ISO way.
  const format =
    formats.get(zone) ?? new Intl.DateTimeFormat("sv-SE", { timeZone: zone, dateStyle: "short", timeStyle: "medium" });
  formats.set(zone, format);
  return format.format(millis);
}

/** @param {string | number} instant */
export const date = (instant) => wallClock(instant).slice(0, 10);

/** @param {string | number} instant */
export const time = (instant) => wallClock(instant).slice(11, 16);

/** @param {string | number} instant */
export const dateTime = (instant) => wallClock(instant).slice(0, 16);

/** @param {string} instant */
export const exactTime = (instant) => wallClock(instant).slice(11);

/** @param {{intervalStart: string, intervalEnd: string}} of */
export const interval = (of) => `${dateTime(of.intervalStart)}–${time(of.intervalEnd)}`;

/**
 * The instant at which a day begins, or nothing if no day is given. It is searched for, because a change of the
 * clocks can skip midnight or repeat it.
 * @param {string} day such as 2026-03-01
 * @param {number} [daysLater]
 */
export function startOf(day, daysLater = 0) {
  const utcMillis = Date.parse(day) + daysLater * DAY_MILLIS;
  if (!/^[1-8]\d{3}-\d\d-\d\d$/.test(day) || Number.isNaN(utcMillis)) return undefined;
  const wanted = new Date(utcMillis).toISOString().slice(0, 10);
  let millis = utcMillis - DAY_MILLIS;
  while (millis < utcMillis + DAY_MILLIS && date(millis) < wanted) millis += 15 * MINUTE_MILLIS;
  return new Date(millis).toISOString();
}

/** "2026-05" as "May 2026". @param {string} month */
export const monthName = (month) =>
  new Date(month).toLocaleDateString("en-US", { month: "long", year: "numeric", timeZone: "UTC" });

/** @param {string} month such as 2026-05 @param {number} later */
export function addMonths(month, later) {
  const first = new Date(month);
  first.setUTCMonth(first.getUTCMonth() + later);
  return first.toISOString().slice(0, 7);
}

/** Both days are included. @param {string} firstDay @param {string} lastDay */
export const period = (firstDay, lastDay) => ({ from: startOf(firstDay), to: startOf(lastDay, 1) });
