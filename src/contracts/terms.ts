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
  /** Strictly increasing, after today and up to expiry; null for continuous monitoring; empty once all are past. */
  readonly monitoring: readonly number[] | null;
  /** Set where continuous monitoring covers only a part of the time from today to expiry. */
  readonly window?: { readonly start: number; readonly end: number };
  /** Whether a one-touch pays at the hit, and not at expiry. */
  readonly paidAtHit: boolean;
}

interface CommonTerms {
  readonly side: "call" | "put";
  readonly strike: number;
  readonly expiry: number;
  /** What a cash digital or a touch pays, and an autocall's notional. */
  readonly payout: number;
  /** A list is a Bermudan's dates: strictly increasing, after today, and ending with expiry. */
  readonly exercise: "european" | "american" | readonly number[];
  readonly barrier: BarrierTerms | null;
}

export interface PlainTerms extends CommonTerms {
  /** "touch" pays `payout` wherever the spot ends, has a barrier, and ignores `side` and `strike`. */
  readonly payoff: "vanilla" | "cash-or-nothing" | "asset-or-nothing" | "touch";
  /** Whether a touch's `payout` is in units of the underlying, and not in cash. */
  readonly paysAsset?: boolean;
}

/** An option on the arithmetic average of the spot, paid at expiry. */
export interface AsianTerms extends CommonTerms {
  readonly payoff: "asian";
  /** Those still to come: strictly increasing, up to expiry. */
  readonly fixings: readonly number[];
  /** The count and the mean of those that are past. */
  readonly fixed: number;
  readonly average: number;
}

export interface LookbackTerms extends CommonTerms {
  /** A floating lookback ignores `strike`. */
  readonly payoff: "lookback" | "floating lookback";
  /** As a barrier's. */
  readonly monitoring: readonly number[] | null;
  /** The highest or the lowest so far. Under continuous monitoring, a spot beyond it takes its place. */
  readonly extreme: number;
  /** Whether the contract starts today, so that `extreme` is just the spot at which the terms were read. */
  readonly startsToday: boolean;
}

export interface Observation {
  readonly time: number;
  /** Infinity where the note cannot be called. */
  readonly trigger: number;
}

/** What can happen on an observation. A loss is a repayment of less than the payout. */
export type Ending = "called" | "coupon" | "loss";

/** `strike` is the initial fixing, and `barrier` knocks in from above. With no barrier, the note is knocked in. */
export interface AutocallTerms extends CommonTerms {
  readonly payoff: "autocall";
  /** Strictly increasing, and ending with expiry. */
  readonly observations: readonly Observation[];
  /** A share of the payout. */
  readonly coupon: number;
  /** 0 where there is none. */
  readonly couponBarrier: number;
  readonly memory: boolean;
  /** The coupons that memory already owes. */
  readonly missed: number;
  /** If set, this is not the note but a bet on it, which pays `payout` if this happens at expiry. */
  readonly bet?: Ending;
}

/** The contracts whose payoff depends on more of the path than one barrier. */
export type PathTerms = AsianTerms | LookbackTerms | AutocallTerms;

export type OptionTerms = PlainTerms | PathTerms;

const PATH_NAMES: Partial<Record<OptionTerms["payoff"], string>> = {
  asian: "an Asian",
  lookback: "a lookback",
  "floating lookback": "a lookback",
  autocall: "an autocall",
} satisfies Record<PathTerms["payoff"], string>;

export function isPath(terms: OptionTerms): terms is PathTerms {
  return PATH_NAMES[terms.payoff] !== undefined;
}

/** What a message calls a contract that is solved in layers, or null for one that is not. */
export function layeredName({ payoff, barrier }: OptionTerms): string | null {
  return PATH_NAMES[payoff] ?? (barrier?.window ? "a window barrier" : null);
}

/** Whether a spot on or beyond the barrier has hit it at this moment. A date is checked today only at expiry. */
export function isWatchedNow({ monitoring, window }: BarrierTerms, expiry: number): boolean {
  return monitoring === null ? !window || window.start === 0 : expiry === 0 && monitoring.length > 0;
}
