import { badge, h } from "../ui/dom.js";
import { count, counted, quantity } from "../ui/format.js";
import { dateTime } from "../ui/time.js";

/** @typedef {{column: number, heading: string, meaning: string}} ColumnUse */

/**
 * @typedef {object} Imported
 * @property {boolean} dryRun
 * @property {{added: number, corrected: number, unchanged: number}} saved
 * @property {string[]} notes
 * @property {{prosumers: number, readings: number, missing: number, repeated: number, estimated: number,
 *   importKwh?: number, exportKwh?: number, from: string, to: string, gapCount: number, notes: string[],
 *   warnings: string[], gaps: {prosumer: string, from: string, to: string, line: number}[],
 *   understood: {layout: string, used: ColumnUse[], passedOver: ColumnUse[], unit: string, timeZone: string,
 *   stamp: string}}} file
 */

/** @param {Imported["saved"]} saved */
const counts = (saved) =>
  `${count(saved.added)} added, ${count(saved.corrected)} corrected, ${count(saved.unchanged)} unchanged.`;

/** @param {string} label @param {(string | false)[]} facts */
const list = (label, facts) =>
  facts.some(Boolean) &&
  h(
    "ul",
    { tabindex: 0, "aria-label": label },
    facts.map((fact) => fact && h("li", {}, fact)),
  );

/** @param {ColumnUse[]} columns */
const uses = (columns) => (columns.length ? columns.map((one) => `${one.heading}: ${one.meaning}`) : ["Nothing"]);

/** @param {number | undefined} kwh */
const energy = (kwh) => [kwh === undefined ? "Not in this file" : `${quantity(kwh)} kWh`];

/** How a file was read, and what saving it would do. @param {Imported} imported @param {HTMLElement} save */
export function preview({ file, saved, notes }, save) {
  const { understood } = file;
  /** @type {[string, string[]][]} */
  const facts = [
    ["Layout", [understood.layout]],
    ["Used", uses(understood.used)],
    ["Passed over", uses(understood.passedOver)],
    ["Unit", [understood.unit]],
    ["Time zone", [understood.timeZone]],
    ["Times mark", [understood.stamp]],
    ["Readings", [`${count(file.readings)}, from ${counted(file.prosumers, "meter")}`]],
    ["Period", [`${dateTime(file.from)} to ${dateTime(file.to)}`]],
    ["From the grid", energy(file.importKwh)],
    ["Into the grid", energy(file.exportKwh)],
  ];
  return h(
    "section",
    { class: `notice ${file.warnings.length ? "warn" : "busy"}`, "aria-label": "What was understood" },
    h("strong", {}, "Nothing is stored yet. The file was understood like this:"),
    h(
      "dl",
      { class: "facts", tabindex: 0 },
      facts.map(([name, values]) =>
        h(
          "div",
          {},
          h("dt", {}, name),
          values.map((value) => h("dd", {}, value)),
        ),
      ),
    ),
    file.warnings.map((warning) => h("p", {}, badge("warn", "Warning"), " ", warning)),
    list("What else the file holds", [
      file.estimated > 0 && counted(file.estimated, "estimated reading"),
      file.missing > 0 && `${counted(file.missing, "row")} with a missing value`,
      file.repeated > 0 && `${counted(file.repeated, "repeated row")} left out`,
      ...notes,
      ...file.notes,
      ...file.gaps.map(
        (gap) => `Gap at line ${gap.line}: ${gap.prosumer}, ${dateTime(gap.from)} to ${dateTime(gap.to)}`,
      ),
      file.gapCount > file.gaps.length && `And ${counted(file.gapCount - file.gaps.length, "more gap")}`,
    ]),
    h("p", {}, `Saving would give: ${counts(saved)}`),
    h("p", {}, save),
  );
}

/** @param {Imported} imported */
export const stored = ({ saved, notes }) =>
  h("div", { class: "notice good" }, h("strong", {}, `Stored: ${counts(saved)}`), list("What is still open", notes));
