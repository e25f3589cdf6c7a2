// A month's drafts, issuing them, and the download of all.
/** @import { Invoice, InvoiceMonth } from "../types.js" */
import { communityPath } from "../address.js";
import { download, get, send } from "../api.js";
import { confirmIn } from "../ui/confirm.js";
import { badge, button, card, h, note, notice, patch } from "../ui/dom.js";
import { controls, form, outcome } from "../ui/form.js";
import { amount, counted } from "../ui/format.js";
import { texts } from "../ui/table.js";
import { monthName } from "../ui/time.js";
import { invoiceTable } from "./invoices.js";
import { householdName } from "./member-details.js";

/** The obstacles that an operator may accept. @type {Record<string, string>} */
const ACCEPTABLE = {
  rehearsals: "Bill the rehearsals too",
  "missing-readings": "Issue without the missing readings",
};

/** @param {InvoiceMonth} month */
export const isBlocked = (month) => month.obstacles.some((one) => !ACCEPTABLE[one.reason]);

/** @param {Invoice[]} invoices */
function totals(invoices) {
  const credits = invoices.filter((one) => one.total > 0);
  const bills = invoices.filter((one) => one.total <= 0);
  /** @param {Invoice[]} some */
  const sum = (some) => amount(Math.abs(some.reduce((total, one) => total + one.total, 0)), invoices[0].currency);
  return `Members pay ${sum(bills)} on ${counted(bills.length, "invoice")}, and receive ${sum(credits)} on ${counted(credits.length, "credit note")}.`;
}

/** @param {string} title @param {string[]} remarks */
const listed = (title, remarks) =>
  remarks.length > 0 &&
  notice(
    title,
    h(
      "ul",
      { tabindex: 0, "aria-label": title },
      remarks.map((remark) => h("li", {}, remark)),
    ),
  );

/** @param {string} community @param {string} month @param {() => void} onIssued */
export function issueCards(community, month, onIssued) {
  const path = `${communityPath(community)}/invoices/${month}`;
  const list = invoiceTable(
    "Invoices and credit notes",
    texts("Member", householdName),
    [texts("Name", (row) => row.recipient.name ?? "–")],
    "Nothing is billed in this month.",
  );
  const [summary, state, question, contents] = [h("p"), h("div"), h("div"), h("div")];
  /** @param {string} label @param {string} name @param {string} [style] */
  const zip = (label, name, style) =>
    form(() => download(`${name}-${month}.zip`, `${path}/zip`), controls(h("button", { class: style }, label)));
  const drafts = zip("Download drafts (zip)", "drafts");
  const all = zip("Download all (zip)", "invoices", "primary");
  const result = outcome();
  /** How many members' readings are incomplete. */
  let lacking = 0;
  const issue = button("Issue…", () => void result.run(ask), { class: "primary" });

  /** The question is about the drafts as they are now. */
  async function ask() {
    /** @type {InvoiceMonth} */
    const fresh = await get(path);
    update(fresh, lacking);
    if (fresh.issued || isBlocked(fresh)) return;
    const accept = fresh.obstacles.map((one) => one.reason);
    confirmIn(
      question,
      `Issue the invoices for ${monthName(month)}?`,
      "Issue for good",
      () => send("POST", path, { accept }, {}, true).then(onIssued),
      h("p", {}, totals(fresh.invoices)),
      lacking > 0 && h("p", {}, h("strong", {}, `Readings are still missing for ${counted(lacking, "member")}.`)),
      h(
        "p",
        {},
        "The invoices get their numbers and can never be changed. A later correction goes on the next invoice.",
      ),
      accept.map((reason) =>
        h("label", { class: "tick" }, h("input", { type: "checkbox", required: true }), ACCEPTABLE[reason]),
      ),
    );
  }

  /** @param {InvoiceMonth} shown @param {number} lackingMembers */
  function update(shown, lackingMembers) {
    lacking = lackingMembers;
    const { issued, invoices, obstacles, warnings } = shown;
    list.update(invoices);
    patch(summary, invoices.length > 0 && totals(invoices));
    patch(
      state,
      issued && h("p", {}, badge("good", "Issued"), " · A later correction goes on the next invoice."),
      listed(
        "Before you issue",
        obstacles.map((one) => one.detail),
      ),
      listed("Good to know", warnings),
      !issued && !obstacles.length && h("p", {}, "The drafts can be issued."),
    );
    const unpayable = invoices.filter((one) => one.total > 0 && !one.recipient.iban).map(householdName);
    patch(
      contents,
      note(
        issued ? "The zip holds" : "Once the month is issued, this gives",
        " every PDF, the list invoices.csv, and payments.csv for your bookkeeper. Credits in EUR are also in",
        " transfers.xml for your bank. Each household finds its own invoice on its page.",
      ),
      unpayable.length > 0 &&
        notice("Pay these separately", h("p", {}, `They are owed money and have no IBAN: ${unpayable.join(", ")}.`)),
    );
    drafts.hidden = issued || !invoices.length;
    issue.hidden = issued || isBlocked(shown);
    all.hidden = !issued;
    if (issue.hidden) question.replaceChildren();
  }
  return {
    preview: card("Preview", summary, list.node, drafts),
    issue: card("Issue", state, issue, result.node, question),
    download: card("Download", contents, all),
    update,
  };
}
