/**
 * How the changes from one grid to the next become an error estimate. Two extrapolated prices can agree by
 * chance, so the estimate also counts signs that the grid is still coarse. The weights were fitted on random
 * contracts so that the true error is within twice the estimate in over 99% of them.
 */
import type { Plan } from "../planning/plan";

/** What the last refinement changed. Delta and gamma are in money, over one standard deviation of the spot. */
export interface Changes {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  /** What extrapolation added to the finest grid's price. */
  readonly correction: number;
  /** The change in price one refinement earlier, or null if there was none. */
  readonly earlier: number | null;
  /** The finest grid has 2^level times the cells of the coarsest. */
  readonly level: number;
  /** Whether a barrier is watched on dates. */
  readonly dated: boolean;
}

/**
 * "smooth": no exercise decision, so extrapolations converge at third order.
 * "boundary": one free boundary that is followed between nodes; they converge at little over second order.
 * "rough": exercise on dates, a region of unknown shape or a jagged market, where part of the error comes and goes.
 * "table" and "table boundary": the first two under a table, where a first grid's errors are less regular.
 * "layers": smooth, but the layers are refined too, and their part of the error does not extrapolate.
 */
export type Regularity = "smooth" | "boundary" | "rough" | "table" | "table boundary" | "layers";

export function regularityOf(plan: Plan): Regularity {
  const { contract, exercise, legs, afterHit, jagged, tabled } = plan;
  if (jagged || afterHit || exercise === "anywhere" || contract.exerciseDates.length > 0) return "rough";
  if (contract.american && legs.some(({ start }) => start.dividend !== null)) return "rough";
  if (tabled) return exercise === "never" ? "table" : "table boundary";
  if (plan.layers) return "layers";
  return exercise === "never" ? "smooth" : "boundary";
}

function norm(a: number, b: number, c: number, d = 0, e = 0): number {
  return Math.sqrt(a * a + b * b + c * c + d * d + e * e);
}

export function estimateError(
  regularity: Regularity,
  { price, delta, gamma, correction, earlier, level, dated }: Changes,
): number {
  if (regularity === "smooth") return norm(0.25 * price, 0.06 * delta, 0.06 * gamma);
  if (regularity === "layers") return norm(0.5 * price, 0.08 * delta, 0.05 * gamma);
  if (regularity === "table") {
    // The first grid barely resolves each date's jump, so its extrapolation agrees by chance more often.
    if (dated && level === 2) return norm(0.45 * price, 0.4 * delta, 0.18 * gamma, 0.04 * correction);
    // The correction falls at second order only, so its weight fades.
    const coarseness = (0.008 * correction) / (1 << (level - 2));
    return norm(0.35 * price, 0.13 * delta, 0.06 * gamma, coarseness, 0.01 * (earlier ?? 0));
  }
  if (regularity === "table boundary")
    return norm(0.7 * price, 0.15 * delta, 0.05 * gamma, 0.015 * correction, 0.03 * (earlier ?? 0));
  if (regularity === "rough" && earlier === null) return Infinity;
  // Beside a boundary gamma converges slowly and does no harm to the price, so its weight fades.
  const gammaWeight = 0.12 / (1 << (2 * (level - 2)));
  const earlierWeight = regularity === "rough" ? 0.08 : 0.03;
  return norm(
    0.5 * price,
    0.15 * delta,
    gammaWeight * gamma,
    0.003 * correction,
    earlierWeight * (earlier ?? 0),
  );
}
