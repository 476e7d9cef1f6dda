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
  /** At the row last examined: its time value if the row before it were exercised, and G. */
  private gap = 0;
  private parabola = 0;

  constructor(
    private readonly lanes: Lanes,
    private readonly lane: number,
    private readonly last: number,
  ) {}

  /** Whether the holder waits at `at`, given that the row before it is exercised. */
  private examine(at: number): boolean {
    const { below, above, offset, slope, floor, stride } = this.lanes;
    const cost = this.cashCost + this.floorCost * floor[at];
    this.gap = offset[at] + slope[at] * floor[at - stride] - floor[at];
    this.parabola = cost > 0 ? cost / (below[at] + above[at] + Number.MIN_VALUE) : 0;
    return this.gap + slope[at] * this.parabola > 0;
  }

  /** The time value at the row last examined, with the boundary in the cell before it or as near to that as fits. */
  private timeValue(slope: number): number {
    const { gap, parabola } = this;
    if (gap >= parabola) return gap;
    if (gap <= -slope * parabola) return 0;
    const shortfall = 1 - gap / parabola;
    const theta = shortfall / (1 + Math.sqrt(1 - (1 - slope) * shortfall));
    return parabola * (1 - theta) * (1 - theta);
  }

  /** To be called between elimination and substitution. */
  locate(): void {
    const { offset, slope, floor, stride } = this.lanes;
    const { lane, last } = this;
    if (offset[lane] > floor[lane]) return;

    let { row } = this;
    while (row > 1 && this.examine((row - 1) * stride + lane)) row--;
    while (row < last - 1 && !this.examine(row * stride + lane)) row++;
    this.row = row;
    if (row >= last - 1) return;
    const at = row * stride + lane;
    const value = this.timeValue(slope[at]);
    offset[at] += value - this.gap;

    // The next cell is given its chance too, so that the price does not jump when the boundary changes cells.
    const next = at + stride;
    this.examine(next);
    if (this.gap >= this.parabola) return;
    const shortOfNext = this.timeValue(slope[next]) - this.gap - slope[next] * value;
    if (shortOfNext > 0) offset[next] += shortOfNext;
  }
}
