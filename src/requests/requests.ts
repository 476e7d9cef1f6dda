/** What the solvers are asked and what they answer. All of it is plain data, so it crosses to a worker. */
import type { OptionTerms } from "../contracts/terms";
import type { Outcome } from "../failure";
import type { Carry, Market } from "../market/market";
import type { Method } from "./method";

export interface PriceRequest<M extends Method = Method> {
  readonly terms: OptionTerms;
  readonly market: Market;
  readonly method: M;
}

/** Theta is per year of calendar time; vega, rho, phi, vanna and volga are per 1.00. */
export interface Greeks {
  readonly price: number;
  readonly delta: number;
  readonly gamma: number;
  readonly theta: number;
  readonly vega: number;
  readonly rho: number;
  /** By the yield. */
  readonly phi: number;
  readonly vanna: number;
  readonly volga: number;
}

/** `error` is the estimated absolute error of the price. Only an autocall that can pay a coupon has a `par coupon`. */
export type Measure = keyof Greeks | "error" | "par coupon";

export interface MeasuresRequest<M extends Method = Method> extends PriceRequest<M> {
  readonly measures: readonly Measure[];
}

/** Holds at least the measures that were asked for. */
export type Measures = Partial<Record<Measure, number>>;

export interface ImpliedVolRequest<M extends Method = Method> {
  readonly terms: OptionTerms;
  readonly carry: Carry;
  readonly price: number;
  readonly method: M;
  readonly solver: "auto" | "bisection" | "iqi";
}

export interface ValueGridRequest<M extends Method = Method> extends PriceRequest<M> {
  /** Years from today, from 0 to expiry, in any order. */
  readonly times: readonly number[];
  /** In any order; null for the solver's own nodes around the market's spot. */
  readonly spots: readonly number[] | null;
}

export interface ValueGrid {
  readonly spots: readonly number[];
  /** By spot, then by time. */
  readonly values: readonly (readonly Outcome<number>[])[];
}

/** The range of spots in which to exercise at one time. An end is null where the range is open or empty. */
export interface ExerciseRange {
  readonly time: number;
  readonly lower: number | null;
  readonly upper: number | null;
}

export type ForwardOutput = "call" | "put" | "implied" | "local" | "density" | "probability";

export interface ForwardGridRequest<M extends Method = Method> {
  readonly market: Market;
  readonly method: M;
  /** In any order; null for the solver's own nodes. */
  readonly strikes: readonly number[] | null;
  /** In any order; null for the solver's own times, up to `horizon`. */
  readonly expiries: readonly number[] | null;
  readonly horizon: number;
  readonly output: ForwardOutput;
}

export interface ForwardGrid {
  readonly strikes: readonly number[];
  readonly expiries: readonly number[];
  /** By strike, then by expiry. */
  readonly values: readonly (readonly Outcome<number>[])[];
}
