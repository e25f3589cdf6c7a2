/** @import { Child } from "./dom.js" */
import { button, h, notice } from "./dom.js";
import { controls, form } from "./form.js";

/**
 * Asks before what cannot be undone. It takes the focus itself, so that a second Enter confirms nothing.
 * @param {HTMLElement} place where it stands until it is answered
 * @param {string} question
 * @param {string} yes
 * @param {() => Promise<unknown>} action
 * @param {...Child} consequences
 */
export function confirmIn(place, question, yes, action, ...consequences) {
  const close = () => place.replaceChildren();
  const box = notice(
    question,
    form(
      () => action().then(close),
      ...consequences,
      controls(h("button", { class: "primary" }, yes), button("Cancel", close)),
    ),
  );
  box.tabIndex = -1;
  place.replaceChildren(box);
  box.focus();
}
