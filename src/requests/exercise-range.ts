/** Finds, between nodes, the spots at which an American's solution says to exercise. */
import { exerciseValueAt, hasStep, type Contract, type Payoff } from "../contracts/contract";
import { forwardRate } from "../market/curve";
import type { Market } from "../market/market";
import { lagrangeAt } from "../math/lagrange";
import type { ExerciseRange } from "./requests";

export type SpotRange = Omit<ExerciseRange, "time">;

export const NO_EXERCISE: SpotRange = { lower: null, upper: null };

/**
 * The boundary beyond the exercised node `end`. The value leaves the payoff smoothly, so their difference is a
 * parabola there, and the boundary is its vertex. A digital leaves it with a kink, on the strike.
 */
function boundaryBeyond(
  spots: Float64Array,
  values: Float64Array,
  payoff: Payoff,
  end: number,
  outward: 1 | -1,
): number {
  const here = spots[end];
  const next = spots[end + outward];
  if (payoff.strike !== null && exerciseValueAt(payoff, next) <= 0) return payoff.strike;
  const first = outward > 0 ? end + 1 : end - 3;
  if (first < 0 || first + 2 >= spots.length) return (here + next) / 2;

  const paid = exerciseValueAt(payoff, here);
  const shares = (exerciseValueAt(payoff, next) - paid) / (next - here);
  const { slope, curvature } = lagrangeAt(spots, values, first, 3, next);
  const cells = curvature > 0 ? (next - (slope - shares) / curvature - here) / (next - here) : 0.5;
  return here + Math.min(Math.max(cells, -1), 1) * (next - here);
}

/** `spots` ascend. If exercise is best on several separate runs of nodes, this is the longest. */
export function exerciseRange(spots: Float64Array, values: Float64Array, payoff: Payoff): SpotRange {
  const last = spots.length - 1;
  let [from, to] = [0, -1];
  for (let i = 1, start = 1; i < last; i++) {
    const paid = exerciseValueAt(payoff, spots[i]);
    if (!(paid > 0 && values[i] <= paid)) start = i + 1;
    else if (i - start > to - from) [from, to] = [start, i];
  }
  if (to < from) return NO_EXERCISE;
  return {
    lower: from === 1 ? null : boundaryBeyond(spots, values, payoff, from, -1),
    upper: to === last - 1 ? null : boundaryBeyond(spots, values, payoff, to, 1),
  };
}

/** The spot at which a vanilla's interest and yield balance, K·r/q. Its boundary starts there or on the strike. */
export function balanceLevel(strike: number, market: Market, time: number): number {
  return (strike * forwardRate(market.rate, time)) / forwardRate(market.yield, time);
}

/** The limit of the range as expiry nears: in the money, and where waiting costs more than it earns. */
export function rangeAtExpiry(contract: Contract, market: Market, strike: number): SpotRange {
  const { expiry, payoff, american } = contract;
  const high = exerciseValueAt(payoff, 2 * strike) > 0;
  let [lower, upper] = high ? [strike, Infinity] : [0, strike];
  if (american && !hasStep(contract)) {
    const { cash, shares } = high ? payoff.above : payoff.below;
    const costOfShares = shares * forwardRate(market.yield, expiry);
    if (costOfShares > 0) lower = Math.max(lower, balanceLevel(strike, market, expiry));
    else if (costOfShares < 0) upper = Math.min(upper, balanceLevel(strike, market, expiry));
    else if (cash * forwardRate(market.rate, expiry) <= 0) return NO_EXERCISE;
  }
  if (!(lower < upper)) return NO_EXERCISE;
  return { lower: lower > 0 ? lower : null, upper: upper < Infinity ? upper : null };
}

/** An American that is never better exercised on an open range is still exercised just before it is knocked out. */
export function orOnBarrier(range: SpotRange, { barrier, payoff }: Contract): SpotRange {
  if (range !== NO_EXERCISE || !barrier || barrier.dates || typeof barrier.onHit !== "number") return range;
  const rebate = barrier.onHit;
  const level = [barrier.lower, barrier.upper].find(
    (at) => at > 0 && at < Infinity && exerciseValueAt(payoff, at) > rebate,
  );
  return level === undefined ? range : { lower: level, upper: level };
}
