/** The standard normal distribution, with full relative accuracy in its tails. */
import erfcx from "@stdlib/math-base-special-erfcx";

export const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);
const SQRT_HALF_PI = Math.sqrt(Math.PI / 2);

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / SQRT_TWO_PI;
}

/** Mills' ratio Φ(−z)/φ(z), which does not underflow however large z is. */
export function millsRatio(z: number): number {
  return SQRT_HALF_PI * erfcx(z * Math.SQRT1_2);
}

export function normalCdf(z: number): number {
  const tail = normalDensity(z) * millsRatio(Math.abs(z));
  return z < 0 ? tail : 1 - tail;
}
