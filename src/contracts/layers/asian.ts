/**
 * An Asian, in layers of the strike that remains. With N fixings in all, that is k = N·strike less the sum of those
 * that are past, and the call pays (the sum of the others − k)⁺/N. A fixing takes the spot from it:
 *
 *     before(S, k) = after(S, k − S).
 *
 * That is read between layers by a polynomial in k through six of them, so parity holds on any layers. Beyond them
 * exercise is certain or out of reach, and the value is a line whose slope is the first layer: 1/N paid at expiry.
 */
import { countBelow } from "../../math/search";
import { floats } from "../../math/slab";
import { NOTHING, type Linear } from "../contract";
import { vanillaPayoff } from "../declare";
import { atExpiry, constant, fill, SMOOTH, type Piecewise } from "../piecewise";
import type { AsianTerms } from "../terms";
import { free, type Layer, type Layered, type Scope } from "./layered";

const POINTS = 6;
/**
 * The layers are even in ξ, where y = ln(k + a floor) is width·sinh ξ from its centre. They are SPACING apart on the
 * coarsest grid, and CLOSER on each finer one, which cuts their error by eight. WIDTH is in standard deviations of
 * the average. These minimised the work on random Asians.
 */
const SPACING = 0.34;
const CLOSER = Math.SQRT2;
const WIDTH = 0.7;
/** The limit on dy/dξ. A polynomial in k would swing between layers whose strikes were in a greater ratio. */
const STEEPEST = 1;
/** As a share of the centre. Smaller strikes are worth too little to need a logarithm's resolution. */
const FLOOR = 0.02;

/** The ends are exact, so that a fixing takes no layer beyond those of the next. */
function strikesBetween(
  from: number,
  to: number,
  centre: number,
  width: number,
  spacing: number,
): Float64Array {
  const floor = FLOOR * centre;
  const knee = Math.acosh(STEEPEST / width);
  const bent = width * Math.sinh(knee);
  const [first, last] = [from, to].map((strike) => {
    const y = Math.log((strike + floor) / (centre + floor));
    return Math.abs(y) < bent
      ? Math.asinh(y / width)
      : Math.sign(y) * (knee + (Math.abs(y) - bent) / STEEPEST);
  });
  const gaps = Math.max(Math.ceil((last - first) / spacing), POINTS);
  const strikes = floats(gaps + 1);
  for (let i = 0; i <= gaps; i++) {
    const xi = first + ((last - first) * i) / gaps;
    const y =
      Math.abs(xi) < knee ? width * Math.sinh(xi) : Math.sign(xi) * (bent + (Math.abs(xi) - knee) * STEEPEST);
    strikes[i] = (centre + floor) * Math.exp(y) - floor;
  }
  return strikes;
}

function strikeLeft({ strike, fixings, fixed, average }: AsianTerms): number {
  return (fixed + fixings.length) * strike - fixed * average;
}

function runningSums(values: readonly number[]): number[] {
  const sums = [0];
  for (const value of values) sums.push(sums[sums.length - 1] + value);
  return sums;
}

/** The layers' strikes before each fixing: those that can be reached, and at which exercise is in doubt. */
function strikesBefore(terms: AsianTerms, scope: Scope): (fixing: number) => Float64Array {
  const { fixings } = terms;
  const left = strikeLeft(terms);
  const count = fixings.length;
  const [lows, highs] = [0, 1].map((end) => runningSums(fixings.map((time) => scope.reach(time)[end])));
  const forwards = runningSums(
    fixings.map((time, i) => Math.max(scope.forward(time), lows[i + 1] - lows[i])),
  );
  const width = Math.min(WIDTH * scope.deviation((fixings[count - 1] - fixings[0]) / 3), STEEPEST);
  // Every fixing adds an error of interpolation, so many of them take closer layers.
  const spacing = SPACING / CLOSER ** scope.fineness / Math.max(count / 12, 1) ** 0.12;
  const strikesAt = (fixing: number): Float64Array => {
    if (fixing === 0) return Float64Array.of(left);
    const [least, most] = [lows[count] - lows[fixing], highs[count] - highs[fixing]];
    const [from, to] = [Math.max(left - highs[fixing], least), Math.min(left - lows[fixing], most)];
    if (!(to > from * (1 + 1e-10))) return Float64Array.of(Math.min(from, most));
    // The paths that end at the money share the strike out as the forwards do.
    const centre = left * (1 - forwards[fixing] / forwards[count]);
    return strikesBetween(from, to, centre, width, spacing);
  };
  // Each is asked for twice in a row.
  let known = { fixing: 0, strikes: strikesAt(0) };
  return (fixing) =>
    (known.fixing === fixing ? known : (known = { fixing, strikes: strikesAt(fixing) })).strikes;
}

/** The value just after a fixing, at any strike that remains. */
class AcrossStrikes {
  /** For each run of six strikes, the inverses of Lagrange's denominators. */
  private readonly scales: Float64Array;
  private sampled: { spots: Float64Array; table: Float64Array } | null = null;

  /** `slopes` are by the strike, below the layers and above them. */
  constructor(
    private readonly strikes: Float64Array,
    private readonly layers: readonly Piecewise[],
    private readonly slopes: readonly [number, number],
  ) {
    this.scales = floats(POINTS * strikes.length);
    for (let first = 0; first + POINTS <= strikes.length; first++) {
      for (let j = 0; j < POINTS; j++) {
        let product = 1;
        for (let i = 0; i < POINTS; i++) if (i !== j) product *= strikes[first + j] - strikes[first + i];
        this.scales[POINTS * first + j] = 1 / product;
      }
    }
  }

  /** The value just before the fixing, with this strike left. */
  before(strike: number): Piecewise {
    return {
      at: (spot) => {
        const here = floats(1).fill(spot);
        this.read(strike, here, this.tableAt(here), here);
        return here[0];
      },
      fill: (spots, values) => {
        if (this.sampled?.spots !== spots) this.sampled = { spots, table: this.tableAt(spots) };
        this.read(strike, spots, this.sampled.table, values);
      },
      breaks: SMOOTH,
    };
  }

  /** A row for each spot, with a column for each layer. */
  private tableAt(spots: Float64Array): Float64Array {
    const { layers } = this;
    const table = floats(spots.length * layers.length);
    const column = floats(spots.length);
    for (let j = 0; j < layers.length; j++) {
      fill(layers[j], spots, column);
      for (let i = 0; i < spots.length; i++) table[i * layers.length + j] = column[i];
    }
    return table;
  }

  private read(strike: number, spots: Float64Array, table: Float64Array, values: Float64Array): void {
    const { strikes, scales, slopes } = this;
    const last = strikes.length - 1;
    let above = countBelow(strikes, strike - spots[0]);
    for (let i = 0, row = 0; i < spots.length; i++, row += strikes.length) {
      const k = strike - spots[i];
      while (above > 0 && strikes[above - 1] >= k) above--;
      if (above === 0) values[i] = table[row] + slopes[0] * (k - strikes[0]);
      else if (above > last) values[i] = table[row + last] + slopes[1] * (k - strikes[last]);
      else {
        const j = Math.max(Math.min(above - (POINTS >> 1), last + 1 - POINTS), 0);
        const s = POINTS * j;
        const t = row + j;
        const a = k - strikes[j];
        const b = k - strikes[j + 1];
        const c = k - strikes[j + 2];
        const d = k - strikes[j + 3];
        const e = k - strikes[j + 4];
        const f = k - strikes[j + 5];
        values[i] =
          c * d * (e * f) * (b * scales[s] * table[t] + a * scales[s + 1] * table[t + 1]) +
          a * b * (e * f) * (d * scales[s + 2] * table[t + 2] + c * scales[s + 3] * table[t + 3]) +
          a * b * (c * d) * (f * scales[s + 4] * table[t + 4] + e * scales[s + 5] * table[t + 5]);
      }
    }
  }
}

export function declareAsian(terms: AsianTerms): Layered {
  const { fixings, expiry, side } = terms;
  const count = fixings.length;
  const share = 1 / (terms.fixed + count);
  const times = fixings.at(-1) === expiry ? fixings : [...fixings, expiry];
  const dates = times.map((time, i) => ({ time, sharp: i === count - 1 }));
  if (count === 0) {
    const layers = [free(constant(dueFromAsian(terms, 0).cash))];
    return { dates, marks: [], stack: () => ({ depth: 1, weights: [1], before: () => layers }) };
  }

  const age = fixings.reduce((sum, time, i) => sum + (time * (2 * (count - i) - 1)) / count ** 2, 0);
  return {
    dates,
    marks: [{ level: strikeLeft(terms) / count, time: fixings[count >> 1], age, kind: "break" }],
    stack(scope) {
      const strikesAt = strikesBefore(terms, scope);
      function before(fixing: number, after: readonly Layer[]): Layer[] {
        const bond = after[0]?.value ?? constant(share);
        if (fixing === count) return [free(bond)];
        const unit = bond.at(scope.spot);
        const layers = after.slice(1).map(({ value }) => value);
        const later =
          fixing < count - 1
            ? new AcrossStrikes(strikesAt(fixing + 1), layers, side === "call" ? [-unit, 0] : [0, unit])
            : null;
        const own = fixing === 0 ? [] : [free(bond)];
        for (const left of strikesAt(fixing))
          own.push(free(later?.before(left) ?? atExpiry(vanillaPayoff({ ...terms, strike: left }, unit))));
        return own;
      }
      return {
        depth: 1 + Math.max(strikesAt(count - 1).length, strikesAt(count >> 1).length),
        weights: [1],
        before,
      };
    },
  };
}

/** If every fixing that is left is at this spot. */
export function dueFromAsian(terms: AsianTerms, spot: number): Linear {
  const { side, fixings, fixed } = terms;
  const each = (side === "call" ? 1 : -1) / (fixed + fixings.length);
  const paid = { cash: -each * strikeLeft(terms), shares: each * fixings.length };
  return paid.cash + paid.shares * spot > 0 ? paid : NOTHING;
}
