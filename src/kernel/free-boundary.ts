/**
 * Lets the exercise boundary lie between nodes.
 *
 * Near the boundary the time value is u = G·s², with s the distance in cells. The equation gives G: there
 * u_t = 0, so ½σ²S²u'' is the cost of not exercising. A plain solve gives the first free node a neighbour of 0,
 * where the parabola has G·θ² for a boundary θ cells beyond that neighbour. The error comes and goes with θ, and
 * cannot be extrapolated. Elimination leaves u = gap + slope·(neighbour), so θ solves
 *
 *     G·(1 − θ)² = gap + slope·G·θ²,
 *
 * and adding the last term to the row's offset puts the parabola back.
 */
import type { Lanes } from "./lanes";

/** The time value at a row if the row before it were exercised. */
function gapAt({ offset, slope, floor }: Lanes, row: number): number {
  return offset[row] + slope[row] * floor[row - 1] - floor[row];
}

/** G. */
function parabolaAt({ below, above, floor, cashCost, floorCost }: Lanes, row: number): number {
  const cost = cashCost[0] + floorCost[0] * floor[row];
  return cost > 0 ? cost / (below[row] + above[row] + Number.MIN_VALUE) : 0;
}

function isFree(lanes: Lanes, row: number): boolean {
  return gapAt(lanes, row) + lanes.slope[row] * parabolaAt(lanes, row) > 0;
}

/** The time value at a row with the boundary in the cell before it, or as near to that as fits. */
function timeValue(gap: number, slope: number, parabola: number): number {
  if (gap >= parabola) return gap;
  if (gap <= -slope * parabola) return 0;
  const shortfall = 1 - gap / parabola;
  const theta = shortfall / (1 + Math.sqrt(1 - (1 - slope) * shortfall));
  return parabola * (1 - theta) * (1 - theta);
}

/** For one lane. assembly/free-boundary.ts is its twin. */
export function locateBoundaries(this: Lanes, last: number): void {
  const { offset, slope, floor, firstFree } = this;
  let row = firstFree[0] | 0;
  if (row === 0 || offset[0] > floor[0]) return;
  while (row > 1 && isFree(this, row - 1)) row--;
  while (row < last - 1 && !isFree(this, row)) row++;
  firstFree[0] = row;
  if (row >= last - 1) return;

  const gap = gapAt(this, row);
  const value = timeValue(gap, slope[row], parabolaAt(this, row));
  offset[row] += value - gap;

  // The next cell is given its chance too, so that the price does not jump when the boundary changes cells.
  const nextGap = gapAt(this, ++row);
  const shortOfNext = timeValue(nextGap, slope[row], parabolaAt(this, row)) - nextGap - slope[row] * value;
  if (shortOfNext > 0) offset[row] += shortOfNext;
}
