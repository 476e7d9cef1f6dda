/**
 * From rates as a desk quotes them to the continuous curves that a solver follows.
 *
 * Variance runs from today to expiry, and interest from settlement to delivery. The curves are therefore read
 * from settlement on, and their clock is scaled so that delivery falls at expiry. Whatever happens a share of
 * the way to expiry, such as an exercise or a hit, is then paid the same share of the way to delivery.
 */
import { InputError, show } from "../failure";
import { accrued, type Curve, curveAfter, curveBreaks, forwardRate } from "./curve";
import { type Carry, SAME_TIME } from "./market";

export const BASES = ["continuous", "annual", "act/360", "act/365"] as const;
export const UNDERLYINGS = ["spot", "future", "margined future"] as const;

export type Basis = (typeof BASES)[number];

export interface Conventions {
  readonly underlying: (typeof UNDERLYINGS)[number];
  readonly rateBasis: Basis;
  readonly yieldBasis: Basis;
  /** Years from today to the spot date. */
  readonly settlement: number;
  /** Years from today. null where it lags expiry as settlement lags today. */
  readonly delivery: number | null;
}

/** How far the solver's rate and yield move for each 1.00 of something. */
export interface Pull {
  readonly rate: number;
  readonly yield: number;
}

/** For rho that is the quoted rate, and for phi the quoted yield. For theta it is time, as the lags and the figures stay. */
export type Pulls = Readonly<Record<"rho" | "phi" | "theta", Pull>>;

/** Simple interest's years in one year of 365 days. */
const SIMPLE_YEARS = { "act/360": 365 / 360, "act/365": 1 } as const;

const DAY = 1 / 365;

function toContinuous(quoted: number, basis: Basis, span: number): number {
  if (basis === "continuous") return quoted;
  const years = basis === "annual" ? 1 : Math.max(span, SAME_TIME);
  const interest = basis === "annual" ? quoted : quoted * SIMPLE_YEARS[basis] * years;
  if (interest > -1) return Math.log1p(interest) / years;
  throw new InputError(
    `A rate of ${show(100 * quoted)}% on the basis ${basis} takes more than the whole principal in ${show(years)} years. Check the rate and the basis.`,
  );
}

function distinctTimes(times: readonly number[]): number[] {
  return [...times].sort((a, b) => a - b).filter((time, i, all) => time - (all[i - 1] ?? 0) > SAME_TIME);
}

export function basisOf(curve: Curve, basis: Basis): Basis {
  return typeof curve !== "number" && curve.isContinuous ? "continuous" : basis;
}

/** The continuous curve from settlement on. One simple rate holds for each of `spans`, in years of interest. */
export function settledCurve(
  quoted: Curve,
  basis: Basis,
  settlement: number,
  spans: readonly number[],
): Curve {
  if (typeof quoted !== "number") {
    const { times } = quoted;
    const zeroRates = quoted.zeroRates.map((rate, i) => toContinuous(rate, basisOf(quoted, basis), times[i]));
    return settlement > 0 ? curveAfter({ times, zeroRates }, settlement) : { times, zeroRates };
  }
  if (basis === "continuous" || basis === "annual" || quoted === 0) return toContinuous(quoted, basis, 1);
  const times = distinctTimes(spans);
  if (times.length < 2) return toContinuous(quoted, basis, times[0] ?? 0);
  return { times, zeroRates: times.map((span) => toContinuous(quoted, basis, span)) };
}

/** The inverse of `settledCurve`: the quote for the date `span` years after settlement. */
export function quotedRate(settled: Curve, basis: Basis, settlement: number, span: number): number {
  const time = settlement + span;
  const isFlat = typeof settled === "number";
  const zeroRate = isFlat ? settled : (forwardRate(settled, 0) * settlement + accrued(settled, span)) / time;
  if (basis === "continuous") return zeroRate;
  return basis === "annual"
    ? Math.expm1(zeroRate)
    : Math.expm1(zeroRate * time) / (SIMPLE_YEARS[basis] * time);
}

/** The market as of settlement. A future has no carry, and a margined one no discounting either. */
export function settledCarry(quoted: Carry, conventions: Conventions, spans: readonly number[]): Carry {
  const { underlying, rateBasis, yieldBasis, settlement } = conventions;
  if (underlying === "margined future") return { ...quoted, rate: 0, yield: 0 };
  const rate = settledCurve(quoted.rate, rateBasis, settlement, spans);
  const carried = underlying === "future" ? rate : settledCurve(quoted.yield, yieldBasis, settlement, spans);
  return { ...quoted, rate, yield: carried };
}

/** The years of interest for an expiry. */
export function spanOf({ settlement, delivery }: Conventions, expiry: number): number {
  if (delivery === null) return expiry;
  // A date stands for its whole day, so delivery on the day of expiry may come before its hour.
  if (delivery <= expiry - DAY + SAME_TIME) {
    throw new InputError(
      `delivery is ${show(delivery)} years away, which is before expiry, ${show(expiry)}. Check both dates.`,
    );
  }
  const span = delivery - settlement;
  if (expiry > 0 || span <= SAME_TIME) return span;
  throw new InputError(
    "expiry is 0, but delivery is after settlement, so what is left is a forward. Remove delivery to see the payoff.",
  );
}

/** The curve on a clock that runs `factor` times as fast. */
export function stretched(curve: Curve, factor: number): Curve {
  if (typeof curve === "number" || factor === 0) return typeof curve === "number" ? curve * factor : 0;
  return {
    times: curve.times.map((time) => time / factor),
    zeroRates: curve.zeroRates.map((rate) => rate * factor),
  };
}

/** A settled market in which `span` years of interest accrue by expiry. */
export function deliveredCarry(settled: Carry, span: number, expiry: number): Carry {
  if (span === expiry || expiry === 0) return settled;
  const factor = span / expiry;
  return { ...settled, rate: stretched(settled.rate, factor), yield: stretched(settled.yield, factor) };
}

/** The yield that gives, beside another rate, the same forwards up to expiry. */
export function yieldKeeping(forwards: Pick<Carry, "rate" | "yield">, rate: Curve, expiry: number): Curve {
  const breaks = [forwards.rate, forwards.yield, rate].flatMap(curveBreaks).filter((time) => time < expiry);
  const times = distinctTimes([...breaks, expiry]);
  const carryTo = (time: number): number => accrued(forwards.rate, time) - accrued(forwards.yield, time);
  return { times, zeroRates: times.map((time) => (accrued(rate, time) - carryTo(time)) / time) };
}
