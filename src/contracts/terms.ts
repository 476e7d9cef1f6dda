/** A contract as a desk describes it. Plain data, already checked. All times are years from today. */

export interface BarrierTerms {
  /** A one-touch knocks in, and a no-touch knocks out. */
  readonly knock: "in" | "out";
  /** 0 where there is none. */
  readonly lower: number;
  /** Infinity where there is none. */
  readonly upper: number;
  /** Paid at the hit for a knock-out, and at expiry for a knock-in that never triggers. */
  readonly rebate: number;
  /** Strictly increasing, after today and up to expiry; null for continuous monitoring. */
  readonly monitoring: readonly number[] | null;
  /** Whether a one-touch pays at the hit, and not at expiry. */
  readonly paidAtHit: boolean;
}

export interface OptionTerms {
  /** "touch" pays `payout` wherever the spot ends, has a barrier, and ignores `side` and `strike`. */
  readonly payoff: "vanilla" | "cash-or-nothing" | "asset-or-nothing" | "touch";
  readonly side: "call" | "put";
  readonly strike: number;
  readonly expiry: number;
  /** What a cash digital or a touch pays. */
  readonly payout: number;
  /** A list is a Bermudan's dates: strictly increasing, after today, and ending with expiry. */
  readonly exercise: "european" | "american" | readonly number[];
  readonly barrier: BarrierTerms | null;
}
