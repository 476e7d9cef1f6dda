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
import type { Lanes } from "../lanes/lanes";

export class FreeBoundary {
  /** The first row at which the holder does not exercise. */
  private row = 1;
  /** Holding on costs cashCost + floorCost·floor a year. */
  cashCost = 0;
  floorCost = 0;

  constructor(
    private readonly lanes: Lanes,
    private readonly lane: number,
    private readonly last: number,
  ) {}

  /** The time value at `at` if the row before it were exercised. */
  private gap(at: number): number {
    const { offset, slope, floor, width } = this.lanes;
    return offset[at] + slope[at] * floor[at - width] - floor[at];
  }

  private parabola(at: number): number {
    const { below, above, floor } = this.lanes;
    const cost = this.cashCost + this.floorCost * floor[at];
    return cost > 0 ? cost / (below[at] + above[at] + Number.MIN_VALUE) : 0;
  }

  private isFree(row: number): boolean {
    const at = row * this.lanes.width + this.lane;
    return this.gap(at) + this.lanes.slope[at] * this.parabola(at) > 0;
  }

  /** The time value at a row with the boundary in the cell before it, or as near to that as fits. */
  private timeValue(at: number): number {
    const gap = this.gap(at);
    const parabola = this.parabola(at);
    const slope = this.lanes.slope[at];
    if (gap >= parabola) return gap;
    if (gap <= -slope * parabola) return 0;
    const shortfall = 1 - gap / parabola;
    const theta = shortfall / (1 + Math.sqrt(1 - (1 - slope) * shortfall));
    return parabola * (1 - theta) * (1 - theta);
  }

  /** To be called between elimination and substitution. */
  locate(): void {
    const { offset, slope, floor, width } = this.lanes;
    if (offset[this.lane] > floor[this.lane]) return;

    let { row } = this;
    if (this.isFree(row)) while (row > 1 && this.isFree(row - 1)) row--;
    else while (row < this.last - 1 && !this.isFree(++row));
    this.row = row;
    if (row >= this.last - 1) return;

    // The next cell is given its chance too, so that the price does not jump when the boundary changes cells.
    const at = row * width + this.lane;
    const value = this.timeValue(at);
    const shortOfNext = this.timeValue(at + width) - this.gap(at + width) - slope[at + width] * value;
    offset[at] += value - this.gap(at);
    if (shortOfNext > 0) offset[at + width] += shortOfNext;
  }
}
