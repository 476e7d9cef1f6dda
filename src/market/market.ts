import { accrued, type Curve } from "./curve";
import type { Volatility } from "./volatility";

/** On its ex-date the spot S drops to max(S·(1 − fraction) − cash, 0). */
export interface Dividend {
  /** Years from today. */
  readonly time: number;
  readonly cash: number;
  readonly fraction: number;
}

/** Everything that sets the forward and the discounting. */
export interface Carry {
  readonly spot: number;
  readonly rate: Curve;
  readonly yield: Curve;
  /** Ex-dates after today, strictly increasing. Those after a contract's expiry have no effect on it. */
  readonly dividends: readonly Dividend[];
}

export interface Market extends Carry {
  readonly vol: Volatility;
}

/** Times closer than this, in years (30 ms), are the same instant. */
export const SAME_TIME = 1e-9;

export function spotAfterDividend(spot: number, { cash, fraction }: Dividend): number {
  return Math.max(spot * (1 - fraction) - cash, 0);
}

/** The dividends that count for an expiry: those up to and including it. */
export function dividendsUpTo(dividends: readonly Dividend[], expiry: number): readonly Dividend[] {
  return dividends.length === 0 ? dividends : dividends.filter(({ time }) => time <= expiry + SAME_TIME);
}

/** The integral of rate less yield from today to `time`. */
export function accruedCarry(carry: Carry, time: number): number {
  return accrued(carry.rate, time) - accrued(carry.yield, time);
}

/** The path of the spot with no volatility: the forward, unless a cash dividend can exceed the spot. */
export function forward(carry: Carry, time: number): number {
  let level = carry.spot;
  let grown = 0;
  for (const dividend of dividendsUpTo(carry.dividends, time)) {
    const growth = accruedCarry(carry, dividend.time);
    level = spotAfterDividend(level * Math.exp(growth - grown), dividend);
    grown = growth;
  }
  return level * Math.exp(accruedCarry(carry, time) - grown);
}
