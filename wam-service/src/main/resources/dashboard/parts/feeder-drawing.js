/** @import { Clearing, Line, Position } from "../types.js" */
/** @typedef {{name: string, community?: Position}} Stop */
/** @typedef {{x: number, y: number}} Spot */
import { communityPath } from "../address.js";
import { svg } from "../ui/dom.js";
import { count, price, priceUnit, quantity } from "../ui/format.js";
import { isCongested, limitName, loading } from "./results.js";
import { layOut } from "./tree-layout.js";

const MAX_LABEL_SIZE = 16;
const ROOMY_STOPS = 24;
/** Light to dark as well as yellow to purple, so the order shows without colour. parts.css has the same ramp. */
const RAMP = [
  [253, 231, 137],
  [244, 150, 80],
  [197, 62, 104],
  [74, 20, 110],
];

/** @param {number} share from 0 to 1 */
function colour(share) {
  const at = share * (RAMP.length - 1);
  const low = Math.min(Math.floor(at), RAMP.length - 2);
  return `rgb(${RAMP[low].map((value, i) => Math.round(value + (RAMP[low + 1][i] - value) * (at - low)))})`;
}

/** A bus shows its one community itself. Several hang from it, as do all where there are no lines. @param {Clearing} clearing */
function graph({ rootBus = "Market", lines, communities }) {
  const buses = [...new Set([rootBus, ...lines.flatMap((line) => [line.fromBus, line.toBus])])];
  const numbers = new Map(buses.map((bus, i) => [bus, i]));
  const numberOf = (/** @type {string | undefined} */ bus) => (lines.length && numbers.get(bus ?? "")) || 0;
  /** @type {Stop[]} */
  const stops = buses.map((name) => ({ name }));
  const edges = lines.map((line) => [numberOf(line.fromBus), numberOf(line.toBus)]);
  const tenants = buses.map(() => 0);
  communities.forEach((community) => tenants[numberOf(community.bus)]++);
  for (const community of communities) {
    const bus = numberOf(community.bus);
    if (tenants[bus] === 1) stops[bus].community = community;
    else edges.push([bus, stops.push({ name: community.community, community }) - 1]);
  }
  return { stops, edges };
}

/** The feeder as SVG shapes, with the size that they take. @param {Clearing} clearing */
export function drawFeeder(clearing) {
  const { stops, edges } = graph(clearing);
  const places = layOut(stops.length, edges);
  const roomy = stops.length <= ROOMY_STOPS;
  const letters = Math.min(MAX_LABEL_SIZE, Math.max(...stops.map((stop) => stop.name.length)));
  const [dx, dy] = roomy ? [130, 76] : [Math.max(48, letters * 7 + 12), 50];
  const spots = places.map(({ column, row }) => ({ x: (column + 0.5) * dx, y: (row + 0.7) * dy }));
  const prices = clearing.communities.map((community) => community.sharingPrice);
  const [low, high] = [Math.min(...prices), Math.max(...prices)];
  const shade = (/** @type {number} */ value) =>
    colour(price(low) === price(high) ? 0.5 : (value - low) / (high - low));
  const joined = new Set();
  const wires = edges.map(([a, b], i) => {
    const child = places[b].parent === a ? b : places[a].parent === b ? a : undefined;
    const closesLoop = child === undefined || joined.has(child);
    joined.add(child);
    return wire(spots[a], spots[b], clearing.lines[i], closesLoop, roomy);
  });
  return {
    width: Math.max(...spots.map((spot) => spot.x)) + dx / 2,
    height: Math.max(...spots.map((spot) => spot.y)) + dy * 0.7,
    shapes: [...wires, ...stops.map((stop, i) => marker(stop, spots[i], shade, roomy, priceUnit(clearing.currency)))],
  };
}

/** @param {Spot} a @param {Spot} b @param {Line | undefined} line @param {boolean} closesLoop @param {boolean} roomy */
function wire(a, b, line, closesLoop, roomy) {
  const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
  let d = `M${a.x} ${a.y}C${middle.x + (b.x - a.x) / 4} ${a.y} ${middle.x - (b.x - a.x) / 4} ${b.y} ${b.x} ${b.y}`;
  if (closesLoop) {
    // Bowed, so that it does not hide behind the lines and buses between its ends.
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    const bow = { x: ((a.y - b.y) / length) * 30, y: ((b.x - a.x) / length) * 30 };
    d = `M${a.x} ${a.y}Q${middle.x + 2 * bow.x} ${middle.y + 2 * bow.y} ${b.x} ${b.y}`;
    middle.x += bow.x;
    middle.y += bow.y;
  }
  if (!line) return svg("g", { class: "wire tie" }, svg("path", { d }));
  const share = loading(line);
  const congested = isCongested(line);
  const level = congested ? "congested" : share === undefined ? "free" : share >= 0.8 ? "heavy" : "light";
  const [from, to] = line.flowKw < 0 ? [line.toBus, line.fromBus] : [line.fromBus, line.toBus];
  const flow = `${quantity(Math.abs(line.flowKw))} kW`;
  const use = share === undefined ? "no limit" : `${count(share * 100)}% of its limit`;
  return svg(
    "g",
    { class: `wire ${level}${closesLoop ? " loop" : ""}` },
    svg("title", {}, `Line ${limitName(line)}: ${flow} from ${from} to ${to}, ${use}${congested ? ", congested" : ""}`),
    svg("path", { d }),
    congested && svg("polygon", { points: "0,-11 11,0 0,11 -11,0", transform: `translate(${middle.x} ${middle.y})` }),
    congested && svg("text", { class: "sign", x: middle.x, y: middle.y + 4.5 }, "!"),
    roomy && svg("text", { class: "value", x: middle.x, y: middle.y - (congested ? 15 : 8) }, flow),
  );
}

/** @param {Stop} stop @param {Spot} spot @param {(price: number) => string} shade @param {boolean} roomy @param {string} unit */
function marker({ name, community }, { x, y }, shade, roomy, unit) {
  const short = (/** @type {string} */ text) =>
    text.length > MAX_LABEL_SIZE ? `${text.slice(0, MAX_LABEL_SIZE - 1)}…` : text;
  const radius = roomy ? 12 : 9;
  const label = svg("text", { x, y: y - radius - 4 }, short(name));
  if (!community) {
    const square = svg("rect", { x: x - 4, y: y - 4, width: 8, height: 8 });
    return svg("g", { class: "stop" }, svg("title", {}, `Bus ${name}`), square, label);
  }
  const { community: id, sharingPrice, netExportKw } = community;
  return svg(
    "a",
    // The tables have the same links, without a hundred stops for the keyboard.
    { class: "stop", href: `#${communityPath(id)}`, tabindex: -1 },
    svg("title", {}, `${id}: ${price(sharingPrice)} ${unit}, net export ${quantity(netExportKw)} kW`),
    svg("circle", { cx: x, cy: y, r: radius, fill: shade(sharingPrice) }),
    label,
    svg("text", { class: "value", x, y: y + radius + 11 }, price(sharingPrice)),
    roomy && id !== name && svg("text", { class: "value", x, y: y + radius + 23 }, short(id)),
  );
}
