/**
 * One curve from the rates that parity gives at each expiry. A few days' discounting is lost in the
 * spreads, so each rate counts by its precision, under a prior that the curve is a random walk in √T.
 */
import { TridiagonalSolver } from "../../math/tridiagonal";

export interface RateEstimate {
  readonly expiry: number;
  readonly rate: number;
  readonly precision: number;
}

/** The standard deviation of the walk over one unit of √T. */
const WALK = 0.005;
/** The standard deviation of the rate about 0 where the quotes say almost nothing. */
const VAGUE = 0.2;

export function smoothRates(estimates: readonly RateEstimate[]): number[] {
  const count = estimates.length;
  const [lower, diagonal, upper, right] = [0, 1, 2, 3].map(() => new Float64Array(count));
  diagonal[0] = 1 / VAGUE ** 2;
  estimates.forEach(({ expiry, rate, precision }, i) => {
    diagonal[i] += precision;
    right[i] = precision * rate;
    if (i === 0) return;
    const link = 1 / (WALK ** 2 * Math.max(Math.sqrt(expiry) - Math.sqrt(estimates[i - 1].expiry), 1e-6));
    lower[i] = upper[i - 1] = -link;
    diagonal[i - 1] += link;
    diagonal[i] += link;
  });
  const solver = new TridiagonalSolver(count);
  solver.factor(lower, diagonal, upper);
  solver.solve(right, right);
  return Array.from(right);
}
