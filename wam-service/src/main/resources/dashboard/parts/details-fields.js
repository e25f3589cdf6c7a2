// The name, address and account of a member or an issuer.
/** @import { Details } from "../types.js" */
import { h } from "../ui/dom.js";
import { field } from "../ui/form.js";

const FIELDS = [
  ["name", "Name"],
  ["address", "Street and number"],
  ["postcode", "Postcode"],
  ["city", "City"],
  ["country", "Country"],
  ["email", "Email"],
  ["iban", "IBAN"],
  ["vatId", "VAT ID"],
];

/** @param {Details} details */
export const addressOf = ({ address, postcode, city, country }) =>
  [address, [postcode, city].filter(Boolean).join(" "), country].filter(Boolean).join(", ");

/** Fields that start with these details. `read` gives an emptied one as "", which clears it. @param {Details} details */
export function detailsFields(details) {
  const inputs = FIELDS.map(([name]) => h("input", { name, autocomplete: "off", value: details[name] }));
  return {
    fields: FIELDS.map(([, label], i) => field(label, inputs[i])),
    read: () => Object.fromEntries(inputs.map((input) => [input.name, input.value.trim()])),
  };
}

/** Shows a form, and puts the cursor in it. @param {HTMLElement} place @param {string} title @param {...Node} nodes */
export function openEditor(place, title, ...nodes) {
  place.replaceChildren(h("section", { class: "editor", "aria-label": title }, h("h3", {}, title), ...nodes));
  place.querySelector("input")?.focus();
}
