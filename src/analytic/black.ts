/**
 * Black's formula, undiscounted, in terms of the total deviation s = σ√T.
 *
 * With a = |ln(F/K)|/s, t = s/2 and Mills' ratio R, the out-of-the-money option is worth
 *   vega · [R(a − t) − R(a + t)],   vega = √(FK) · exp(−(a² + t²)/2) / √(2π).
 * All that can underflow is in the vega, so the price keeps its relative accuracy far into the wings.
 */
import { millsRatio, SQRT_TWO_PI } from "../math/normal";

export type Side = "call" | "put";

/** Below these t and a·t the two ratios nearly cancel, and a series takes their difference. */
const SERIES_BELOW = 0.2;

/** |ln(F/K)|, accurate when the two are close. */
export function logDistance(forward: number, strike: number): number {
  return Math.log1p(Math.abs(forward - strike) / Math.min(forward, strike));
}

export function intrinsicValue(side: Side, forward: number, strike: number): number {
  return Math.max(side === "call" ? forward - strike : strike - forward, 0);
}

/**
 * R(a − t) − R(a + t) = 2·Σ Mₙ·tⁿ/n! over odd n, where Mₙ = (−1)ⁿ·R⁽ⁿ⁾(a) obeys
 * Mₙ₊₁ = n·Mₙ₋₁ − a·Mₙ.
 */
function ratioSeries(a: number, t: number): number {
  let even = millsRatio(a);
  let odd = 1 - a * even;
  let weight = 2 * t;
  let sum = weight * odd;
  for (let n = 1; n < 17; n += 2) {
    even = n * even - a * odd;
    odd = (n + 1) * odd - a * even;
    weight *= (t * t) / ((n + 1) * (n + 2));
    const next = sum + weight * odd;
    if (next === sum) break;
    sum = next;
  }
  return sum;
}

/** The out-of-the-money price divided by its vega. */
export function priceOverVega(a: number, t: number): number {
  if (t < SERIES_BELOW && a * t < SERIES_BELOW) return ratioSeries(a, t);
  return millsRatio(a - t) - millsRatio(a + t);
}

/** What the out-of-the-money price lacks of its ceiling, min(F, K), divided by its vega. */
export function headroomOverVega(a: number, t: number): number {
  return millsRatio(t - a) + millsRatio(t + a);
}

function vegaAt(forward: number, strike: number, a: number, t: number): number {
  return (Math.sqrt(forward * strike) * Math.exp(-0.5 * (a * a + t * t))) / SQRT_TWO_PI;
}

/** The undiscounted price. `deviation` is σ√T, and may be 0. */
export function blackPrice(side: Side, forward: number, strike: number, deviation: number): number {
  const intrinsic = intrinsicValue(side, forward, strike);
  if (deviation === 0 || forward === 0 || strike === 0) return intrinsic;
  const a = logDistance(forward, strike) / deviation;
  const t = deviation / 2;
  const vega = vegaAt(forward, strike, a, t);
  if (t > a + 1) return (side === "call" ? forward : strike) - vega * headroomOverVega(a, t);
  return vega === 0 ? intrinsic : intrinsic + vega * priceOverVega(a, t);
}

/** The derivative of the undiscounted price in the deviation. Times √T, it is the derivative in σ. */
export function blackVega(forward: number, strike: number, deviation: number): number {
  if (forward === 0 || strike === 0) return 0;
  const a = forward === strike ? 0 : logDistance(forward, strike) / deviation;
  return vegaAt(forward, strike, a, deviation / 2);
}
