/** @import { Attributes, Child } from "./dom.js" */
import { remember, setting } from "../address.js";
import { Refusal } from "../api.js";
import { button, h } from "./dom.js";

let fields = 0;

/** @param {string} label @param {HTMLElement} control @param {string} [hint] */
export function field(label, control, hint) {
  control.id = `field-${++fields}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return h(
    "div",
    { class: "field" },
    h("label", { for: control.id }, label),
    control,
    hint && h("span", { class: "note", id: `${control.id}-hint` }, hint),
  );
}

/** @param {string[][]} choices each a value and its label @param {Attributes} [attributes] */
export const select = (choices, attributes = {}) =>
  h(
    "select",
    attributes,
    choices.map(([value, label]) => h("option", { value }, label ?? value)),
  );

/** @param {...Child} children */
export const controls = (...children) => h("div", { class: "controls" }, ...children);

/** What went wrong, with every fault. @param {unknown} failure */
export function failureNotice(failure) {
  const faults = failure instanceof Refusal ? failure.faults : [];
  const message = failure instanceof Error ? failure.message : String(failure);
  return h(
    "div",
    { class: "notice bad", role: "alert" },
    h("strong", {}, faults.length ? "This was not accepted:" : message),
    faults.length > 0 &&
      h(
        "ul",
        { tabindex: 0, "aria-label": "Faults" },
        faults.map((fault) => h("li", {}, `${fault.place}: ${fault.cause}`)),
      ),
  );
}

/** A place for what comes of a user's action: `run` shows there its result or its failure. */
export function outcome() {
  const node = h("div", { class: "outcome", "aria-live": "polite" });
  /** @param {() => Promise<unknown>} action */
  async function run(action) {
    try {
      const result = await action();
      node.replaceChildren(result instanceof Node ? result : "");
    } catch (failure) {
      node.replaceChildren(failureNotice(failure));
    }
  }
  return { node, run };
}

/**
 * A form that cannot be sent twice at once.
 * @param {(submitter: HTMLElement | null) => Promise<Node | void>} send gives what to show beneath it
 * @param {...Child} children
 */
export function form(send, ...children) {
  const result = outcome();
  const element = h("form", {}, ...children, result.node);
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.classList.contains("sending")) return;
    element.classList.add("sending");
    result.node.replaceChildren(h("p", { class: "note" }, "Working…"));
    await result.run(() => send(event.submitter));
    element.classList.remove("sending");
  });
  return element;
}

/** @param {string} label @param {() => Promise<unknown>} action */
export function actionButton(label, action) {
  const result = outcome();
  return [button(label, () => void result.run(action)), result.node];
}

/**
 * Starts a control at the address's setting, and keeps the address up with it.
 * @template {HTMLInputElement | HTMLSelectElement} C
 * @param {string} name
 * @param {C} control
 * @param {() => void} onChange
 */
export function bound(name, control, onChange) {
  const initial = control.value;
  control.value = setting(name);
  if (!control.value) control.value = initial;
  control.addEventListener("change", () => {
    remember({ [name]: control.value });
    onChange();
  });
  return control;
}
