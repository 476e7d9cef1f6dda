/**
 * A wall inside the grid. Its row is cut loose from its neighbours, so the kernel solves each side by itself.
 * It need not be on a node: the row beside it is then differenced over the shorter cell (Shortley and Weller),
 * which adds an error of third order only.
 */
import type { Lanes } from "../../kernel/lanes";
import type { Sheet } from "./sheet";

/** A row's place in the lanes, and the weights of its two neighbours. */
type Row = readonly [at: number, below: number, above: number];

/** The weights that give a row the drift and the variance that it has, over cells that end at the walls. */
function besideWall(
  { below, above }: Lanes,
  at: number,
  row: number,
  nodes: Float64Array,
  { walls }: Sheet,
): Row {
  const [left, right] = [nodes[row] - nodes[row - 1], nodes[row + 1] - nodes[row]];
  const drift = above[at] * right - below[at] * left;
  const variance = above[at] * right * right + below[at] * left * left;
  const [l, r] = [row - 1, row + 1].map((next) =>
    Math.abs((walls.find(({ node }) => node === next)?.level ?? nodes[next]) - nodes[row]),
  );
  return [at, (variance - drift * r) / (l * (l + r)), (variance + drift * l) / (r * (l + r))];
}

/** The rows that the walls of these sheets change, each sheet in its lane. */
export function rowsAtWalls(lanes: Lanes, nodes: Float64Array, group: readonly Sheet[]): Row[] {
  const rows: Row[] = [];
  group.forEach((sheet, lane) => {
    for (const { node, inward } of sheet.walls) {
      rows.push([lane + node * lanes.stride, 0, 0]);
      const row = node + inward;
      if (row > sheet.first && row < sheet.last)
        rows.push(besideWall(lanes, lane + row * lanes.stride, row, nodes, sheet));
    }
  });
  return rows;
}

/** Returns the rows as they were. */
export function replaceRows({ below, above }: Lanes, rows: readonly Row[]): Row[] {
  const before = rows.map(([at]): Row => [at, below[at], above[at]]);
  for (const [at, down, up] of rows) [below[at], above[at]] = [down, up];
  return before;
}

/** Before a stage. It only discounts a row that is cut loose, so that starts above what the wall pays. */
export function holdWalls(
  { values, offset, stride }: Lanes,
  { walls }: Sheet,
  lane: number,
  cashDecay: number,
): void {
  for (const { node, paid } of walls) {
    values[lane + node * stride] = paid / cashDecay;
    offset[lane + node * stride] = paid;
  }
}
