/**
 * A table's σ̄² on the first three grids of a refinement. A coarse node's hat is a sum of three finer ones, so each
 * column is averaged on the third grid only. The second grid's share of that is kept, and serves the first too.
 */
import { columnIndex } from "../market/local-table";
import { quickVarianceAlong } from "../market/node-variance";
import type { TableVol, Volatility } from "../market/volatility";
import { floats } from "../math/slab";
import type { StretchedGrid } from "./stretched";

/** With more columns in force than this, a book's averages would take too much memory. */
const MOST_COLUMNS = 128;

type VariancesAt = (time: number) => Float64Array;

/** From every `stride`th of `nodes` to every second of those. */
function coarsen(
  nodes: Float64Array,
  stride: number,
  fine: Float64Array,
  coarse: Float64Array,
): Float64Array {
  const cells = coarse.length - 1;
  // The last coarse cell: its width, its upper fine cell's, and what its middle node hands up.
  let width = 0;
  let below = 0;
  let carried = 0;
  for (let j = 0, i = 0; j < cells; j++, i += 2 * stride) {
    const first = nodes[i + stride] - nodes[i];
    const second = nodes[i + 2 * stride] - nodes[i + stride];
    const even = fine[2 * j];
    const odd = 1 / fine[2 * j + 1];
    coarse[j] = ((width + first + second) * even) / ((carried + second * odd) * even + below + first);
    width = first + second;
    below = second;
    carried = first * odd;
  }
  coarse[cells] = width / (carried + below / fine[2 * cells]);
  return coarse;
}

export class NestedVariances {
  /** For each shift of σ, the third grid's variances and the second's. */
  private readonly byShift = new Map<number, readonly [VariancesAt, VariancesAt]>();
  private nodes: Float64Array | null = null;

  /** `cells` are the first grid's. */
  constructor(
    private readonly table: TableVol,
    private readonly grid: StretchedGrid,
    private readonly cells: number,
    private readonly expiry: number,
  ) {}

  /** The third grid's array is shared by all its marches, so each must use it before another asks. */
  private thirdAndSecond(nodes: Float64Array, shift: number): readonly [VariancesAt, VariancesAt] {
    const { table, cells } = this;
    const average = quickVarianceAlong(table, nodes, shift);
    const kept = new Array<Float64Array | undefined>(columnIndex(table, this.expiry) + 1);
    const second = (time: number): Float64Array =>
      (kept[columnIndex(table, time)] ??= coarsen(nodes, 1, average(time), floats(2 * cells + 1)));
    const third = (time: number): Float64Array => {
      second(time);
      return average(time);
    };
    return [third, second];
  }

  /** As `varianceAlong`, for the grid with so many cells; null unless that is one of the three, under this table. */
  along(vol: Volatility, cells: number, shift: number): VariancesAt | null {
    const { table } = this;
    const every = (4 * this.cells) / cells;
    if (vol !== table || (every !== 1 && every !== 2 && every !== 4)) return null;
    if (columnIndex(table, this.expiry) >= MOST_COLUMNS) return null;
    const nodes = (this.nodes ??= this.grid.nodes(4 * this.cells));
    let pair = this.byShift.get(shift);
    if (!pair) this.byShift.set(shift, (pair = this.thirdAndSecond(nodes, shift)));
    const [third, second] = pair;
    if (every < 4) return every === 1 ? third : second;

    const variances = floats(cells + 1);
    let current: Float64Array | undefined;
    return (time) => {
      const fine = second(time);
      if (fine !== current) coarsen(nodes, 2, (current = fine), variances);
      return variances;
    };
  }
}
