/** What is known of an American's exercise region before the equation is solved. */
import { hasStep, type Contract, type Linear } from "../../contracts/contract";
import { curveBreaks, forwardRate, type Curve } from "../../market/curve";
import type { Market } from "../../market/market";

/** A vanilla payoff, exercised on one side of one boundary. */
export interface OneBoundary {
  /** −1 if exercise is at low spots, and 1 if at high ones. */
  readonly side: 1 | -1;
  readonly floor: Linear;
}

/**
 * "never": at most just before an event, so no floor is needed between events.
 * "anywhere": the region has no known shape.
 */
export type Exercise = "never" | "anywhere" | OneBoundary;

function forwardRange(curve: Curve, expiry: number): [number, number] {
  if (typeof curve === "number") return [curve, curve];
  const ends = [...curveBreaks(curve).filter((time) => time < expiry), expiry];
  const rates = ends.map((time) => forwardRate(curve, time));
  return [Math.min(...rates), Math.max(...rates)];
}

export function exerciseOf(contract: Contract, market: Market): Exercise {
  if (!contract.american) return "never";
  const { payoff, expiry } = contract;
  if (contract.barrier || payoff.strike === null || hasStep(contract)) return "anywhere";

  // A put's holder who exercises earns the rate and gives up the yield; a call's does the reverse.
  const side = payoff.above.shares > 0 ? 1 : -1;
  const [leastEarned, mostEarned] = forwardRange(side > 0 ? market.yield : market.rate, expiry);
  const [leastForgone] = forwardRange(side > 0 ? market.rate : market.yield, expiry);
  if (mostEarned <= 0 && leastForgone >= mostEarned) return "never";
  if (leastEarned < 0 && leastForgone < 0) return "anywhere";
  return { side, floor: side > 0 ? payoff.above : payoff.below };
}

/**
 * The power p for which a perpetual option's value is proportional to S^p: the root of
 * ½σ²p(p − 1) + (r − q)p = r that has the sign of `side`. Its boundary is at K·p/(p − 1).
 */
export function perpetualPower(side: 1 | -1, rate: number, carry: number, variance: number): number {
  const drift = carry / variance - 0.5;
  return -drift + side * Math.sqrt(drift * drift + (2 * Math.max(rate, 0)) / variance);
}
