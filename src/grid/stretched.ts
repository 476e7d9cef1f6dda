/**
 * Nodes spaced evenly in ξ(y) = Σ weight·asinh((y − centre)/width), where y = ln S. They are dense within a width
 * of each centre, and thin out smoothly, so the error is a series in the cell size and can be extrapolated.
 */
import { expOfSmall } from "../math/exponential";
import { floats } from "../math/slab";

export interface Centre {
  /** In ln S. */
  readonly at: number;
  readonly width: number;
  /** Its share of the nodes, beside the other centres. 1 if left out. */
  readonly weight?: number;
}

export interface Stretching {
  readonly low: number;
  readonly high: number;
  readonly centres: readonly Centre[];
  /** A level that must be a node, and the share of the cells below it. */
  readonly pin: { readonly level: number; readonly share: number } | null;
}

/** The first two derivatives of ξ, where it was last worked out. */
const derivatives = new Float64Array(2);

export function stretched(centres: readonly Centre[], y: number): number {
  let xi = 0;
  let density = 0;
  let bend = 0;
  for (const { at, width, weight = 1 } of centres) {
    const distance = y - at;
    const radius = Math.sqrt(width * width + distance * distance);
    const inverse = 1 / radius;
    xi += (distance < 0 ? -weight : weight) * Math.log((Math.abs(distance) + radius) / width);
    density += weight * inverse;
    bend -= weight * distance * inverse * inverse * inverse;
  }
  derivatives[0] = density;
  derivatives[1] = bend;
  return xi;
}

/** The change in y that adds `rise` to ξ, from where it was last worked out, to second order. */
function runFor(rise: number): number {
  const inverse = 1 / derivatives[0];
  const run = rise * inverse;
  return run * (1 - 0.5 * run * derivatives[1] * inverse);
}

/** After a miss in ξ that is below this, one more step leaves about its cube. */
const CLOSE = 1e-3;

/** The y between `low` and `high` with this ξ, by Chebyshev's method inside a shrinking bracket. */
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
    y += runFor(-miss);
    if (Math.abs(miss) < CLOSE) break;
  }
  return y;
}

const SMALL = 0.1;

/** Fills in the nodes between `nodes[first]` and `nodes[last]`. */
function fill(nodes: Float64Array, first: number, last: number, centres: readonly Centre[]): void {
  const low = Math.log(nodes[first]);
  const high = Math.log(nodes[last]);
  const end = stretched(centres, high);
  const start = stretched(centres, low);
  const step = (end - start) / (last - first);
  if (centres.length === 1) {
    const { at, width, weight = 1 } = centres[0];
    const ratio = Math.exp(step / weight);
    for (let i = first + 1, power = Math.exp(start / weight), y = low; i < last; i++) {
      power *= ratio;
      const next = at + 0.5 * width * (power - 1 / power);
      nodes[i] = next - y < SMALL ? nodes[i - 1] * expOfSmall(next - y) : Math.exp(next);
      y = next;
    }
    return;
  }
  for (let i = first + 1, y = low; i < last; i++) {
    const next = unstretched(centres, start + (i - first) * step, y, high, y + runFor(step));
    nodes[i] = next - y < SMALL ? nodes[i - 1] * expOfSmall(next - y) : Math.exp(next);
    y = next;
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
