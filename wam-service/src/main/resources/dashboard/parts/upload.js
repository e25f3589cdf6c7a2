import { communityPath } from "../address.js";
import { post } from "../api.js";
import { card, h, note } from "../ui/dom.js";
import { controls, field, form, select } from "../ui/form.js";
import { count, counted, quantity } from "../ui/format.js";
import { dateTime } from "../ui/time.js";

/**
 * @typedef {object} Imported
 * @property {boolean} dryRun
 * @property {{added: number, corrected: number, unchanged: number}} saved
 * @property {{prosumers: number, readings: number, missing: number, repeated: number, importKwh?: number,
 *   exportKwh?: number, from: string, to: string, gapCount: number, notes: string[],
 *   gaps: {prosumer: string, from: string, to: string, line: number}[]}} file
 */

/** Each option's parameter, label and choices. @type {[string, string, string[]?][]} */
const OPTIONS = [
  ["prosumer", "Whose file it is"],
  ["prosumerColumn", "Member column"],
  ["dateColumn", "Date column"],
  ["timeColumn", "Time column"],
  ["startColumn", "Start column"],
  ["endColumn", "End column"],
  ["importColumn", "Import column"],
  ["exportColumn", "Export column"],
  ["sharedImportColumn", "Allocated import column"],
  ["sharedExportColumn", "Allocated export column"],
  ["netColumn", "Net column"],
  ["netPositive", "Positive net means", ["import", "export"]],
  ["unit", "Unit", ["kWh", "Wh", "kW", "W"]],
  ["stamp", "A time marks the", ["start", "end"]],
  ["minutes", "Minutes per reading"],
  ["oneDirection", "Meter has one direction", ["true", "false"]],
  ["perPeriod", "Rising values are per period", ["true", "false"]],
  ["timeZone", "Time zone"],
  ["decimal", "Decimal mark", ["point", "comma"]],
  ["dateOrder", "Date order", ["dmy", "mdy"]],
  ["encoding", "Encoding"],
];

/** Faults name an option by its flag on the command line, so each field shows that too. @param {string} name */
const flag = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** @param {string} community @param {() => void} onSaved */
export function uploadCard(community, onSaved) {
  const file = h("input", { type: "file", required: true });
  const inputs = OPTIONS.map(([name, , choices]) =>
    choices ? select([["", "Not set"], ...choices.map((choice) => [choice])], { name }) : h("input", { name }),
  );
  const options = h(
    "details",
    {},
    h("summary", {}, "File options"),
    note("Only for what the file does not say itself. Give a column by its heading, or by its number from 1."),
    h(
      "div",
      { class: "options" },
      OPTIONS.map(([name, label], i) => field(label, inputs[i], flag(name))),
    ),
  );
  const check = h("button", {}, "Check only");

  /** @param {HTMLElement | null} submitter */
  async function send(submitter) {
    const chosen = file.files?.[0];
    if (!chosen) return;
    // A browser refuses a file that was edited after it was chosen, which would look like a network failure.
    const bytes = await chosen.arrayBuffer().catch(() => {
      file.value = "";
      throw new Error("The file has changed or gone since you chose it. Choose it again.");
    });
    const query = Object.fromEntries(inputs.map((input) => [input.name, input.value.trim()]));
    /** @type {Imported} */
    const imported = await post(`${communityPath(community)}/readings/file`, new Blob([bytes]), {
      ...query,
      name: chosen.name,
      dryRun: submitter === check,
    }).catch((failure) => {
      options.open ||= JSON.stringify(failure.faults ?? []).includes("--");
      throw failure;
    });
    if (!imported.dryRun) onSaved();
    return report(imported);
  }
  return card(
    "Upload readings",
    form(
      send,
      field("Meter file", file, "A CSV file from a portal or spreadsheet. If it has a fault, none of it is stored."),
      options,
      controls(h("button", { class: "primary" }, "Upload"), check),
    ),
  );
}

/** @param {Imported} imported */
function report({ file, saved, dryRun }) {
  const facts = [
    `${counted(file.readings, "reading")} of ${counted(file.prosumers, "member")}, from ${dateTime(file.from)} to ${dateTime(file.to)}`,
    `Imported ${quantity(file.importKwh)} kWh, exported ${quantity(file.exportKwh)} kWh`,
    file.missing > 0 && `${counted(file.missing, "row")} with a missing value`,
    file.repeated > 0 && `${counted(file.repeated, "repeated row")} left out`,
    ...file.notes,
    ...file.gaps.map((gap) => `Gap at line ${gap.line}: ${gap.prosumer}, ${dateTime(gap.from)} to ${dateTime(gap.to)}`),
    file.gapCount > file.gaps.length && `And ${counted(file.gapCount - file.gaps.length, "more gap")}`,
  ];
  const counts = `${count(saved.added)} added, ${count(saved.corrected)} corrected, ${count(saved.unchanged)} unchanged.`;
  return h(
    "div",
    { class: "notice good" },
    h("strong", {}, dryRun ? `Nothing was stored. An upload would give: ${counts}` : `Stored: ${counts}`),
    h(
      "ul",
      { tabindex: 0, "aria-label": "What the file holds" },
      facts.map((fact) => fact && h("li", {}, fact)),
    ),
  );
}
