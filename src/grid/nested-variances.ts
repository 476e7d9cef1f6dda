/**
 * A table's σ̄² on the first three grids of a refinement. A coarse node's hat is a sum of three finer ones, so each
 * column is averaged once, on the third grid. The other two, and every bump of a curve, are served from that.
 */
import { columnIndex } from "../market/local-table";
import { varianceAlong } from "../market/node-variance";
import type { TableVol, Volatility } from "../market/volatility";
import { floats } from "../math/slab";
import type { StretchedGrid } from "./stretched";

/** With more columns in force than this, a book's averages would take too much memory. */
const MOST_COLUMNS = 128;

/** From the nodes at every `stride` of `nodes` to those at twice that. `fine` may be `coarse`. */
function coarsen(nodes: Float64Array, stride: number, fine: Float64Array, coarse: Float64Array): void {
  const cells = (nodes.length - 1) / (2 * stride);
  let carried = 0;
  let below = 0;
  let even = 1 / fine[0];
  for (let j = 0, i = 0; j < cells; j++, i += 2 * stride) {
    const first = nodes[i + stride] - nodes[i];
    const second = nodes[i + 2 * stride] - nodes[i + stride];
    const odd = 1 / fine[2 * j + 1];
    const span = nodes[i + 2 * stride] - nodes[j > 0 ? i - 2 * stride : 0];
    coarse[j] = span / (carried + (below + first) * even + second * odd);
    carried = first * odd;
    below = second;
    even = 1 / fine[2 * j + 2];
  }
  const last = nodes.length - 1;
  coarse[cells] = (nodes[last] - nodes[last - 2 * stride]) / (carried + below * even);
}

export class NestedVariances {
  private nodes: Float64Array | null = null;
  /** For each shift of σ, the third grid's variances as a function of time. */
  private readonly thirds = new Map<number, (time: number) => Float64Array>();

  /** `cells` are the first grid's. */
  constructor(
    private readonly table: TableVol,
    private readonly grid: StretchedGrid,
    private readonly cells: number,
    private readonly expiry: number,
  ) {}

  private third(nodes: Float64Array, shift: number): (time: number) => Float64Array {
    const average = varianceAlong(this.table, nodes, shift);
    const kept: Float64Array[] = [];
    return (time) => {
      const column = columnIndex(this.table, time);
      if (!kept[column]) (kept[column] = floats(nodes.length)).set(average(time));
      return kept[column];
    };
  }

  /** As `varianceAlong`, for the grid with so many cells; null unless that is one of the three, under this table. */
  along(vol: Volatility, cells: number, shift: number): ((time: number) => Float64Array) | null {
    const { table } = this;
    const every = (4 * this.cells) / cells;
    if (vol !== table || (every !== 1 && every !== 2 && every !== 4)) return null;
    if (columnIndex(table, this.expiry) >= MOST_COLUMNS) return null;
    const nodes = (this.nodes ??= this.grid.nodes(4 * this.cells));
    const third = this.thirds.get(shift) ?? this.third(nodes, shift);
    this.thirds.set(shift, third);
    if (every === 1) return third;

    const second = floats(2 * this.cells + 1);
    const variances = second.subarray(0, cells + 1);
    let current: Float64Array | undefined;
    return (time) => {
      const fine = third(time);
      if (fine === current) return variances;
      current = fine;
      coarsen(nodes, 1, fine, second);
      if (every === 4) coarsen(nodes, 2, second, second);
      return variances;
    };
  }
}
