/**
 * The inverse of Black's formula: an explicit guess, then Householder steps of order four.
 *
 * The steps work on the logarithm of the out-of-the-money price or, above half of its ceiling, on the
 * logarithm of what it lacks. Both are concave in the deviation s, and neither needs an exponential.
 * As in black.ts, x = |ln(F/K)|, a = x/s and t = s/2.
 */
import { SQRT_TWO_PI } from "../math/normal";
import { headroomOverVega, intrinsicValue, logDistance, priceOverVega, type Side } from "./black";

/** A relative step this small leaves an error of about its fourth power. */
const LAST_STEP = 1e-4;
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

/** Solves ln(value) = `target`, where value is the price (`sign` 1) or the headroom (−1) over √(FK/2π). */
function refine(x: number, guess: number, target: number, sign: 1 | -1): number {
  let s = guess;
  for (let count = 0; count < MOST_STEPS; count++) {
    const a = x / s;
    const t = s / 2;
    const overVega = sign > 0 ? priceOverVega(a, t) : headroomOverVega(a, t);
    const miss = Math.log(overVega) - 0.5 * (a * a + t * t) - target;
    // Each derivative of the miss is scaled by a power of s, so the step is relative.
    const slope = (sign * s) / overVega;
    const vegaSlope = a * a - t * t;
    const second = vegaSlope - slope;
    const third = second * (second - slope) - 3 * a * a - t * t;
    const newton = -miss / slope;
    const factor = (1 + 0.5 * second * newton) / (1 + newton * (second + (third * newton) / 6));
    const step = factor > 0.25 && factor < 4 ? newton * factor : newton;
    s += s * Math.max(step, -0.5);
    if (Math.abs(step) < LAST_STEP) break;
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
