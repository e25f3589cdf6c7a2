// Members' names, addresses and accounts: editing, export and erasure.
/** @import { Details } from "../types.js" */
import { communityPath, memberPath, queryText } from "../address.js";
import { download, get, request, send } from "../api.js";
import { confirmIn } from "../ui/confirm.js";
import { badge, button, card, h, note } from "../ui/dom.js";
import { actionButton, controls, form } from "../ui/form.js";
import { onRowButton, rowButton, table, texts } from "../ui/table.js";
import { addressOf, detailsFields, openEditor } from "./details-fields.js";

/** @typedef {{prosumer: string, household: number, member: boolean, details: Details}} Household */

/** @param {{prosumer: string, household: number}} one */
export const householdName = ({ prosumer, household }) =>
  household > 1 ? `${prosumer} (household ${household})` : prosumer;

/** @param {Household} one */
const keyOf = (one) => `${one.household}:${one.prosumer}`;

/** @param {Household} one */
function state({ member, details }) {
  if (!member) return "Former member";
  if (!details.name || !addressOf(details)) return details.name ? "No address" : "No name";
  return details.iban ? "Complete" : "No IBAN";
}

/** @param {string} community @param {() => void} onChange */
export function memberDetailsCard(community, onChange) {
  /** @type {import("../ui/table.js").Column<Household>[]} */
  const columns = [
    texts("Member", householdName),
    { name: "Change", cell: (row) => rowButton("Edit", `Edit ${householdName(row)}`, keyOf(row)) },
    texts("Details", state, (text) => (text.startsWith("No ") ? badge("warn", text) : text)),
    texts("Name", (row) => row.details.name ?? "–"),
  ];
  const list = table("Households", columns, "There are no members yet.", 8);
  const editor = h("div");
  const close = () => editor.replaceChildren();
  /** @type {Household[]} */
  let households = [];

  /** @param {Household} one */
  function edit(one) {
    const path = memberPath(community, one.prosumer);
    const query = { household: one.household };
    const details = detailsFields(one.details);
    const question = h("div");
    const erase = () =>
      confirmIn(
        question,
        `Erase the details of ${householdName(one)}?`,
        "Erase for good",
        () =>
          request(`${path}/personal-data${queryText(query)}`, { method: "DELETE" })
            .then(close)
            .then(onChange),
        h("p", {}, "This deletes its name, address, account and metering points. Issue its last invoice first."),
        h(
          "p",
          {},
          "Issued invoices must stay. So must the id, with its readings and bills, and its entries in the audit log.",
        ),
      );
    openEditor(
      editor,
      `Details of ${householdName(one)}`,
      form(
        () => send("PUT", `${path}/details`, details.read(), query).then(close).then(onChange),
        h("div", { class: "options details" }, details.fields),
        controls(h("button", { class: "primary" }, "Save details"), button("Cancel", close)),
      ),
      controls(
        !one.member && button("Erase…", erase, { class: "danger" }),
        actionButton("Export all data (JSON)", () => download("personal-data.json", `${path}/personal-data`, query)),
      ),
      question,
    );
  }

  onRowButton(list.node, (key) => households.filter((one) => keyOf(one) === key).forEach(edit));
  async function refresh() {
    households = (await get(`${communityPath(community)}/details`)).items;
    // Those that hold up the invoices come first.
    const isUrgent = (/** @type {Household} */ one) => Number(["No name", "No address"].includes(state(one)));
    list.update(households.sort((a, b) => isUrgent(b) - isUrgent(a)));
  }
  const many = note("For many at once, use ", h("code", {}, "commonwatt member details import"), ".");
  return { node: card("Members' details", list.node, editor, many), refresh };
}
