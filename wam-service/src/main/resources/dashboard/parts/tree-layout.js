/** @typedef {{column: number, row: number, parent?: number}} Place */

/**
 * Lays a network out as a one-line diagram. The longest path from the root runs straight; each branch takes the
 * nearest free row above or below it, so the tree's edges never cross. Edges that close a loop do not affect it.
 * @param {number} size the nodes are numbered from 0, the root
 * @param {number[][]} edges pairs of nodes, which connect them all
 * @returns {Place[]} with rows from 0
 */
export function layOut(size, edges) {
  const lists = () => Array.from({ length: size }, () => /** @type {number[]} */ ([]));
  const neighbours = lists();
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const children = lists();
  /** @type {Place[]} */
  const places = [{ column: 0, row: 0 }];
  const order = [0];
  for (const node of order) {
    for (const next of neighbours[node]) {
      if (places[next]) continue;
      places[next] = { column: places[node].column + 1, row: 0, parent: node };
      children[node].push(next);
      order.push(next);
    }
  }
  const lengths = Array(size).fill(1);
  for (const node of order.reverse()) {
    children[node].sort((a, b) => lengths[b] - lengths[a]);
    if (children[node].length) lengths[node] += lengths[children[node][0]];
  }

  // For each side of the trunk and each column, the farthest row in use.
  const [above, below] = [Array(lengths[0]).fill(0), Array(lengths[0]).fill(0)];
  /** @param {number} first @param {number[]} side */
  const freeRow = (first, side) =>
    1 + Math.max(...side.slice(places[first].column - 1, places[first].column + lengths[first]));

  /** @param {number} first of a straight run @param {number[]} [side] none for the trunk */
  function place(first, side) {
    const row = side ? freeRow(first, side) : 0;
    const run = [];
    for (let node = first; node !== undefined; node = children[node][0]) {
      places[node].row = side === above ? -row : row;
      if (side) side[places[node].column] = row;
      run.push(node);
    }
    // From the far end, so that a nearer branch passes outside those already placed.
    for (const node of run.reverse()) {
      for (const branch of children[node].slice(1).reverse()) {
        place(branch, side ?? (freeRow(branch, above) < freeRow(branch, below) ? above : below));
      }
    }
  }
  place(0);
  const top = Math.max(...above);
  return places.map((one) => ({ ...one, row: one.row + top }));
}
