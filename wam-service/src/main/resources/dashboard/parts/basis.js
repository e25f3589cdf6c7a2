// What the market bills as shared, which can change from a time on.
/** @import { BasisRule } from "../types.js" */
import { get } from "../api.js";
import { h } from "../ui/dom.js";
import { dateTime } from "../ui/time.js";

/** @type {Record<string, string>} */
const MEANINGS = {
  awarded:
    "Sharing is billed as it was agreed in advance, from forecasts. Whatever the meter shows beyond that, or short of it, is bought from or sold to the retailer. A wrong forecast can cost more than sharing saves.",
  balanced:
    "Sharing is billed as it was agreed in advance, from forecasts. What the meters then show beyond that, or short of it, is shared among neighbours where it can be. A wrong forecast can still cost a little.",
  metered:
    "Sharing is billed by the meters. Power that one home had to spare goes to neighbours who used power at that time, and only where that beats each home's own tariff. So no home pays more than with its retailer alone.",
  allocated:
    "Sharing is billed as the network operator reports it, from the meters. The rest is bought from or sold to the retailer.",
};

/** Oldest first. @returns {Promise<BasisRule[]>} */
export const loadBases = async () => (await get("/market/settlement/bases")).items;

/** @param {string} basis */
export const billsAwards = (basis) => basis === "awarded" || basis === "balanced";

/** @param {BasisRule} rule */
const startMillis = (rule) => (rule.from ? Date.parse(rule.from) : -Infinity);

/** @param {BasisRule[]} bases @param {string} instant */
export const basisAt = (bases, instant) =>
  bases.filter((rule) => startMillis(rule) <= Date.parse(instant)).at(-1)?.basis ?? "awarded";

/** A period's basis in plain words, or each of its bases. @param {{basis: string, from?: string, to?: string}} period @param {BasisRule[]} bases */
export function explainBasis({ basis, from, to }, bases) {
  if (basis !== "mixed") return h("p", {}, h("strong", {}, `Basis: ${basis}. `), MEANINGS[basis]);
  const [first, end] = [from ? Date.parse(from) : -Infinity, to ? Date.parse(to) : Infinity];
  const changes = bases.filter(
    (rule, i) =>
      startMillis(rule) > first && startMillis(rule) < end && rule.basis !== (bases[i - 1]?.basis ?? "awarded"),
  );
  /** @param {string} when @param {string} name */
  const item = (when, name) => h("li", {}, h("strong", {}, `${when}: ${name}. `), MEANINGS[name]);
  return [
    h("p", {}, "The way of billing changed in this period."),
    h(
      "ul",
      { class: "causes" },
      item("At first", basisAt(bases, from ?? new Date(0).toISOString())),
      changes.map((rule) => item(`From ${dateTime(startMillis(rule))}`, rule.basis)),
    ),
  ];
}
