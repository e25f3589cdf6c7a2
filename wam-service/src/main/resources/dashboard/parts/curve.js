/** @import { Clearing, Curve, Page, Position } from "../types.js" */
import { get, loader } from "../api.js";
import { operates, session } from "../session.js";
import { BLUE, chart, line, ORANGE, xAxis, yAxis } from "../ui/chart.js";
import { card, h } from "../ui/dom.js";
import { bound, controls, field, outcome, select } from "../ui/form.js";
import { price, priceUnit, quantity } from "../ui/format.js";
import { numbers, table } from "../ui/table.js";

/** The curves that this key may see, one at a time; nothing if there are none. @param {Clearing} clearing */
export function curveCard(clearing) {
  const positions = clearing.communities.filter((one) => session.holder.role === "viewer" || operates(one.community));
  if (!positions.length) return undefined;
  const result = outcome();
  const choice = bound("community", select(positions.map((one) => [one.community])), () => void result.run(refresh));
  const plot = chart(
    "The community's net export at each base price. The table below has the values.",
    "No curve was sampled. Only the fast algorithm samples curves.",
  );
  /** @type {import("../ui/table.js").Column<number[]>[]} */
  const columns = [
    numbers(`Base price (${priceUnit(clearing.currency)})`, (row) => row[0], price),
    numbers("Net export (kW)", (row) => row[1], quantity),
  ];
  const samples = table("Samples", columns, "No samples.");

  /** @param {Page<Curve>} page */
  function show({ items: [curve] }) {
    const points = curve?.basePrices.map((basePrice, i) => [basePrice, curve.exportsKw[i]]) ?? [];
    const end = positions[choice.selectedIndex];
    samples.update(points);
    plot.update(
      points.length > 0 && {
        xAxis: xAxis(`Base price (${priceUnit(clearing.currency)})`, {
          axisLabel: { hideOverlap: true, formatter: round },
        }),
        yAxis: yAxis("Net export (kW)"),
        series: [
          line("Samples", BLUE, near(points, end, clearing), { symbolSize: 4 }),
          {
            type: "scatter",
            name: "Cleared here",
            color: ORANGE,
            symbol: "diamond",
            symbolSize: 16,
            z: 5,
            data: [[end.basePrice, end.netExportKw]],
          },
        ],
      },
      (value) => `${quantity(value)} kW`,
    );
  }
  const refresh = loader(() => get(`/clearings/${clearing.id}/curves`, { community: choice.value }), show);
  const node = card(
    "Sampled curve",
    controls(field("Community", choice)),
    result.node,
    plot.node,
    h("details", {}, h("summary", {}, "Show as a table"), samples.node),
  );
  return { node, refresh };
}

/** @param {number} value */
const round = (value) => String(Number(value.toPrecision(4)));

/** Samples far from the outcome would squeeze the part that matters into a line; the table keeps them.
 * @param {number[][]} points @param {Position} end @param {Clearing} clearing */
function near(points, end, { utility }) {
  const reach = 2 * Math.max(Math.abs(end.basePrice), utility ? utility.buyPrice - utility.sellPrice : 0);
  const close = points.filter(([basePrice]) => Math.abs(basePrice - end.basePrice) <= reach);
  return close.length > 2 ? close : points;
}
