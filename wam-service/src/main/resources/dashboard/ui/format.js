import { session } from "../session.js";
import { h } from "./dom.js";

/** @typedef {number | null | undefined} Value */

/** @param {number} least @param {number} [most] decimals */
function decimals(least, most = least) {
  const format = new Intl.NumberFormat("en-US", { minimumFractionDigits: least, maximumFractionDigits: most });
  return (/** @type {Value} */ value) =>
    typeof value === "number" ? format.format(value).replace(/^-(?=[0.]+$)/, "") : "–";
}

export const count = decimals(0);
export const price = decimals(4);
export const money = decimals(2);
/** Power or energy. */
export const quantity = decimals(2);
/** One interval's award is often worth less than a cent. */
export const smallMoney = decimals(4);

/** With the currency's own digits. @param {number} value @param {string} currency */
export function amount(value, currency) {
  const digits = /^[A-Z]{3}$/.test(currency)
    ? new Intl.NumberFormat("en-US", { style: "currency", currency }).resolvedOptions().maximumFractionDigits
    : 2;
  return `${decimals(digits ?? 2, 4)(value)} ${currency}`;
}

/** Whether a saving is below zero by enough to show. @param {number} saving */
export const isLoss = (saving) => saving <= -0.005;

/** A residual, which spans many powers of ten. @param {number} value */
export const residual = (value) => (value && Math.abs(value) < 0.01 ? value.toExponential(1) : quantity(value));

/** A difference between prices. @param {number} value */
export const signedPrice = (value) => (value >= 0.00005 ? "+" : "") + price(value);

/** @param {Value} low @param {Value} high */
export const priceRange = (low, high) => (price(low) === price(high) ? price(low) : `${price(low)} to ${price(high)}`);

/** @param {string} [currency] that of an older clearing, if not the market's today */
export const priceUnit = (currency = session.status.currency) => `${currency}/kWh`;

/** @param {string} value @param {string} unit */
export const withUnit = (value, unit) => (value === "–" ? value : [value, " ", h("small", {}, unit)]);

/** @param {number} number @param {string} one @param {string} [many] */
export const counted = (number, one, many = `${one}s`) => `${count(number)} ${number === 1 ? one : many}`;

/** "not-converged" as "Not converged". @param {string} code */
export const words = (code) => code.charAt(0).toUpperCase() + code.slice(1).replaceAll("-", " ");
