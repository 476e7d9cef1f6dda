/** The ends of the grid. A barrier within reach is an end; one beyond reach is left out of the contract. */
import type { Contract } from "../../contracts/contract";
import { accruedCarry, dividendsUpTo, type Market } from "../../market/market";
import { perpetualPower, type Exercise } from "./early-exercise";
import type { Reach } from "./reach";

export interface Range {
  readonly low: number;
  readonly high: number;
}

function isSteady(
  market: Market,
  expiry: number,
): market is Market & Record<"rate" | "yield" | "vol", number> {
  return (
    typeof market.vol === "number" &&
    typeof market.rate === "number" &&
    typeof market.yield === "number" &&
    dividendsUpTo(market.dividends, expiry).length === 0
  );
}

/** Where dividends can take a path that is already as low as `low`. `scaleAt` turns cash into grid units. */
function afterDividends(
  low: number,
  market: Market,
  expiry: number,
  scaleAt: (time: number) => number,
): number {
  let level = low;
  for (const { time, cash, fraction } of dividendsUpTo(market.dividends, expiry)) {
    level = level * (1 - fraction) - cash * scaleAt(time);
  }
  return Math.max(level, low * 1e-4);
}

/** The spots that can be reached. */
export function spotRange(market: Market, expiry: number, reach: Reach, deviations: number): Range {
  let { down, up } = reach;
  if (isSteady(market, expiry)) {
    // Against a drift μ, a distance d is covered with a chance of e^(−2μd/σ²) at most, however long it takes.
    const variance = (reach.deviation * reach.deviation) / expiry;
    const drift = market.rate - market.yield;
    const against = (deviations * deviations * variance) / 4 / (Math.abs(drift) - variance / 2);
    if (against > 0 && drift > 0) down = Math.min(down, against);
    if (against > 0 && drift < 0) up = Math.min(up, against);
  }
  const low = market.spot * Math.exp(reach.leastCarry - Math.max(down, 1e-9));
  return {
    low: afterDividends(
      low,
      market,
      expiry,
      (time) => Math.exp(reach.leastCarry - accruedCarry(market, time)) + 1e-2,
    ),
    high: market.spot * Math.exp(reach.mostCarry + Math.max(up, 1e-9)),
  };
}

/** The forwards to expiry that can be reached. */
export function forwardRange(market: Market, expiry: number, reach: Reach): Range {
  const carry = accruedCarry(market, expiry);
  const low = market.spot * Math.exp(carry - reach.down);
  return {
    low: afterDividends(low, market, expiry, (time) => Math.exp(carry - accruedCarry(market, time))),
    high: market.spot * Math.exp(carry + reach.up),
  };
}

export function withReachableBarriers(contract: Contract, { low, high }: Range): Contract {
  const { barrier } = contract;
  if (!barrier) return contract;
  const lower = barrier.lower >= low ? barrier.lower : 0;
  const upper = barrier.upper <= high ? barrier.upper : Infinity;
  return { ...contract, barrier: lower === 0 && upper === Infinity ? null : { ...barrier, lower, upper } };
}

/** Where drift swamps diffusion the cells are wider than the spot's reach, and the ends must still be cells away. */
export function withRoomForDrift(range: Range, spot: number, { leastCarry, mostCarry }: Reach): Range {
  const room = 0.15 * (mostCarry - leastCarry);
  return {
    low: Math.min(range.low, spot * Math.exp(leastCarry - room)),
    high: Math.max(range.high, spot * Math.exp(mostCarry + room)),
  };
}

export function endingOnBarriers(range: Range, { barrier }: Contract): Range {
  if (!barrier || barrier.dates) return range;
  return { low: Math.max(range.low, barrier.lower), high: Math.min(range.high, barrier.upper) };
}

/** Beyond a perpetual option's boundary every American is exercised, so few nodes are needed there. */
export function endingInExercise(
  range: Range,
  market: Market,
  contract: Contract,
  exercise: Exercise,
): Range {
  if (typeof exercise === "string" || !isSteady(market, contract.expiry)) return range;
  const { side, floor } = exercise;
  const power = perpetualPower(side, market.rate, market.rate - market.yield, market.vol * market.vol);
  if (!(side * power > (side > 0 ? 1 : 0)) || market.rate < 0) return range;

  const strike = -floor.cash / floor.shares;
  const boundary = (strike * power) / (power - 1);
  const furthest = side > 0 ? Math.max(boundary, market.spot) : Math.min(boundary, market.spot);
  const end = furthest * (furthest / strike) ** 0.5 * (1 + side * 1e-9);
  return side > 0
    ? { low: range.low, high: Math.min(range.high, end) }
    : { low: Math.max(range.low, end), high: range.high };
}
