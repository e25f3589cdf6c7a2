// The feeder's drawing in a frame that zooms and scrolls, with its legend.
/** @import { Clearing } from "../types.js" */
import { button, card, h, note, patch, svg } from "../ui/dom.js";
import { counted, price, priceUnit } from "../ui/format.js";
import { drawFeeder } from "./feeder-drawing.js";
import { isCongested } from "./results.js";

/** Below this the labels cannot be read, so the drawing starts no smaller and scrolls. */
const READABLE_SCALE = 0.85;
const MAX_FIT_ZOOM = 1.4;
const LINE_KINDS = [
  ["free", "No limit"],
  ["light", "Below 80%"],
  ["heavy", "80% or more"],
  ["congested", "Congested"],
  ["loop", "Closes a loop"],
];

export function feederCard() {
  const drawing = svg("svg", { role: "img" });
  const frame = h("div", { class: "feeder", tabindex: 0, role: "group", "aria-label": "Scrolling drawing" }, drawing);
  const legend = h("ul", { class: "legend", "aria-label": "Legend" });
  let size = { width: 1, height: 1 };
  let scale = 0;
  const fitting = () => Math.min(MAX_FIT_ZOOM, (frame.clientWidth - 2) / size.width);

  /** Keeps what is in the middle of the frame there. @param {number} wanted */
  function zoom(wanted) {
    const next = Math.min(3, Math.max(Math.min(fitting(), 0.5), wanted));
    const ratio = next / (scale || next);
    const left = (frame.scrollLeft + frame.clientWidth / 2) * ratio - frame.clientWidth / 2;
    const top = (frame.scrollTop + frame.clientHeight / 2) * ratio - frame.clientHeight / 2;
    scale = next;
    drawing.setAttribute("width", String(size.width * scale));
    drawing.setAttribute("height", String(size.height * scale));
    frame.scrollTo(left, top);
  }
  // The frame has no width until the view is shown, and gets another when a phone is turned.
  let frameWidth = 0;
  new ResizeObserver(() => {
    if (!frame.offsetWidth || frame.offsetWidth === frameWidth) return;
    frameWidth = frame.offsetWidth;
    requestAnimationFrame(() => zoom(Math.max(READABLE_SCALE, fitting())));
  }).observe(frame);

  const node = card(
    "Feeder",
    h(
      "div",
      { class: "controls" },
      button("Zoom in", () => zoom(scale * 1.3)),
      button("Zoom out", () => zoom(scale / 1.3)),
      button("Fit", () => zoom(fitting())),
    ),
    legend,
    frame,
    note(
      "The root is on the left. Each bus has its name above and its community's price below. The drawing scrolls where it does not fit. Pick a circle to open that community.",
    ),
  );
  return {
    node,
    /** @param {Clearing} clearing */
    update(clearing) {
      const { shapes, ...fresh } = drawFeeder(clearing);
      size = fresh;
      drawing.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
      drawing.setAttribute(
        "aria-label",
        `Feeder of ${counted(clearing.lines.length, "line")}, ${clearing.lines.filter(isCongested).length} congested. The tables below have the values.`,
      );
      patch(drawing, shapes);
      if (scale) zoom(scale);
      const [low, high] = [price(clearing.minSharingPrice), price(clearing.maxSharingPrice)];
      const range = low === high ? `${low} everywhere` : [low, h("span", { class: "ramp" }), high];
      patch(
        legend,
        h("li", {}, `Sharing price (${priceUnit(clearing.currency)}): `, h("span", { class: "range" }, range)),
        LINE_KINDS.filter(([kind]) => drawing.querySelector(`.${kind}`)).map(([kind, name]) =>
          h("li", {}, sample(kind), name),
        ),
      );
    },
  };
}

/** @param {string} kind */
const sample = (kind) =>
  svg(
    "svg",
    { class: `wire ${kind}`, width: 36, height: 22, "aria-hidden": "true" },
    svg("path", { d: "M0 11H36" }),
    kind === "congested" && [
      svg("polygon", { points: "18,0 29,11 18,22 7,11" }),
      svg("text", { class: "sign", x: 18, y: 15.5 }, "!"),
    ],
  );
