/**
 * A broker's butterfly prices a strangle whose strikes and premium both come from one vol, ATM plus the butterfly.
 * This finds the smile butterflies with which the smile gives each of those strangles the same premium.
 *
 * A strangle's strikes lie off the smile's own, so the answer depends on the smile's shape between its points. It
 * should be the shape of the fitted surface. A polynomial stands in for it, and where the two could differ by half
 * a basis point, the tenor is fitted and the polynomial is corrected.
 */
import { blackPrice, blackVega, type Side } from "../../analytic/black";
import { NoAnswerError, unwrap } from "../../failure";
import { autoImpliedVols } from "../../forward";
import type { Carry } from "../../market/market";
import { solvePositiveDefinite } from "../../math/cholesky";
import { DEFAULT_METHOD } from "../../requests/method";
import { calibrate } from "../fit";
import type { DeltaScale } from "./conventions";

export interface Point {
  readonly strike: number;
  readonly mid: number;
}

export interface Strangles {
  /** The tenor, for messages. */
  readonly label: string;
  readonly carry: Carry;
  readonly scale: DeltaScale;
  readonly atm: Point;
  /** Each strangle's put and call, at its one vol. */
  readonly legs: readonly (readonly (Point & { readonly side: Side })[])[];
  /** Smile butterflies to start from, with which every vol is positive. */
  readonly start: number[];
  /** The smile's points under these smile butterflies; null if a vol would not be positive. */
  smileOf(butterflies: readonly number[]): Point[] | null;
}

/** σ to the `power` is the polynomial through the points, in `place` of the deviations from the ATM strike. */
interface Shape {
  readonly power: number;
  place(deviations: number): number;
}

/** Of the shapes tried on major and emerging pairs, these are the nearest to a fit of three points, and of more. */
const PARABOLA: Shape = { power: 2, place: (deviations) => deviations };
const TAMED: Shape = { power: 1, place: Math.asinh };

const MOST_ROUNDS = 40;
const LEAST_SHARE = 1e-3;
const MOST_FITS = 8;
/** These are in vol. The fit's correction comes in gradually, as the two shapes differ by one to two times `DOUBT`. */
const PRECISION = 1e-11;
const NUDGE = 1e-7;
const DOUBT = 0.5e-4;
const SETTLED = 1e-5;

function volThrough(
  { atm, scale }: Strangles,
  shape: Shape,
  points: readonly Point[],
  strike: number,
): number {
  const placeOf = (level: number): number =>
    shape.place(Math.log(level / atm.strike) / (atm.mid * Math.sqrt(scale.expiry)));
  const [at, places] = [placeOf(strike), points.map((point) => placeOf(point.strike))];
  const weightOf = (i: number): number =>
    places.reduce(
      (product, other, j) => (j === i ? product : (product * (at - other)) / (places[i] - other)),
      1,
    );
  return points.reduce((sum, { mid }, i) => sum + weightOf(i) * mid ** shape.power, 0) ** (1 / shape.power);
}

/** What each strangle lacks of its premium, in vol, where the smile has `volAt` each leg. */
function shortfalls({ legs, scale }: Strangles, volAt: (strike: number) => number): number[] {
  const { forward, expiry } = scale;
  const root = Math.sqrt(expiry);
  return legs.map((pair) => {
    let [lack, vega] = [0, 0];
    for (const { side, strike, mid } of pair) {
      const deviation = volAt(strike) * root;
      if (!(deviation > 0)) return NaN;
      lack += blackPrice(side, forward, strike, mid * root) - blackPrice(side, forward, strike, deviation);
      vega += blackVega(forward, strike, mid * root) * root;
    }
    return lack / vega;
  });
}

const sizeOf = (misses: readonly number[]): number => Math.hypot(...misses);

/** Newton's step towards no misses, by least squares on differences. */
function newtonStep(
  missesAt: (at: readonly number[]) => number[],
  at: readonly number[],
  misses: readonly number[],
): Float64Array {
  const slopes = at.map((_, j) =>
    missesAt(at.map((value, k) => (k === j ? value + NUDGE : value))).map(
      (miss, i) => (miss - misses[i]) / NUDGE,
    ),
  );
  const dot = (a: readonly number[], b: readonly number[]): number =>
    a.reduce((sum, value, i) => sum + value * b[i], 0);
  const step = Float64Array.from(slopes, (slope) => -dot(slope, misses));
  solvePositiveDefinite(new Float64Array(slopes.flatMap((a) => slopes.map((b) => dot(a, b)))), step);
  return step;
}

/** The butterflies that leave no shortfall, from `start`. `corrections` are added to the shape's vols, by strike. */
function settle(
  strangles: Strangles,
  shape: Shape,
  corrections: ReadonlyMap<number, number>,
  start: number[],
): number[] {
  const missesAt = (butterflies: readonly number[]): number[] => {
    const smile = strangles.smileOf(butterflies);
    if (smile === null) return butterflies.map(() => NaN);
    return shortfalls(
      strangles,
      (strike) => volThrough(strangles, shape, smile, strike) + (corrections.get(strike) ?? 0),
    );
  };
  let [at, misses] = [start, missesAt(start)];
  for (let round = 0; round < MOST_ROUNDS && sizeOf(misses) > PRECISION; round++) {
    const step = newtonStep(missesAt, at, misses);
    for (let share = 1; share > LEAST_SHARE; share /= 2) {
      const trial = at.map((value, i) => value + share * step[i]);
      const left = missesAt(trial);
      if (!(sizeOf(left) < sizeOf(misses))) continue;
      [at, misses] = [trial, left];
      break;
    }
  }
  if (sizeOf(misses) <= PRECISION) return at;
  throw new NoAnswerError(
    `No smile reprices table's strangles at ${strangles.label} with its risk reversals. Check the quotes and their units, and whether butterfly should be smile.`,
  );
}

/** How far the fitted smile is from the shape through its own vols, at each leg's strike, times `weight`. */
function fittedCorrections(
  strangles: Strangles,
  shape: Shape,
  smile: readonly Point[],
  weight: number,
): Map<number, number> {
  const { carry, legs, scale } = strangles;
  const { expiry } = scale;
  const quotes = smile.map(({ strike, mid }) => ({ expiry, strike, vol: mid }));
  const market = { ...carry, vol: calibrate({ quotes, carry, smoothness: null }) };
  const points = [...smile, ...legs.flat()].map(({ strike }) => ({ expiry, strike }));
  const fitted = autoImpliedVols(market, points, DEFAULT_METHOD).map((vol, i) => ({
    strike: points[i].strike,
    mid: unwrap(vol),
  }));
  const own = fitted.slice(0, smile.length);
  return new Map(
    fitted
      .slice(smile.length)
      .map(({ strike, mid }) => [strike, weight * (mid - volThrough(strangles, shape, own, strike))]),
  );
}

export function smileButterflies(strangles: Strangles): number[] {
  const [shape, other] = strangles.legs.length === 1 ? [PARABOLA, TAMED] : [TAMED, PARABOLA];
  let butterflies = settle(strangles, shape, new Map(), strangles.start);
  const smile = (): Point[] => strangles.smileOf(butterflies) as Point[];
  const doubt = sizeOf(shortfalls(strangles, (strike) => volThrough(strangles, other, smile(), strike)));
  const weight = doubt < 2 * DOUBT ? doubt / DOUBT - 1 : 1;
  for (let fit = 0, moved = Infinity; weight > 0 && fit < MOST_FITS && moved > SETTLED; fit++) {
    const before = butterflies;
    butterflies = settle(strangles, shape, fittedCorrections(strangles, shape, smile(), weight), before);
    moved = sizeOf(butterflies.map((value, i) => value - before[i]));
  }
  return butterflies;
}
