// Prices and energy over time, for the market or for one community.
/** @import { Page, Point } from "../types.js" */
import { communityPath, remember } from "../address.js";
import { download, get, loader } from "../api.js";
import { session } from "../session.js";
import { BLUE, chart, GREEN, GREY, line, ORANGE, xAxis, yAxis } from "../ui/chart.js";
import { button, card, h, note } from "../ui/dom.js";
import { actionButton, bound, controls, field, outcome, select } from "../ui/form.js";
import { price, priceUnit, quantity } from "../ui/format.js";
import { numbers, table, texts } from "../ui/table.js";
import { date, dateTime, startOf } from "../ui/time.js";

/** @typedef {[field: string, name: string, colour: string, dash: string]} Trace */

/** @type {Trace[]} */
const MARKET = [
  ["maxSharingPrice", "Dearest community", ORANGE, "dashed"],
  ["balancePrice", "Balance price", BLUE, "solid"],
  ["minSharingPrice", "Cheapest community", GREEN, "dotted"],
];
/** @type {Trace[]} */
const COMMUNITY = [
  ["sharingPrice", "Sharing price", BLUE, "solid"],
  ["basePrice", "Base price", ORANGE, "dashed"],
];
const SPANS = [
  ["interval", "24 hours"],
  ["hour", "7 days, by hour"],
  ["day", "3 months, by day"],
];

/** @param {string} [community] */
export function seriesCard(community) {
  const path = community ? `/series${communityPath(community)}` : "/series/market";
  const traces = community ? COMMUNITY : MARKET;
  const [energyField, energyName] = community ? ["netExportKwh", "Net export"] : ["sharedKwh", "Energy shared"];
  const result = outcome();
  const per = bound("per", select(SPANS), () => void result.run(refresh));
  const until = bound("until", h("input", { type: "date" }), () => void result.run(refresh));
  const query = () => ({ per: per.value, to: startOf(until.value, 1) });
  const label = (/** @type {Point} */ point) => (per.value === "day" ? date : dateTime)(point.start);
  const prices = chart("Prices over time. The table below has the values.", "Nothing was cleared in this period.");
  const energy = chart(`${energyName} over time. The table below has the values.`, "");
  energy.node.className = "low";
  /** @param {string} key @param {string} name @param {typeof price} format */
  const column = (key, name, format) => numbers(name, (/** @type {Point} */ point) => point[key], format);
  const values = table(
    "Values over time",
    [
      texts("Start", label),
      ...traces.map(([key, name]) => column(key, `${name} (${priceUnit()})`, price)),
      column(energyField, `${energyName} (kWh)`, quantity),
    ],
    "No values.",
  );

  /** @type {string | undefined} */
  let firstShown;

  /** Steps back to the last trades before those shown, however long ago they were. */
  async function earlier() {
    const limits = [firstShown, startOf(until.value)].flatMap((instant) => (instant ? [Date.parse(instant)] : []));
    const to = limits.length ? new Date(Math.min(...limits)).toISOString() : undefined;
    const { items } = await get("/clearings", { status: "cleared", community, to, limit: 1 });
    if (!items.length) return note("Nothing was cleared earlier.");
    return showUntil(date(items[0].intervalStart));
  }

  /** @param {string} day none for the latest @returns {Promise<void>} */
  function showUntil(day) {
    until.value = day;
    remember({ until: day });
    return refresh();
  }

  /** @param {Page<Point>} page */
  function show({ items }) {
    firstShown = items[0]?.start;
    const points = withGaps(items);
    const of = (/** @type {string} */ key) => points.map((point) => point?.[key] ?? null);
    const axis = { type: "category", data: points.map((point) => (point ? label(point) : "No trades")) };
    const axisLabel = {
      hideOverlap: true,
      lineHeight: 14,
      padding: [0, 6],
      formatter: (/** @type {string} */ text) => text.replace(/^\d+-(\S+) /, "$1\n"),
    };
    const grid = { left: 56, right: 20, bottom: 56, containLabel: false };
    const series = traces.map(([key, name, colour, type]) =>
      line(name, colour, of(key), { lineStyle: { type }, showSymbol: points.length < 30 || points.includes(null) }),
    );
    prices.update(
      items.length > 0 && {
        grid,
        legend: { left: 0, selectedMode: false, data: [...traces.map(([, name]) => name), ...bandLegend(items)] },
        xAxis: xAxis(session.status.timeZone, { ...axis, axisLabel, nameGap: 42 }),
        yAxis: yAxis(priceUnit()),
        series: [...(bandLegend(items).length ? band(of("sellPrice"), of("buyPrice")) : []), ...series],
      },
      price,
    );
    energy.node.hidden = !items.length;
    energy.update(
      items.length > 0 && {
        grid: { ...grid, top: 28, bottom: 8 },
        legend: { show: false },
        xAxis: xAxis("", { ...axis, axisLabel: { show: false }, axisTick: { show: false } }),
        yAxis: yAxis(`${energyName} (kWh)`, { scale: false, splitNumber: 2 }),
        series: [{ type: "bar", name: energyName, color: "#6aa9cc", barMaxWidth: 28, data: of(energyField) }],
      },
      (value) => `${quantity(value)} kWh`,
    );
    values.update([...items].reverse());
  }

  const refresh = loader(() => get(path, query()), show);
  const node = card(
    "Prices over time",
    controls(
      field("Span", per),
      field("Up to", until),
      button("Earlier", () => void result.run(earlier)),
      button("Latest", () => void result.run(() => showUntil(""))),
      actionButton("Download series (CSV)", () => download("series.csv", path, { ...query(), format: "csv" })),
    ),
    result.node,
    prices.node,
    energy.node,
    h("details", {}, h("summary", {}, "Show as a table"), values.node),
  );
  return { node, refresh };
}

/** Puts a null where intervals are missing, so that no line is drawn across them. @param {Point[]} points */
const withGaps = (points) =>
  points.flatMap((point, i) =>
    i && Date.parse(point.start) > Date.parse(points[i - 1].end) ? [null, point] : [point],
  );

/** @param {Point[]} points */
const bandLegend = (points) =>
  points.some((point) => point.buyPrice !== undefined) ? [{ name: "Utility's band", icon: "rect" }] : [];

/** The span from the utility's sell price to its buy price. @param {(number | null)[]} sell @param {(number | null)[]} buy */
function band(sell, buy) {
  const edge = { symbol: "none", step: "middle", lineStyle: { width: 1, opacity: 0.6 } };
  /** A custom series, since stacked areas break on a negative price. @param {unknown} _ @param {any} api */
  const renderItem = (_, api) => {
    const [x, y] = api.coord([api.value(0), api.value(2)]);
    const [width] = api.size([1, 0]);
    const height = api.coord([api.value(0), api.value(1)])[1] - y;
    return {
      type: "rect",
      shape: { x: x - width / 2, y, width: width + 0.5, height },
      style: { fill: "#edf1f3" },
    };
  };
  return [
    {
      type: "custom",
      name: "Utility's band",
      color: "#d5dde1",
      renderItem,
      data: sell.flatMap((low, i) => (low === null ? [] : [[i, low, buy[i]]])),
      encode: { x: 0, y: [1, 2] },
      tooltip: { show: false },
      silent: true,
      z: 1,
    },
    line("Buying from the utility", GREY, buy, edge),
    line("Selling to the utility", GREY, sell, edge),
  ];
}
