// Who sends a community's invoices, and its fixed fees.
/** @import { Details } from "../types.js" */
import { communityPath } from "../address.js";
import { get, post, send } from "../api.js";
import { session } from "../session.js";
import { badge, button, card, h, note, patch } from "../ui/dom.js";
import { controls, field, form } from "../ui/form.js";
import { amount, counted } from "../ui/format.js";
import { monthName } from "../ui/time.js";
import { addressOf, detailsFields, openEditor } from "./details-fields.js";

/**
 * @typedef {{details: Details, numberPrefix: string, firstNumber: number, nextNumber: number, paymentDays: number}} Issuer
 * @typedef {{name: string, from: string, amount: number, vatPercent?: number}} Fee
 */

/** @param {Issuer | undefined} issuer */
function describe(issuer) {
  if (!issuer) return h("p", {}, badge("warn", "Not entered"), " · Invoices need your name and address.");
  const { details, numberPrefix, nextNumber, paymentDays } = issuer;
  return [
    h("p", {}, h("strong", {}, details.name ?? "No name"), h("br"), addressOf(details) || "No address"),
    note(
      `IBAN: ${details.iban ?? "none"}. Next number: ${numberPrefix}${String(nextNumber).padStart(6, "0")}.`,
      ` Payable within ${counted(paymentDays, "day")}.`,
    ),
  ];
}

/** The fees that are owed in a month. @param {Fee[]} fees @param {string} month */
function describeFees(fees, month) {
  const begun = fees.filter((fee) => fee.from <= month).sort((a, b) => a.from.localeCompare(b.from));
  const owed = [...new Map(begun.map((fee) => [fee.name, fee])).values()].filter((fee) => fee.amount > 0);
  const named = owed.map(
    (fee) => `${fee.name}, ${amount(fee.amount, session.status.currency)} plus ${fee.vatPercent ?? 0}% VAT`,
  );
  return note(`Fixed fees this month: ${named.join("; ") || "none"}.`);
}

/** @param {string} community @param {string} month @param {() => void} onChange */
export function issuerCard(community, month, onChange) {
  const path = communityPath(community);
  const [shown, editor] = [h("div"), h("div")];
  const close = () => editor.replaceChildren();
  /** @type {Issuer | undefined} */
  let issuer;

  /** @param {string} title @param {string} label @param {() => Promise<unknown>} save @param {Node[]} fields @param {string} remark */
  function edit(title, label, save, fields, remark) {
    const buttons = controls(h("button", { class: "primary" }, label), button("Cancel", close));
    const grid = h("div", { class: "options details" }, fields);
    openEditor(
      editor,
      title,
      form(() => save().then(close).then(onChange), grid, note(remark), buttons),
    );
  }

  function editIssuer() {
    const details = detailsFields(issuer?.details ?? {});
    const begun = issuer && issuer.nextNumber !== issuer.firstNumber;
    const prefix = h("input", { value: issuer?.numberPrefix });
    const first = h("input", { type: "number", required: true, readonly: begun, value: issuer?.firstNumber ?? 1 });
    const days = h("input", { type: "number", required: true, value: issuer?.paymentDays ?? 14 });
    const save = () =>
      send("PUT", `${path}/issuer`, {
        details: details.read(),
        numberPrefix: prefix.value.trim(),
        firstNumber: first.valueAsNumber,
        paymentDays: days.valueAsNumber,
      });
    const terms = [field("Number prefix", prefix), field("First number", first), field("Days to pay", days)];
    edit("The issuer", "Save issuer", save, [...details.fields, ...terms], "Issued invoices stay as they are.");
  }

  function editFee() {
    const name = h("input", { required: true });
    const net = h("input", { type: "number", required: true, min: 0, step: "any" });
    const vat = h("input", { type: "number", required: true, min: 0, step: "any", value: 0 });
    const save = () =>
      post(`${path}/fees`, {
        name: name.value.trim(),
        from: month,
        amount: net.valueAsNumber,
        vatPercent: vat.valueAsNumber,
      });
    edit(
      `A monthly fee from ${monthName(month)} on`,
      "Save fee",
      save,
      [field("Name of the fee", name), field(`Before VAT (${session.status.currency})`, net), field("VAT (%)", vat)],
      "Each member pays it. It replaces a fee of the same name, and 0 ends that.",
    );
  }

  /** @param {boolean} entered */
  async function refresh(entered) {
    const [fresh, fees] = await Promise.all([entered ? get(`${path}/issuer`) : undefined, get(`${path}/fees`)]);
    issuer = fresh;
    patch(shown, describe(issuer), describeFees(fees.items, month));
  }
  const buttons = controls(button("Edit issuer", editIssuer), button("Set a fee", editFee));
  return { node: card("Issuer and fees", shown, buttons, editor), refresh };
}
