/**
 * The averages of node-variance.ts at half the cost, for a column that many grids use. The integral of w = 1/σ²
 * under a hat is a second difference of G, where G″ = w. On each segment w is the quintic with its value and two
 * derivatives at both ends, which is within 1e-7 of it. The differences cancel digits, so fine grids cannot use this.
 */
import { floats } from "../math/slab";
import { segmentsOf, type Segments } from "./hat-segments";
import type { VolColumn } from "./volatility";

/** G is at most S² times the greatest w. If that is over this many times a node's integral, too few digits are left. */
const MOST_CANCELLED = 1e10;

/** For each segment: its end, its start, 1/length, G and G′ at its start, and six coefficients of the rest of G. */
const SIZE = 11;

interface Integral {
  readonly pieces: Float64Array;
  /** The greatest w over the least. */
  readonly range: number;
}

const known = new WeakMap<VolColumn, Integral>();
let shifted = floats(0);

function integrate(segments: Segments, shift: number, pieces: Float64Array): Float64Array {
  let [start, value, slope] = [0, 0, 0];
  for (let at = 0, to = 0; at < segments.length; at += 4, to += SIZE) {
    const end = segments[at];
    const power = segments[at + 3];
    const length = end - start;
    const inverse = 1 / (segments[at + 2] + shift);
    const w = inverse * inverse;
    pieces[to] = end;
    pieces[to + 1] = start;
    pieces[to + 2] = power === 0 ? 0 : 1 / length;
    pieces[to + 3] = value;
    pieces[to + 4] = slope;
    pieces[to + 5] = w / 2;
    value += length * (slope + (length * w) / 2);
    slope += length * w;
    if (power === 0) pieces.fill(0, to + 6, to + SIZE);
    else {
      // The first and second derivatives of w by the share of the length, at the start and at the end.
      const endInverse = 1 / (segments[at + 6] + shift);
      const endW = endInverse * endInverse;
      const [run, endRun] = [length / start, length / end];
      const rate = power * segments[at + 2] * inverse;
      const endRate = power * segments[at + 6] * endInverse;
      const a = -2 * w * rate * run;
      const endA = -2 * endW * endRate * endRun;
      const b = a * run * (power - 1 - 3 * rate);
      const endB = endA * endRun * (power - 1 - 3 * endRate);
      const rise = endW - w;
      const c1 = (pieces[to + 6] = a * (1 / 6));
      const c2 = (pieces[to + 7] = b * (1 / 24));
      const c3 = (pieces[to + 8] = (10 * rise - 6 * a - 4 * endA - 1.5 * b + 0.5 * endB) * (1 / 20));
      const c4 = (pieces[to + 9] = (-15 * rise + 8 * a + 7 * endA + 1.5 * b - endB) * (1 / 30));
      const c5 = (pieces[to + 10] = (6 * rise - 3 * a - 3 * endA - 0.5 * b + 0.5 * endB) * (1 / 42));
      value += length * length * (c1 + c2 + c3 + c4 + c5);
      slope += length * (3 * c1 + 4 * c2 + 5 * c3 + 6 * c4 + 7 * c5);
    }
    start = end;
  }
  return pieces;
}

function integralOf(column: VolColumn): Integral {
  let integral = known.get(column);
  if (integral) return integral;
  const segments = segmentsOf(column);
  let [least, most] = [Infinity, 0];
  for (let at = 2; at < segments.length; at += 4) {
    if (segments[at] < least) least = segments[at];
    if (segments[at] > most) most = segments[at];
  }
  integral = {
    pieces: integrate(segments, 0, floats((segments.length / 4) * SIZE)),
    range: (most / least) ** 2,
  };
  known.set(column, integral);
  return integral;
}

/** Averages any column on one grid. */
export class QuickAverages {
  private readonly inverseCells: Float64Array;
  /** The greatest (S/cell)². */
  private readonly fineness: number;

  constructor(private readonly spots: Float64Array) {
    this.inverseCells = floats(spots.length);
    let most = 0;
    for (let i = 1; i < spots.length; i++) {
      this.inverseCells[i] = 1 / (spots[i] - spots[i - 1]);
      most = Math.max(most, spots[i] * this.inverseCells[i]);
    }
    this.fineness = most * most;
  }

  /** The answer is the same for any shift, so that a bump is never measured from the other method. */
  suits(column: VolColumn): boolean {
    return this.fineness * integralOf(column).range < MOST_CANCELLED;
  }

  /** Fills `out` with the averages of (σ + shift)². The two ends, whose variances are not used, repeat their neighbours. */
  fill(column: VolColumn, shift: number, out: Float64Array): Float64Array {
    const { spots, inverseCells } = this;
    let { pieces } = integralOf(column);
    if (shift !== 0) {
      if (shifted.length < pieces.length) shifted = new Float64Array(pieces.length);
      pieces = integrate(segmentsOf(column), shift, shifted);
    }
    let previous = 0;
    let previousSlope = 0;
    // A bundler makes the constant a variable, which would be loaded again at every turn.
    const size = SIZE | 0;
    for (let i = 0, at = 0; i < spots.length; i++) {
      const spot = spots[i];
      while (pieces[at] < spot) at += size;
      const d = spot - pieces[at + 1];
      const t = d * pieces[at + 2];
      const high = pieces[at + 8] + t * (pieces[at + 9] + t * pieces[at + 10]);
      const rest = pieces[at + 5] + t * (pieces[at + 6] + t * pieces[at + 7]) + t * t * t * high;
      const value = pieces[at + 3] + d * (pieces[at + 4] + d * rest);
      const slope = (value - previous) * inverseCells[i];
      if (i > 1) out[i - 1] = (spot - spots[i - 2]) / (2 * (slope - previousSlope));
      previous = value;
      previousSlope = slope;
    }
    out[0] = out[1];
    out[spots.length - 1] = out[spots.length - 2];
    return out;
  }
}
