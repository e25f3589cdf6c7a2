// Draws a study's report from the JSON in the page. The types mirror the records of org.commonwatt.cli.study.
/**
 * @typedef {string | number | null} Cell
 * @typedef {{file: string, columns: string[], rows: Cell[][]}} Table
 * @typedef {{column: string, label: string, scale: "LINEAR" | "LOG" | "COUNT" | "NAMES", window?: Span}} Axis
 * @typedef {{low: number, high: number}} Span
 * @typedef {{title: string, notes: string[], table: Table, charts: Chart[], headings: string[]}} Section
 * @typedef {{name: string, points: Cell[][]}} Series
 */
/**
 * @typedef {object} Chart
 * @property {"LINE" | "DOTS" | "BARS" | "STACK"} kind
 * @property {string} title
 * @property {string} reading
 * @property {Axis} x
 * @property {Axis} y
 * @property {{column: string, name: string}[]} values
 * @property {string | null} [seriesBy]
 * @property {Record<string, string>} only
 * @property {{name: string, value: number}[]} marks
 */

// The Okabe-Ito colours stay apart for colour-blind readers.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"];
const SYMBOLS = ["circle", "diamond", "triangle", "rect", "roundRect"];

/**
 * @param {HTMLElement} parent
 * @param {string} tag
 * @param {string} [text]
 * @param {string} [className]
 */
function add(parent, tag, text = "", className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.className = className;
  return element;
}

/** @param {unknown} value */
function format(value) {
  if (typeof value !== "number") return String(value ?? "–");
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return Number(value.toPrecision(3)).toExponential();
  return value.toLocaleString("en-US", size >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 });
}

/** @param {Cell} cell */
function withoutNoise(cell) {
  return typeof cell === "number" ? Math.round(cell * 1e4) / 1e4 + 0 : cell;
}

/**
 * @param {Chart} chart
 * @param {Table} table
 * @returns {Series[]} those that have a point to draw
 */
function seriesOf(chart, table) {
  /** @type {(row: Cell[], column: string) => Cell} */
  const cell = (row, column) => row[table.columns.indexOf(column)] ?? null;
  /** @type {(axis: Axis, value: Cell) => Cell} */
  const drawable = (axis, value) =>
    axis.scale !== "LOG" ? value : Number(value) > 0 ? Math.log10(Number(value)) : null;
  /** @type {Map<string, Cell[][]>} */
  const byName = new Map();
  for (const row of table.rows) {
    const x = drawable(chart.x, cell(row, chart.x.column));
    if (x === null || Object.entries(chart.only).some(([column, value]) => cell(row, column) !== value)) continue;
    for (const value of chart.values) {
      const name = chart.seriesBy ? String(cell(row, chart.seriesBy)) : value.name;
      const points = byName.get(name) ?? [];
      points.push([x, drawable(chart.y, cell(row, value.column))]);
      byName.set(name, points);
    }
  }
  return [...byName]
    .map(([name, points]) => ({ name, points }))
    .filter(({ points }) => points.some(([, y]) => y !== null));
}

/**
 * A log axis holds exponents, because ECharts' own labels only every tenth decade of a wide range.
 * @param {Axis} axis
 * @returns {(value: unknown) => string}
 */
function formatOn(axis) {
  return (value) => {
    if (axis.scale !== "LOG" || typeof value !== "number") return format(value);
    return value >= 5 && Number.isInteger(value) ? `1e+${value}` : format(10 ** value);
  };
}

/** @param {Axis} axis */
function axisOption(axis) {
  const { low, high } = axis.window ?? { low: -Infinity, high: Infinity };
  const names = axis.scale === "NAMES";
  return {
    type: names ? "category" : "value",
    min: (/** @type {{min: number}} */ data) => (data.min < low ? low : null),
    max: (/** @type {{max: number}} */ data) => (data.max > high ? high : null),
    axisPointer: { label: { formatter: (/** @type {{value: unknown}} */ at) => formatOn(axis)(at.value) } },
    name: axis.label,
    nameLocation: "middle",
    minInterval: axis.scale === "COUNT" || axis.scale === "LOG" ? 1 : 0,
    axisLine: { onZero: false },
    axisLabel: names ? { width: 110, overflow: "truncate" } : { formatter: formatOn(axis), hideOverlap: true },
  };
}

/**
 * @param {Chart} chart
 * @param {Series[]} series
 */
function chartOption(chart, series) {
  const bars = chart.kind === "BARS" || chart.kind === "STACK";
  const marks = chart.marks.map(({ name, value }) => ({ name, yAxis: value }));
  return {
    animation: false,
    color: COLOURS,
    grid: { left: 76, right: 36, top: 38, bottom: 48 },
    legend: { show: series.length > 1 || Boolean(chart.seriesBy) || chart.kind === "LINE", type: "scroll", top: 6 },
    // Drawn on the canvas, so a name never becomes markup.
    tooltip: { trigger: "axis", renderMode: "richText", confine: true, valueFormatter: formatOn(chart.y) },
    xAxis: { ...axisOption(chart.x), nameGap: 30, scale: true },
    yAxis: { ...axisOption(chart.y), nameGap: 60, scale: !bars },
    series: [
      ...series.map(({ name, points }, k) => ({
        name,
        data: points,
        type: bars ? "bar" : chart.kind === "DOTS" ? "scatter" : "line",
        stack: chart.kind === "STACK" ? "all" : undefined,
        barMaxWidth: 56,
        symbol: SYMBOLS[k % SYMBOLS.length],
        symbolSize: points.length > 40 ? 5 : 8,
        showSymbol: points.length <= 40,
      })),
      // A rule does not stretch its axis, so unseen points at the same heights do.
      {
        type: "scatter",
        symbolSize: 0,
        tooltip: { show: false },
        data: marks.map(({ yAxis }) => [series[0].points[0][0], yAxis]),
        markLine: {
          silent: true,
          symbol: "none",
          precision: 8,
          data: marks,
          label: { formatter: "{b}" },
          lineStyle: { color: "#4b5765" },
        },
      },
    ],
  };
}

/**
 * @param {HTMLElement} parent
 * @param {Chart} chart
 * @param {Table} table
 */
function addChart(parent, chart, table) {
  const figure = add(parent, "figure");
  add(figure, "h3", chart.title);
  const series = seriesOf(chart, table);
  if (series.length === 0) {
    const why = chart.y.scale === "LOG" ? "no value is above zero" : "this scenario has no solution for it";
    add(figure, "p", `Nothing to draw: ${why}.`);
    return;
  }
  const plot = add(figure, "div", "", "plot");
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", `${chart.y.label} by ${chart.x.label}. The numbers are in ${table.file}.`);
  add(figure, "figcaption", chart.reading);
  const drawn = echarts.init(plot);
  drawn.setOption(chartOption(chart, series));
  new ResizeObserver(() => drawn.resize()).observe(plot);
}

/**
 * @param {HTMLElement} parent
 * @param {Section} section
 */
function addTable(parent, { headings, table }) {
  const element = add(add(parent, "div", "", "numbers"), "table");
  const classes = headings.map((_, k) => (table.rows.some((row) => typeof row[k] === "string") ? "text" : ""));
  const head = add(element, "tr");
  headings.forEach((heading, k) => add(head, "th", heading, classes[k]));
  for (const row of table.rows) {
    const line = add(element, "tr");
    headings.forEach((_, k) => add(line, "td", format(withoutNoise(row[k])), classes[k]));
  }
}

/** @type {{title: string, summary: string, sections: Section[]}} */
const report = JSON.parse(document.getElementById("report")?.textContent ?? "");
const main = document.querySelector("main") ?? document.body;
document.title = report.title;
add(main, "h1", report.title);
add(main, "p", report.summary);
const contents = add(main, "nav");
for (const section of report.sections) {
  const element = add(main, "section");
  element.id = section.table.file.replace(".csv", "");
  add(contents, "a", section.title).setAttribute("href", `#${element.id}`);
  add(element, "h2", section.title);
  section.notes.forEach((note) => add(element, "p", note));
  const charts = add(element, "div", "", "charts");
  section.charts.forEach((chart) => addChart(charts, chart, section.table));
  if (section.headings.length > 0) addTable(element, section);
  add(add(element, "p", "Numbers: "), "a", section.table.file).setAttribute("href", section.table.file);
}
