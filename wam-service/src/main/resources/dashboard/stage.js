// The page's main part: holds one view, with its loading and error states, and keeps it fresh.
/** @import { View } from "./types.js" */
import { get } from "./api.js";
import { session } from "./session.js";
import { disposeCharts } from "./ui/chart.js";
import { button, byId, h, patch } from "./ui/dom.js";
import { failureNotice } from "./ui/form.js";

/** However fast events come, a view loads at most once in this time. */
const REST_MILLIS = 700;

/** @type {{view: View, body: HTMLElement, state: HTMLElement, busy: boolean, stale: boolean} | undefined} */
let current;

/** @param {string} title @param {...Node} nodes */
export function showAlone(title, ...nodes) {
  document.title = `${title} · Commonwatt`;
  byId("main").replaceChildren(...nodes);
  scrollTo(0, 0);
  /** @type {HTMLElement | null} */ (byId("main").querySelector("h1[tabindex], input"))?.focus({ preventScroll: true });
}

export function closeStage() {
  current = undefined;
  disposeCharts();
}

/** @param {View} view */
export function openStage(view) {
  const body = h("div", { class: "view", hidden: true }, ...view.nodes);
  const state = h("div", { class: "state" }, h("p", { class: "empty", role: "status" }, "Loading…"));
  current = { view, body, state, busy: false, stale: false };
  showAlone(view.title, h("h1", { tabindex: -1 }, view.title), state, body);
  void refreshStage();
}

/** @param {boolean} [forRound] whether only a round has passed, which few views show */
export async function refreshStage(forRound = false) {
  const stage = current;
  if (!stage || (forRound && !stage.view.followsRounds) || (document.hidden && !stage.body.hidden)) return;
  stage.stale = true;
  if (stage.busy) return;
  stage.busy = true;
  while (stage.stale && stage === current) {
    stage.stale = false;
    try {
      session.status = await get("/status");
      if (stage !== current) return;
      await stage.view.refresh();
      stage.body.hidden = false;
      stage.state.replaceChildren();
    } catch (failure) {
      patch(
        stage.state,
        failureNotice(failure),
        !stage.body.hidden && h("p", {}, "What is shown below may be out of date."),
        button("Try again", () => void refreshStage()),
      );
    }
    await new Promise((resume) => setTimeout(resume, REST_MILLIS));
  }
  stage.busy = false;
}
