// A statement's totals: what was shared and at what price, and how that adds up to the saving.
/** @import { Statement } from "../types.js" */
import { figures, h, note, pair } from "../ui/dom.js";
import { isLoss, money, price, priceUnit, quantity, withUnit } from "../ui/format.js";

/** @typedef {[name: string, amount: number | undefined, isSum?: boolean] | false} Row */

/** @param {Statement} statement */
export function bill(statement) {
  const { totals, currency, operator } = statement;
  const { saving, estimatedSaving } = totals;
  const retailer = statement.prosumer ? "your retailer" : "their own retailers";
  /** @param {number | undefined} amount */
  const cash = (amount) => withUnit(money(amount), currency);
  /** @param {number} amount */
  const direction = (amount) => (amount < 0 ? "To pay" : "To receive");
  /** @param {number | undefined} mean @param {number | undefined} own @param {string} verb */
  const prices = (mean, own, verb) =>
    mean !== undefined && [
      `At ${price(mean)} ${priceUnit(currency)} on average, before charges.`,
      own !== undefined && ` For the same energy ${retailer} would ${verb} ${price(own)}.`,
    ];
  return [
    figures([
      saving !== undefined && [
        "Saving",
        cash(saving),
        `${isLoss(saving) ? "A loss against" : "Against"} ${retailer} alone`,
      ],
      estimatedSaving !== undefined && [
        "Estimated saving",
        cash(estimatedSaving),
        "Where readings are missing, if the forecast was right",
      ],
      ["Community's bill", cash(totals.invoiced), direction(totals.invoiced)],
      ["Total", cash(totals.total), `${direction(totals.total)}, with the retailer's part`],
      operator && ["Operator's margin", cash(operator.total)],
    ]),
    pair(
      h(
        "div",
        {},
        h("h3", {}, "Shared energy"),
        figures([
          [
            "Bought from neighbours",
            withUnit(quantity(totals.sharedImportKwh), "kWh"),
            prices(totals.meanBuyPrice, totals.retailBuyPrice, "ask"),
          ],
          [
            "Sold to neighbours",
            withUnit(quantity(totals.sharedExportKwh), "kWh"),
            prices(totals.meanSellPrice, totals.retailSellPrice, "pay"),
          ],
        ]),
        !statement.prosumer && recipients(statement),
      ),
      h(
        "div",
        {},
        h("h3", {}, `How it adds up (${currency})`),
        amounts(items(statement, retailer)),
        note(
          "A minus sign is money to pay. The retailer sends its own bill, with any fixed fees, for what was not shared.",
          saving !== undefined && estimatedSaving !== undefined && " The saving counts only intervals with readings.",
        ),
      ),
    ),
  ];
}

/** @param {Statement} statement @param {string} retailer @returns {Row[]} */
const items = ({ totals }, retailer) => [
  ["Paid for energy bought", totals.bought],
  ["Received for energy sold", totals.sold],
  ...Object.entries(totals.charges).map(([name, amount]) => /** @type {Row} */ ([`Charge: ${name}`, amount])),
  ["Payback from the market's surplus", totals.payback],
  totals.deviation !== 0 && ["Energy not shared, at the market's own prices", totals.deviation],
  totals.undelivered !== 0 && ["Taken back for energy not delivered", totals.undelivered],
  ["Billed by the community", totals.invoiced, true],
  ["Retailer's part", totals.utility],
  ["Together", totals.total, true],
  // With readings missing, the total covers more intervals than these two.
  totals.alone !== undefined && totals.estimatedSaving === undefined && [`With ${retailer} alone`, totals.alone],
  totals.saving !== undefined &&
    totals.estimatedSaving === undefined && [
      isLoss(totals.saving) ? "Lost by sharing" : "Saved by sharing",
      totals.saving,
      true,
    ],
];

/** @param {Statement} statement */
const recipients = ({ charges, currency }) =>
  charges.length > 0 && [
    h("h3", {}, `Owed to the charges' recipients (${currency})`),
    amounts(charges.map((one) => [`${one.recipient}, for ${one.name}`, -one.amount])),
  ];

/** @param {Row[]} rows */
const amounts = (rows) =>
  h(
    "dl",
    { class: "amounts" },
    rows.map((row) => row && h("div", { class: row[2] && "sum" }, h("dt", {}, row[0]), h("dd", {}, money(row[1])))),
  );
