/**
 * What a solver knows of a contract: its payoff, its kink, its dates and its barriers.
 *
 * Where events share a date, they happen in this order: exercise on the spot before the dividend
 * (Americans only), the dividend, the barrier check, and then Bermudan exercise or the payoff.
 */

/** The amount cash + shares·S. */
export interface Linear {
  readonly cash: number;
  readonly shares: number;
}

/** Linear on each side of the strike. Early exercise pays the same. */
export interface Payoff {
  /** null where the two sides are the same. */
  readonly strike: number | null;
  readonly below: Linear;
  readonly above: Linear;
}

export interface Barrier {
  /** 0 where there is none. A spot on a level has hit it. */
  readonly lower: number;
  /** Infinity where there is none. */
  readonly upper: number;
  /** null for continuous monitoring. */
  readonly dates: readonly number[] | null;
  /** What the holder has after a hit: cash at once, or a contract with the same expiry and no barrier. */
  readonly onHit: number | Contract;
  /** Units of the underlying that are paid at once with that cash. */
  readonly sharesOnHit: number;
}

export interface Contract {
  readonly expiry: number;
  /** Paid at expiry if no barrier was hit. */
  readonly payoff: Payoff;
  /** Whether the holder may take the payoff at any time. */
  readonly american: boolean;
  /** The dates before expiry on which the holder may take the payoff. */
  readonly exerciseDates: readonly number[];
  readonly barrier: Barrier | null;
}

export const NOTHING: Linear = { cash: 0, shares: 0 };

export function linearAt({ cash, shares }: Linear, spot: number): number {
  return cash + shares * spot;
}

/** On the strike itself a digital pays nothing at expiry: the spot must be strictly in the money. */
export function payoffAt({ strike, below, above }: Payoff, spot: number): number {
  if (spot === strike) return Math.min(linearAt(below, spot), linearAt(above, spot));
  return linearAt(strike !== null && spot < strike ? below : above, spot);
}

/** What early exercise pays. On the strike a digital pays in full, as the spot would cross it at once. */
export function exerciseValueAt(payoff: Payoff, spot: number): number {
  if (spot !== payoff.strike) return payoffAt(payoff, spot);
  return Math.max(linearAt(payoff.below, spot), linearAt(payoff.above, spot));
}

export function isHit({ lower, upper }: Pick<Barrier, "lower" | "upper">, spot: number): boolean {
  return (lower > 0 && spot <= lower) || spot >= upper;
}

/** Whether the payoff jumps at its strike, as a digital's does. */
export function hasStep({ payoff: { strike, below, above } }: Contract): boolean {
  return strike !== null && above.cash - below.cash + (above.shares - below.shares) * strike !== 0;
}
