import { empty, h } from "./dom.js";

// The Okabe-Ito colours stay apart for colour-blind readers.
export const BLUE = "#0072b2";
export const ORANGE = "#d55e00";
export const GREEN = "#009e73";
export const PINK = "#cc79a7";
export const GREY = "#566670";

/** @type {(() => void)[]} */
const disposals = [];

export function disposeCharts() {
  disposals.splice(0).forEach((dispose) => dispose());
}

/** @param {string} name @param {object} [more] */
export const yAxis = (name, more = {}) => ({
  type: "value",
  name,
  scale: true,
  nameTextStyle: { align: "left", color: GREY },
  splitLine: { lineStyle: { color: "#e8edef" } },
  ...more,
});

/** @param {string} name @param {object} [more] */
export const xAxis = (name, more = {}) => ({
  type: "value",
  name,
  scale: true,
  nameLocation: "middle",
  nameGap: 26,
  axisLine: { onZero: false },
  axisLabel: { hideOverlap: true },
  splitLine: { show: false },
  ...more,
});

/** @param {string} name @param {string} color @param {unknown[]} data @param {object} [more] */
export const line = (name, color, data, more = {}) => ({
  type: "line",
  name,
  color,
  data,
  symbolSize: 6,
  // Without it, this version of ECharts logs a warning when a line without symbols is hovered.
  zlevel: 0,
  ...more,
});

/** @param {string} description for those who cannot see it @param {string} whenEmpty */
export function chart(description, whenEmpty) {
  const canvas = h("div", { class: "chart", role: "img", "aria-label": description });
  const nothing = empty(whenEmpty);
  /** @type {echarts.ECharts | undefined} */
  let instance;
  /** @type {{grid?: object} & Record<string, unknown> | undefined} */
  let option;

  // A view is filled while it is hidden, and a chart can be drawn only once it has a size.
  function draw() {
    if (!option || !canvas.clientWidth) return;
    instance ??= echarts.init(canvas);
    instance.resize();
    const top = canvas.clientWidth < 600 ? 80 : 56;
    instance.setOption(
      { ...option, grid: { left: 8, right: 20, top, bottom: 28, containLabel: true, ...option.grid } },
      { replaceMerge: ["series"] },
    );
  }
  const observer = new ResizeObserver(draw);
  observer.observe(canvas);
  disposals.push(() => {
    observer.disconnect();
    instance?.dispose();
  });

  return {
    node: h("div", {}, canvas, nothing),
    /** @param {object | false | undefined} fresh ECharts' option @param {(value: number) => string} format */
    update(fresh, format) {
      canvas.hidden = !fresh;
      nothing.hidden = Boolean(fresh);
      const valueFormatter = (/** @type {unknown} */ value) => (typeof value === "number" ? format(value) : "–");
      option = fresh
        ? {
            animation: false,
            textStyle: { fontFamily: getComputedStyle(document.body).fontFamily },
            legend: { left: 0, itemGap: 12, selectedMode: false },
            // Drawn on the canvas: the HTML kind needs inline styles, and would read names as markup.
            tooltip: { trigger: "axis", renderMode: "richText", confine: true, valueFormatter },
            ...fresh,
          }
        : undefined;
      draw();
    },
  };
}
