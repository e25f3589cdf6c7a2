import { communityPath } from "../address.js";
import { get, post } from "../api.js";
import { card, h, note } from "../ui/dom.js";
import { controls, field, form, select } from "../ui/form.js";
import { preview, stored } from "./upload-report.js";

/** Each option's parameter, label and choices. @type {[string, string, string[]?][]} */
const OPTIONS = [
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
  ["direction", "The only values are", ["import", "export"]],
  ["unit", "Unit", ["kWh", "Wh", "kW", "W"]],
  ["stamp", "A time marks the", ["start", "end"]],
  ["minutes", "Minutes per reading"],
  ["oneDirection", "Meter has one direction", ["true", "false"]],
  ["perPeriod", "Rising values are per period", ["true", "false"]],
  ["runningTotals", "Values are running totals", ["true", "false"]],
  ["timeZone", "Time zone"],
  ["decimal", "Decimal mark", ["point", "comma"]],
  ["dateOrder", "Date order", ["dmy", "mdy"]],
  ["encoding", "Encoding"],
  ["skipUnknown", "Leave out unknown ids", ["true", "false"]],
];

/** Faults name an option by its flag on the command line, so each field shows that too. @param {string} name */
const flag = (name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** A file is saved only as it was last checked. @param {string} community @param {() => void} onSaved */
export function uploadCard(community, onSaved) {
  const path = `${communityPath(community)}/readings/file`;
  const file = h("input", { type: "file", required: true });
  const owner = h("input", { name: "prosumer" });
  const options = fileOptions(path);
  const save = h("button", { class: "primary" }, "Save readings");
  /** @type {{content: Blob, query: Record<string, string>, shown: HTMLElement} | undefined} */
  let checked;
  let edits = 0;

  async function check() {
    const chosen = file.files?.[0];
    if (!chosen) return;
    checked = undefined;
    const seen = edits;
    // A browser refuses a file that was edited after it was chosen, which would look like a network failure.
    const bytes = await chosen.arrayBuffer().catch(() => {
      file.value = "";
      throw new Error("The file has changed or gone since you chose it. Choose it again.");
    });
    const content = new Blob([bytes]);
    const prosumer = owner.value.trim();
    await options.recall(prosumer);
    const query = { ...options.values(), prosumer, name: chosen.name };
    const imported = await post(path, content, { ...query, dryRun: true }).catch((failure) => {
      options.node.open ||= JSON.stringify(failure.faults ?? []).includes("--");
      throw failure;
    });
    if (seen !== edits) return;
    checked = { content, query, shown: preview(imported, save) };
    return checked.shown;
  }

  /** @param {HTMLElement | null} submitter */
  async function send(submitter) {
    if (submitter !== save || !checked) return check();
    const imported = await post(path, checked.content, { ...checked.query, remember: true });
    checked = undefined;
    options.release();
    onSaved();
    return stored(imported);
  }

  const node = form(
    send,
    field("Meter file", file, "CSV, a workbook, NEM12 or Green Button, zipped too."),
    field("Whose file it is", owner, `A member or a metering point, if the file does not say (${flag(owner.name)})`),
    options.node,
    controls(h("button", {}, "Check file")),
  );
  node.addEventListener("input", () => {
    edits++;
    checked?.shown.remove();
    checked = undefined;
  });
  // The check asks again after a failure, and shows it.
  const recall = () => void options.recall(owner.value.trim()).catch(() => {});
  owner.addEventListener("change", recall);
  file.addEventListener("change", recall);
  return card("Upload readings", node);
}

/** The options' fields. Those that the user has not touched follow what the WAM remembers. @param {string} path */
function fileOptions(path) {
  const inputs = OPTIONS.map(([name, , choices]) =>
    choices ? select([["", "Not set"], ...choices.map((choice) => [choice])], { name }) : h("input", { name }),
  );
  const summary = h("summary", {}, "File options");
  const node = h(
    "details",
    {},
    summary,
    note("Only for what the file does not say itself. Give a column by its heading, or by its number from 1."),
    h(
      "div",
      { class: "options" },
      OPTIONS.map(([name, label], i) => field(label, inputs[i], flag(name))),
    ),
  );
  /** @type {Set<EventTarget | null>} */
  const touched = new Set();
  node.addEventListener("input", (event) => touched.add(event.target));
  let wanted = "";
  return {
    node,
    values: () => Object.fromEntries(inputs.map((input) => [input.name, input.value.trim()])),
    release: () => touched.clear(),
    /** @param {string} prosumer empty for a file that names its members */
    async recall(prosumer) {
      wanted = prosumer;
      /** @type {Record<string, string | number | boolean | undefined>} */
      const kept = await get(`${path}/options`, { prosumer });
      if (wanted !== prosumer) return;
      const taken = [];
      for (const input of inputs.filter((one) => !touched.has(one))) {
        const value = String(kept[input.name] ?? "");
        input.value = value;
        if (value) taken.push(`${flag(input.name)} ${value}`);
      }
      const whose = prosumer ? `for ${prosumer}` : "for files that name their members";
      summary.textContent = taken.length ? `File options, remembered ${whose}: ${taken.join(", ")}` : "File options";
    },
  };
}
