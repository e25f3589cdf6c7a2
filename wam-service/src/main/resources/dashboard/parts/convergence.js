/** @import { Clearing, Page, Residuals, Round } from "../types.js" */
import { get } from "../api.js";
import { BLUE, chart, GREEN, line, ORANGE, PINK, xAxis, yAxis } from "../ui/chart.js";
import { card, note } from "../ui/dom.js";
import { count, price, priceUnit, residual } from "../ui/format.js";
import { numbers, table } from "../ui/table.js";

const MAX_ROUNDS = 5000;
/** A logarithmic axis has no zero. */
const FLOOR_KW = 1e-6;
/** @type {[keyof Residuals, string, string, string][]} */
const RESIDUALS = [
  ["imbalanceKw", "Imbalance", BLUE, "circle"],
  ["overloadKw", "Overload", ORANGE, "triangle"],
  ["slackKw", "Priced slack", GREEN, "rect"],
  ["communityErrorKw", "Community error", PINK, "diamond"],
];

export function convergenceCard() {
  const plot = chart(
    "Distance from equilibrium by round. The table of rounds has the values.",
    "No round has finished.",
  );
  const cut = note(`Only the first ${count(MAX_ROUNDS)} rounds are shown.`);
  /** @type {import("../ui/table.js").Column<Round>[]} */
  const columns = [
    numbers("Round", (row) => row.round, count),
    numbers(`Balance price (${priceUnit()})`, (row) => row.balancePrice, price),
    ...RESIDUALS.map(([key, name]) =>
      numbers(
        `${name} (kW)`,
        (/** @type {Round} */ row) => row.residuals[key],
        (value) => residual(value ?? 0),
      ),
    ),
    numbers("Exchanges", (row) => row.exchanges, count),
  ];
  const list = table("Rounds", columns, "There are no rounds.");
  /** @type {Round[]} */
  let rounds = [];
  let attempt = 0;
  return {
    node: card(
      "Convergence",
      note("How far each round was from balance within all limits. Zero is drawn at the bottom."),
      plot.node,
      cut,
    ),
    table: list.node,
    /** Loads only the rounds that are new. @param {Clearing} clearing */
    async update({ id, attempts }) {
      if (attempt !== attempts) [rounds, attempt] = [[], attempts];
      for (let more = true; more && rounds.length < MAX_ROUNDS;) {
        /** @type {Page<Round>} */
        const page = await get(`/clearings/${id}/rounds`, { cursor: rounds.at(-1)?.round, limit: 250 });
        rounds.push(
          ...page.items.map(({ round, exchanges, balancePrice, residuals }) => ({
            round,
            exchanges,
            balancePrice,
            residuals,
          })),
        );
        more = Boolean(page.next);
      }
      cut.hidden = rounds.length < MAX_ROUNDS;
      list.update(rounds);
      const power = (/** @type {number} */ value) =>
        value <= FLOOR_KW * 1.01 ? "0" : value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
      plot.update(
        rounds.length > 0 && {
          xAxis: xAxis("Round", { type: "category", data: rounds.map((row) => row.round) }),
          yAxis: yAxis("kW", {
            type: "log",
            min: FLOOR_KW,
            max: ceilingKw(rounds),
            interval: 2,
            axisLabel: { formatter: power },
          }),
          series: RESIDUALS.map(([key, name, colour, symbol]) =>
            line(
              name,
              colour,
              rounds.map((row) => Math.max(FLOOR_KW, Math.abs(row.residuals[key]))),
              { symbol, symbolSize: 8 },
            ),
          ),
        },
        (value) => `${power(value)} kW`,
      );
    },
  };
}

/** An even power of ten, since the axis has a mark at every other one. @param {Round[]} rounds */
function ceilingKw(rounds) {
  const largestKw = Math.max(1, ...rounds.flatMap((row) => RESIDUALS.map(([key]) => Math.abs(row.residuals[key]))));
  return 100 ** Math.ceil(Math.log10(largestKw) / 2);
}
