/**
 * Nodes spaced evenly in ξ(y) = Σ asinh((y − centre)/width), where y = ln S. They are dense within a width
 * of each centre, and thin out smoothly, so the error is a series in the cell size and can be extrapolated.
 */
import { floats } from "../math/slab";

export interface Centre {
  /** In ln S. */
  readonly at: number;
  readonly width: number;
}

export interface Stretching {
  readonly low: number;
  readonly high: number;
  readonly centres: readonly Centre[];
  /** A level that must be a node, and the share of the cells below it. */
  readonly pin: { readonly level: number; readonly share: number } | null;
}

export function stretched(centres: readonly Centre[], y: number): number {
  let xi = 0;
  for (const { at, width } of centres) xi += Math.asinh((y - at) / width);
  return xi;
}

function density(centres: readonly Centre[], y: number): number {
  let sum = 0;
  for (const { at, width } of centres) sum += 1 / Math.sqrt(width * width + (y - at) * (y - at));
  return sum;
}

/** The y between `low` and `high` with this ξ, by Newton's method inside a shrinking bracket. */
function unstretched(
  centres: readonly Centre[],
  xi: number,
  low: number,
  high: number,
  guess: number,
): number {
  let y = guess;
  for (let round = 0; round < 100; round++) {
    if (!(y > low && y < high)) y = (low + high) / 2;
    const miss = stretched(centres, y) - xi;
    if (miss > 0) high = y;
    else low = y;
    y -= miss / density(centres, y);
    if (Math.abs(miss) < 1e-6) break;
  }
  return y;
}

const SMALL = 0.1;

/** eˣ to rounding for x below SMALL, in a fraction of the time that Math.exp takes. */
function expOfSmall(x: number): number {
  const tail = 1 / 120 + x * (1 / 720 + x * (1 / 5040 + x * (1 / 40320 + x * (1 / 362880))));
  return 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * tail))));
}

/** Fills in the nodes between `nodes[first]` and `nodes[last]`. */
function fill(nodes: Float64Array, first: number, last: number, centres: readonly Centre[]): void {
  const low = Math.log(nodes[first]);
  const high = Math.log(nodes[last]);
  const start = stretched(centres, low);
  const step = (stretched(centres, high) - start) / (last - first);
  if (centres.length === 1) {
    const { at, width } = centres[0];
    const ratio = Math.exp(step);
    for (let i = first + 1, power = Math.exp(start), y = low; i < last; i++) {
      power *= ratio;
      const next = at + 0.5 * width * (power - 1 / power);
      nodes[i] = next - y < SMALL ? nodes[i - 1] * expOfSmall(next - y) : Math.exp(next);
      y = next;
    }
    return;
  }
  let cell = step / density(centres, low);
  let growth = 1;
  for (let i = first + 1, y = low; i < last; i++) {
    const next = unstretched(centres, start + (i - first) * step, y, high, y + cell * growth);
    growth = i > first + 1 ? (next - y) / cell : 1;
    cell = next - y;
    y = next;
    nodes[i] = Math.exp(y);
  }
}

/** One stretching at any number of cells. A grid whose cells divide those of the last one built is a subset of it. */
export class StretchedGrid {
  private finest: Float64Array | null = null;

  constructor(readonly stretching: Stretching) {}

  pinIndex(cells: number): number {
    const { pin } = this.stretching;
    return pin ? Math.min(Math.max(Math.round(pin.share * cells), 1), cells - 1) : -1;
  }

  nodes(cells: number): Float64Array {
    const { finest } = this;
    const every = finest ? (finest.length - 1) / cells : 0.5;
    if (!finest || !Number.isInteger(every)) return (this.finest = this.build(cells));
    if (every === 1) return finest;
    const nodes = floats(cells + 1);
    for (let i = 0; i <= cells; i++) nodes[i] = finest[i * every];
    return nodes;
  }

  private build(cells: number): Float64Array {
    const { low, high, centres, pin } = this.stretching;
    const nodes = floats(cells + 1);
    nodes[0] = low;
    nodes[cells] = high;
    const index = pin ? this.pinIndex(cells) : cells;
    if (pin) nodes[index] = pin.level;
    fill(nodes, 0, index, centres);
    if (pin) fill(nodes, index, cells, centres);
    return nodes;
  }
}
