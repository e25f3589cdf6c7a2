// Says in words what power costs where, and why.
/** @import { Clearing, Constraint, Line, Position } from "../types.js" */
import { communityLink, h, link, note } from "../ui/dom.js";
import { count, counted, price, priceUnit, quantity } from "../ui/format.js";
import { isCongested, limitName } from "./results.js";

const MAX_NAMED = 4;

/** @param {Clearing} clearing one that cleared */
export function why(clearing) {
  const unit = priceUnit(clearing.currency);
  const byPrice = [...clearing.communities].sort((a, b) => a.sharingPrice - b.sharingPrice);
  const congested = [...clearing.lines, ...clearing.constraints]
    .filter(isCongested)
    .sort((a, b) => Math.abs(b.congestionPrice) - Math.abs(a.congestionPrice));
  const buses = new Set(clearing.lines.flatMap((line) => [line.fromBus, line.toBus]));
  const radial = clearing.lines.length < buses.size;
  /** @param {string} name @param {Position | undefined} one */
  const extreme = (name, one) =>
    one &&
    h(
      "div",
      {},
      h("dt", {}, name),
      h("dd", {}, communityLink(one.community), ` at ${price(one.sharingPrice)} ${unit}`),
      h(
        "dd",
        { class: "note" },
        `${one.netExportKw < 0 ? "Imports" : "Exports"} ${quantity(Math.abs(one.netExportKw))} kW`,
      ),
    );
  return [
    price(byPrice[0]?.sharingPrice) === price(byPrice.at(-1)?.sharingPrice)
      ? h("p", {}, h("strong", {}, `Power costs ${price(byPrice[0]?.sharingPrice)} ${unit} in every community.`))
      : h("dl", { class: "extremes" }, extreme("Cheapest", byPrice[0]), extreme("Dearest", byPrice.at(-1))),
    h("p", {}, `Supply meets demand at ${price(clearing.balancePrice)} ${unit}. ${inBand(clearing)}`),
    h(
      "p",
      {},
      congested.length
        ? `${counted(congested.length, "limit holds", "limits hold")} power back, which moves prices apart:`
        : "No line is congested, so all communities have the same base price.",
    ),
    congested.length > 0 &&
      h(
        "ul",
        { class: "causes" },
        congested.slice(0, MAX_NAMED).map((limit) => h("li", {}, effect(limit, radial, unit))),
      ),
    note(
      congested.length > MAX_NAMED && `And ${count(congested.length - MAX_NAMED)} more. `,
      "A community's own surplus lowers its price, and its own shortfall raises it. ",
      link(`/network?clearing=${clearing.id}`, "See it on the network"),
    ),
  ];
}

/** @param {Clearing} clearing */
function inBand({ utility, balancePrice = 0 }) {
  if (!utility) return "There is no utility to fall back on.";
  const { buyPrice, sellPrice } = utility;
  const margin = (buyPrice - sellPrice) / 10;
  if (balancePrice >= buyPrice - margin) return `Power is scarce: the utility charges ${price(buyPrice)}.`;
  if (balancePrice <= sellPrice + margin) return `Power is plentiful: the utility pays ${price(sellPrice)}.`;
  return `The utility pays ${price(sellPrice)} and charges ${price(buyPrice)}.`;
}

/** Only without loops is a line's congestion price the difference between its ends.
 * @param {Line | Constraint} limit @param {boolean} radial @param {string} unit */
function effect(limit, radial, unit) {
  const amount = `${price(Math.abs(limit.congestionPrice))} ${unit}`;
  const name = h("strong", {}, `${"constraint" in limit ? "Constraint" : "Line"} ${limitName(limit)}`);
  const full = ` is full at ${quantity(Math.abs(limit.flowKw))} kW`;
  if ("constraint" in limit || !radial || Math.abs(limit.flowKw) < 0.005) {
    return [name, `${full}. More room would be worth ${amount}.`];
  }
  return [
    name,
    `${full}. Power is ${amount} ${limit.flowKw > 0 ? "dearer" : "cheaper"} on the side of ${limit.toBus}.`,
  ];
}
