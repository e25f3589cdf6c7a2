/** @import { IntervalPrices } from "../types.js" */
import { memberPath } from "../address.js";
import { get, Refusal } from "../api.js";
import { card, empty, figures, h, patch } from "../ui/dom.js";
import { price, priceRange, priceUnit, withUnit } from "../ui/format.js";

/** A member's retail prices and charges over the next 24 hours. @param {string} community @param {string} member */
export function ownTariffCard(community, member) {
  const body = h("div");
  const node = card("Your tariff now", body);
  async function refresh() {
    // A former member has statements, but no prices.
    const prices = await get(`${memberPath(community, member)}/prices`).catch((failure) => {
      if (!(failure instanceof Refusal && failure.status === 404)) throw failure;
    });
    node.hidden = !prices?.intervals.length;
    if (!node.hidden) patch(body, describe(prices.intervals));
  }
  return { node, refresh };
}

/** @param {IntervalPrices[]} intervals */
function describe(intervals) {
  const [now] = intervals;
  if (now.missing) return empty(`There is no price at present: ${now.missing}.`);
  /** @param {string} name @param {"buyPrice" | "sellPrice" | "chargeOnBought" | "chargeOnSold"} key @returns {[string, import("../ui/dom.js").Child, string | false]} */
  function figure(name, key) {
    const values = intervals.flatMap((one) => one[key] ?? []);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [
      name,
      withUnit(price(now[key]), priceUnit()),
      low < high && `${priceRange(low, high)} in the next 24 hours`,
    ];
  }
  const hasRetailer = now.buyPrice !== undefined;
  return figures([
    [
      "Tariff",
      hasRetailer ? (now.tariff ?? "Standard") : "No retailer",
      hasRetailer && !now.tariff && "The market's own",
    ],
    hasRetailer && figure("Your retailer asks", "buyPrice"),
    hasRetailer && figure("Your retailer pays", "sellPrice"),
    now.chargeOnBought !== 0 && figure("Charges on buying from neighbours", "chargeOnBought"),
    now.chargeOnSold !== 0 && figure("Charges on selling to neighbours", "chargeOnSold"),
  ]);
}
