/** @import { Child } from "./dom.js" */
/** @import { Page } from "../types.js" */
import { loader } from "../api.js";
import { button, empty, h, patch } from "./dom.js";
import { outcome } from "./form.js";
import { count } from "./format.js";

/**
 * A column with `when` is left out unless that holds for the table's rows.
 * @template R
 * @typedef {{name: string, cell: (row: R) => Child, order?: (row: R) => string | number, numeric?: boolean,
 *   when?: (rows: R[]) => boolean}} Column
 */

const collator = new Intl.Collator("en", { numeric: true });

/**
 * @template R
 * @param {string} name
 * @param {(row: R) => number | undefined} value
 * @param {(value: number | undefined) => string} format
 * @returns {Column<R>}
 */
export const numbers = (name, value, format) => ({
  name,
  cell: (row) => format(value(row)),
  order: (row) => value(row) ?? -Number.MAX_VALUE,
  numeric: true,
});

/**
 * @template R
 * @param {string} name
 * @param {(row: R) => string} value
 * @param {(value: string, row: R) => Child} [show]
 * @returns {Column<R>}
 */
export const texts = (name, value, show = (text) => text) => ({
  name,
  cell: (row) => show(value(row), row),
  order: value,
});

/** A button in a cell. It has no listener, since cells are patched. @param {string} text @param {string} label @param {string} key */
export const rowButton = (text, label, key) =>
  h("button", { type: "button", "aria-label": label, "data-row": key }, text);

/** Listens to the row buttons within a node. @param {HTMLElement} node @param {(key: string) => void} onPress */
export function onRowButton(node, onPress) {
  node.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLElement && target.dataset.row !== undefined) onPress(target.dataset.row);
  });
}

/** @template R @param {string} caption @param {Column<R>[]} columns @param {string} whenEmpty */
function frame(caption, columns, whenEmpty) {
  const headings = columns.map((column) => h("th", { scope: "col", class: column.numeric && "number" }, column.name));
  const head = h("thead", {}, h("tr", {}, headings));
  const body = h("tbody");
  const nothing = empty(whenEmpty);
  const scroller = h(
    "div",
    { class: "scroller", tabindex: 0, role: "group", "aria-label": `Table: ${caption}` },
    h("table", {}, h("caption", {}, h("span", {}, caption)), head, body),
  );
  /** @param {R} row */
  const cells = (row) =>
    columns.map((column, i) =>
      h(
        i ? "td" : "th",
        { scope: !i && "row", class: column.numeric && "number", hidden: Boolean(headings[i].hidden) },
        column.cell(row),
      ),
    );
  /** @param {R[]} rows @param {R[]} [all] if those are only the first */
  function show(rows, all = rows) {
    columns.forEach((column, i) => (headings[i].hidden = column.when?.(all) === false));
    head.hidden = !rows.length;
    nothing.hidden = rows.length > 0;
    patch(
      body,
      rows.map((row) => h("tr", {}, cells(row))),
    );
  }
  return { node: h("div", { class: "table" }, scroller, nothing), headings, show };
}

/**
 * A table of rows that are all at hand. It sorts by any column, and shows a long list's start until asked for all.
 * @template R
 * @param {string} caption
 * @param {Column<R>[]} columns
 * @param {string} whenEmpty
 * @param {number} [firstRows]
 */
export function table(caption, columns, whenEmpty, firstRows = 20) {
  const { node, headings, show } = frame(caption, columns, whenEmpty);
  /** @type {R[]} */
  let rows = [];
  /** @type {((a: R, b: R) => number) | undefined} */
  let compare;
  let whole = false;
  const more = button("", () => {
    whole = !whole;
    draw();
  });
  node.append(more);

  function draw() {
    const sorted = compare ? [...rows].sort(compare) : rows;
    show(whole ? sorted : sorted.slice(0, firstRows), rows);
    more.hidden = rows.length <= firstRows;
    more.textContent = whole ? `Show the first ${firstRows}` : `Show all ${count(rows.length)}`;
  }

  columns.forEach(({ name, order }, i) => {
    if (!order) return;
    const sort = () => {
      const sign = headings[i].getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((heading) => heading.removeAttribute("aria-sort"));
      headings[i].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      compare = (a, b) => {
        const [x, y] = [order(a), order(b)];
        return sign * (typeof x === "number" ? x - Number(y) : collator.compare(x, String(y)));
      };
      draw();
    };
    headings[i].replaceChildren(button(name, sort));
  });

  return {
    node,
    /** @param {R[]} fresh */
    update(fresh) {
      rows = fresh;
      draw();
    },
  };
}

/**
 * A table of a list that the API hands out page by page.
 * @template R
 * @param {string} caption
 * @param {Column<R>[]} columns
 * @param {string} whenEmpty
 * @param {(cursor: Page<R>["next"]) => Promise<Page<R>>} load
 */
export function pagedTable(caption, columns, whenEmpty, load) {
  const { node, show } = frame(caption, columns, whenEmpty);
  const result = outcome();
  /** @type {Page<R>["next"][]} */
  let cursors = [];
  /** @type {Page<R>["next"]} */
  let next;
  /** @param {Page<R>["next"][]} trail the cursors that lead to a page */
  const turnTo = (trail) => {
    cursors = trail;
    next = undefined;
    return result.run(refresh);
  };
  const back = button("Previous page", () => void (cursors.length && turnTo(cursors.slice(0, -1))));
  const forth = button("Next page", () => void (next && turnTo([...cursors, next])));
  const number = h("span", { class: "note" });
  const pager = h("div", { class: "pager" }, back, number, forth);
  const refresh = loader(
    () => load(cursors.at(-1)),
    (page) => {
      next = page.next;
      show(page.items);
      pager.hidden = !next && !cursors.length;
      number.textContent = `Page ${cursors.length + 1}`;
      // A button that is really disabled would drop the keyboard's focus.
      back.setAttribute("aria-disabled", String(!cursors.length));
      forth.setAttribute("aria-disabled", String(!next));
    },
  );
  node.append(pager, result.node);
  return { node, refresh, restart: () => turnTo([]) };
}
