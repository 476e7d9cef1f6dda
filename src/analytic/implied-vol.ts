/**
 * The inverse of Black's formula: an explicit guess, then steps of order six, of which one is usually enough.
 *
 * The steps work on the logarithm of the out-of-the-money price or, above half of its ceiling, on the
 * logarithm of what it lacks. Both are concave in the deviation s, and neither needs an exponential.
 * As in black.ts, x = |ln(F/K)|, a = x/s and t = s/2.
 */
import { SQRT_TWO_PI } from "../math/normal";
import { headroomOverVega, intrinsicValue, logDistance, priceOverVega, type Side } from "./black";

/** A relative step this small leaves an error of about ten times its sixth power, at a moderate deviation. */
const LAST_STEP = 2.5e-3;
/** Beyond this the series may diverge, and Newton's step is taken. */
const SERIES_REACH = 0.2;
const MOST_STEPS = 40;

/**
 * Bachelier's deviation, which Black's approaches from above as s → 0. In the variable η of Choi, Kim
 * and Kwak it is so nearly linear that a fitted quadratic is within 0.4%. `price` is in units of √(FK).
 */
function guessFromPrice(x: number, price: number, logPrice: number): number {
  const straddle = x + 2 * price;
  const ratio = x / price;
  const logRatio = ratio < 1e300 ? Math.log(1 + ratio) : Math.log(x) - logPrice;
  const eta = ratio > 1e-4 ? (2 * x) / (straddle * logRatio) : 1;
  const s = straddle * Math.sqrt(eta) * (0.5032 + eta * (0.9573 - 0.2072 * eta));
  // Black's price is Bachelier's times about exp(−κt²/2), with κ from 1/3 at the money to 1 in the wings.
  const aSquared = (x * x) / (s * s);
  return s * (1 + (s * s) / (24 + 8 * aSquared));
}

/** `share` is the headroom over the ceiling, which lies between Φ(a − t) and twice that. */
function guessFromHeadroom(x: number, share: number): number {
  const tail = share * (0.5 + (0.5 * x) / (x + 4));
  // Pólya's approximation to the normal quantile.
  const z = Math.sqrt(-1.6 * Math.log(4 * tail * (1 - tail)));
  return z + Math.sqrt(z * z + 2 * x);
}

/**
 * The relative step u that clears the miss g, by reverting g(u)/g′(0) = u + c₂u² + … + c₅u⁵. The slope
 * q = g′ obeys q′ = q·(w − q), where w = a²/(1 + u)³ − t²·(1 + u) is the slope of ln vega.
 */
function seriesStep(newton: number, slope: number, aSquared: number, tSquared: number): number {
  // The coefficients of w − q are d, and those of q/q(0) are p.
  const d0 = aSquared - tSquared - slope;
  const d1 = -3 * aSquared - tSquared - slope * d0;
  const p2 = 0.5 * (d1 + d0 * d0);
  const d2 = 6 * aSquared - slope * p2;
  const p3 = (d2 + d0 * (d1 + p2)) / 3;
  const p4 = 0.25 * (-10 * aSquared - slope * p3 + d0 * (d2 + p3) + p2 * d1);
  const c2 = 0.5 * d0;
  const c3 = p2 / 3;
  const c4 = 0.25 * p3;
  const square = c2 * c2;
  const fourth = 5 * c2 * (c3 - square) - c4;
  const fifth = square * (14 * square - 21 * c3) + 6 * c2 * c4 + 3 * c3 * c3 - 0.2 * p4;
  return newton * (1 + newton * (-c2 + newton * (2 * square - c3 + newton * (fourth + newton * fifth))));
}

/** Solves ln(value) = `target`, where value is the price (`sign` 1) or the headroom (−1) over √(FK/2π). */
function refine(x: number, guess: number, target: number, sign: 1 | -1): number {
  let s = guess;
  for (let count = 0; count < MOST_STEPS; count++) {
    const a = x / s;
    const t = s / 2;
    const overVega = sign > 0 ? priceOverVega(a, t) : headroomOverVega(a, t);
    const miss = Math.log(overVega) - 0.5 * (a * a + t * t) - target;
    const slope = (sign * s) / overVega;
    const newton = -miss / slope;
    const step = Math.abs(newton) < SERIES_REACH ? seriesStep(newton, slope, a * a, t * t) : newton;
    s += s * Math.max(step, -0.5);
    if (Math.abs(step) * (1 + 0.5 * t * t) < LAST_STEP) break;
  }
  return s;
}

/**
 * The deviation σ√T at which the undiscounted Black price is `price`. It is 0 at or below the intrinsic
 * value, and Infinity at or above the ceiling: the forward for a call, and the strike for a put.
 */
export function impliedDeviation(side: Side, forward: number, strike: number, price: number): number {
  const timeValue = price - intrinsicValue(side, forward, strike);
  const headroom = (side === "call" ? forward : strike) - price;
  if (timeValue <= 0) return 0;
  if (headroom <= 0) return Infinity;
  const x = logDistance(forward, strike);
  const scale = Math.sqrt(forward * strike);
  if (headroom < timeValue) {
    const guess = guessFromHeadroom(x, headroom / Math.min(forward, strike));
    return refine(x, guess, Math.log((SQRT_TWO_PI * headroom) / scale), -1);
  }
  const scaled = timeValue / scale;
  const logScaled = scaled > 1e-300 ? Math.log(scaled) : Math.log(timeValue) - Math.log(scale);
  return refine(x, guessFromPrice(x, scaled, logScaled), logScaled + Math.log(SQRT_TWO_PI), 1);
}
